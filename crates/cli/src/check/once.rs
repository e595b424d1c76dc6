//! A fault in a library that several files import is reported once.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use pnet_formats::Disk;
use pnet_ide::Document;
use pnet_source::{Files, Origin, Problem, Span};

use super::Report;
use crate::paths::library_name;

pub(super) struct Once {
    /// The one path of each file that gets a report.
    checked: HashSet<PathBuf>,
    libraries: Arc<dyn Files>,
    /// For each library, the errors that have a report: its own, or an earlier importer's.
    known: HashMap<PathBuf, HashSet<(Span, &'static str)>>,
}

impl Once {
    pub(super) fn new(checked: &[PathBuf], libraries: Arc<dyn Files>) -> Self {
        let checked = checked.iter().map(|path| Disk::identify(path)).collect();
        Self { checked, libraries, known: HashMap::new() }
    }

    /// Findings and failed claims stay, because they are about this file's net.
    pub(super) fn drop_repeats(&mut self, report: &mut Report) {
        if report.analysis.is_some() {
            return;
        }
        report.diagnostics.retain(|problem| match &problem.origin {
            Some(origin) if !self.is_first(origin, problem) => {
                report.broken_library.get_or_insert_with(|| library_name(&origin.file));
                false
            }
            _ => true,
        });
    }

    fn is_first(&mut self, Origin { file, span, .. }: &Origin, problem: &Problem) -> bool {
        let its_own = || {
            let is_checked = self.checked.contains(&file.path);
            let read = || {
                Document::in_file(&file.text, &[], file.path.clone(), self.libraries.clone()).ok()
            };
            let library = is_checked.then(read).flatten();
            let problems = library.iter().flat_map(|library| library.reading_problems());
            problems.filter(|own| own.origin.is_none()).map(|own| (own.span, own.code)).collect()
        };
        self.known.entry(file.path.clone()).or_insert_with(its_own).insert((*span, problem.code))
    }
}
