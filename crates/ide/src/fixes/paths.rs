//! Mends an import whose file has moved, or is misspelt.

use std::sync::Arc;

use pnet_model::Site;
use pnet_source::{SourceFile, Span, imported_path, nearest, written_path};
use pnet_syntax::ast::{Import, Name};
use pnet_syntax::spell_name;

use super::Fix;
use crate::diagnostics::codes::INVALID_IMPORT;
use crate::phrasing::rich_text::code;
use crate::{Document, Edit, apply, module_names};

impl Document {
    /// The import at a span, if its path leads to no file.
    pub(crate) fn lost_import(&self, span: Span) -> Option<(&Import, Name)> {
        let import = self.item_at(Span::at(span.start))?.import()?;
        let is_lost = |path: &Name| self.modules.target(Site::new(0, path.span)).is_none();
        Some((import, import.path.filter(is_lost)?))
    }

    /// A fix for each file that has all the import's modules. If some have its name too, for those.
    pub(crate) fn path_fixes(
        &self,
        (import, path): (&Import, Name),
        files: &[Arc<SourceFile>],
    ) -> Vec<Fix> {
        const MOST: usize = 5;
        let (Some(own), old) = (self.path(), self.parse.text_of(path.symbol)) else {
            return Vec::new();
        };
        let has_all = |file: &&Arc<SourceFile>| {
            let declared = module_names(&file.text);
            import
                .modules
                .iter()
                .all(|one| declared.iter().any(|name| name == self.parse.text_of(one.name.symbol)))
        };
        let elsewhere =
            files.iter().filter(has_all).filter_map(|file| written_path(own, &file.path));
        let mut paths: Vec<_> = elsewhere.collect();
        let file_name = |path: &str| path.rsplit(['/', '\\']).next().map(str::to_lowercase);
        if paths.iter().any(|new| file_name(new) == file_name(old)) {
            paths.retain(|new| file_name(new) == file_name(old));
        }
        let fix = |new: &String| {
            let edits = vec![Edit::replace(path.span, spell_name(new))];
            let after = self.sibling(apply(self.text(), &edits))?;
            let line = format!("Change the path to {}", code(new));
            let is_sound =
                after.lost_import(path.span).is_none() && after.bad_imports() < self.bad_imports();
            is_sound.then(|| Fix::new(&line, edits, INVALID_IMPORT, path.span))
        };
        if paths.is_empty() {
            paths.extend(self.respelt_path(old));
        }
        paths.iter().filter_map(fix).take(MOST).collect()
    }

    /// The path with each part as its folder spells it. This also reaches beyond the workspace.
    fn respelt_path(&self, written: &str) -> Option<String> {
        let ((own, files), mut path) = (self.home.as_ref()?, String::new());
        for part in written.replace('\\', "/").split_inclusive('/') {
            let names = files.list(&imported_path(own, &path));
            let is_right = matches!(part, "./" | "../") || names.iter().any(|name| name == part);
            // All files end alike, which must not make their names seem near.
            let end = if part.ends_with('/') { "/" } else { ".pnet" };
            let stems = names.iter().filter_map(|name| name.strip_suffix(end));
            match is_right {
                true => path += part,
                false => {
                    path.extend([nearest(part.strip_suffix(end).unwrap_or(part), stems)?, end])
                }
            }
        }
        Some(path)
    }

    pub(crate) fn bad_imports(&self) -> usize {
        self.reading_problems().iter().filter(|one| one.code == INVALID_IMPORT).count()
    }
}
