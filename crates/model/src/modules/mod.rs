//! Modules: where each is declared, and the instance at hand.

pub(crate) mod frames;
mod loading;
pub(crate) mod sites;

use std::sync::Arc;

use pnet_source::{Origin, Problem, SourceFile, Span};
use pnet_syntax::Parse;
use pnet_syntax::ast::{Item, Symbol};
use rustc_hash::FxHashMap;

pub use self::frames::INSTANCE_DEPTH_LIMIT;
pub use self::loading::IMPORT_LIMIT;
pub use self::sites::{Site, Sites};

/// The modules that a text can use, with the files that it imports, directly or not.
///
/// Files go by number: the text itself is 0, and its [libraries](Self::libraries) count from 1.
#[derive(Clone, Debug, Default)]
pub struct Modules {
    libraries: Vec<Library>,
    /// For each file, the modules that it can name. None for one whose import failed.
    tables: Vec<FxHashMap<Symbol, Option<ModuleId>>>,
    /// The file that the path at a site leads to.
    targets: FxHashMap<Site, usize>,
    pub(crate) problems: Vec<Problem>,
}

/// An imported file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Library {
    /// Its path and text.
    pub file: Arc<SourceFile>,
    /// Its tree.
    pub parse: Parse,
    /// The path in the text's own `import` that first led to it.
    pub(crate) seat: Span,
}

/// Where a module is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ModuleId {
    /// The number of its file.
    pub file: usize,
    /// Its position among that file's items.
    pub item: usize,
}

impl Modules {
    /// The imported files.
    pub fn libraries(&self) -> &[Library] {
        &self.libraries
    }

    /// The library of this number. None for the text itself.
    pub fn library(&self, file: usize) -> Option<&Library> {
        self.libraries.get(file.checked_sub(1)?)
    }

    /// The tree of a file, where `own` is the text's.
    pub fn parse<'a>(&'a self, own: &'a Parse, file: usize) -> &'a Parse {
        self.library(file).map_or(own, |library| &library.parse)
    }

    /// The item that declares a module, where `own` is the text's tree.
    pub fn item<'a>(&'a self, own: &'a Parse, module: ModuleId) -> &'a Item {
        &self.parse(own, module.file).items()[module.item]
    }

    /// The module that a name stands for in a file.
    pub fn find(&self, file: usize, name: Symbol) -> Option<ModuleId> {
        *self.tables.get(file)?.get(&name)?
    }

    /// The names of modules that a file declares or imports, in no order.
    pub fn names(&self, file: usize) -> impl Iterator<Item = Symbol> {
        self.tables.get(file).into_iter().flat_map(|table| table.keys().copied())
    }

    /// The number of the file that the path of an `import` leads to.
    pub fn target(&self, path: Site) -> Option<usize> {
        self.targets.get(&path).copied()
    }

    /// None for a site in the text itself.
    pub fn origin(&self, site: Site) -> Option<Origin> {
        Some(Origin::new(self.library(site.file)?.file.clone(), site.span))
    }

    /// Moves a problem of a library to `seat` in the text itself.
    pub(crate) fn relocate(&self, file: usize, seat: Span, mut problem: Problem) -> Problem {
        let Some(origin) = self.origin(Site::new(file, problem.span)) else { return problem };
        problem.span = seat;
        problem.related.clear();
        problem.with_origin(Some(origin))
    }
}
