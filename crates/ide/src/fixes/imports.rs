//! Imports a module that is missing.

use std::sync::Arc;

use pnet_source::{SourceFile, Span, written_path};
use pnet_syntax::spell_name;

use super::Fix;
use crate::diagnostics::codes::UNDEFINED_NAME;
use crate::phrasing::rich_text::code;
use crate::{Document, apply, module_names};

impl Document {
    /// A fix for each of the files that declares the [missing module](Self::missing_module).
    pub fn import_fixes(&self, span: Span, files: &[Arc<SourceFile>]) -> Vec<Fix> {
        let mut fixes = match self.lost_import(span) {
            Some(lost) => self.path_fixes(lost, files),
            None => self.new_imports(span, files),
        };
        if let [only] = &mut fixes[..] {
            only.preferred = true;
        }
        fixes
    }

    fn new_imports(&self, span: Span, files: &[Arc<SourceFile>]) -> Vec<Fix> {
        const MOST: usize = 5;
        let Some((own, (at, name))) = self.path().zip(self.missing_module_at(span)) else {
            return Vec::new();
        };
        let fix = |file: &Arc<SourceFile>| {
            module_names(&file.text).iter().find(|declared| *declared == name)?;
            let written = written_path(own, &file.path)?;
            let edits = vec![self.import_edit(&spell_name(name), &written, &file.path)?];
            let after = self.sibling(apply(self.text(), &edits))?;
            let line = format!("Import {} from {}", code(name), code(&written));
            (after.bad_imports() <= self.bad_imports())
                .then(|| Fix::new(&line, edits, UNDEFINED_NAME, at))
        };
        files.iter().filter_map(fix).take(MOST).collect()
    }
}
