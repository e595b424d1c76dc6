//! Other files than the one at hand.

use std::any::Any;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::Span;

/// A `.pnet` file that another imports.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFile {
    /// The one path that it has, however it was reached.
    pub path: PathBuf,
    /// Its text.
    pub text: String,
    tree: Tree,
}

/// What the text parses to, of which this crate knows nothing.
#[derive(Default)]
struct Tree(OnceLock<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>);

impl Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

impl PartialEq for Tree {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Tree {}

impl SourceFile {
    /// A file with this text.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { path: path.into(), text: text.into(), tree: Tree::default() })
    }

    /// What `parse` makes of the text. All who share the file share one call of it.
    #[doc(hidden)]
    pub fn parsed<T>(self: &Arc<Self>, parse: impl Fn(&str) -> T) -> T
    where
        T: Any + Clone + Send + Sync + UnwindSafe + RefUnwindSafe,
    {
        // With nobody to share it, a second copy would only take room.
        let is_shared = Arc::strong_count(self) > 1;
        let kept = is_shared.then(|| &**self.tree.0.get_or_init(|| Box::new(parse(&self.text))));
        let kept = kept.and_then(|tree| (tree as &dyn Any).downcast_ref().cloned());
        kept.unwrap_or_else(|| parse(&self.text))
    }

    /// The last part of its path.
    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// A span of an imported file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The file.
    pub file: Arc<SourceFile>,
    /// Where in it.
    pub span: Span,
}

impl Origin {
    /// This span of this file.
    pub fn new(file: Arc<SourceFile>, span: Span) -> Self {
        Self { file, span }
    }
}

/// Where imports come from.
pub trait Files: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The file at a path that has no `.` or `..` in it.
    ///
    /// # Errors
    /// Why it cannot be imported, as a clause that quotes nothing from the file.
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String>;

    /// The `.pnet` files in a folder, and the folders, which end in `/`.
    fn list(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

/// These files and no others.
impl Files for Vec<Arc<SourceFile>> {
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        self.iter().find(|file| file.path == path).cloned().ok_or("there is no such file".into())
    }
}

/// Whether a path ends in `.pnet`.
pub fn is_pnet_path(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pnet"))
}

/// The path that an import in the file `from` names.
pub fn imported_path(from: &Path, written: &str) -> PathBuf {
    let mut path = from.parent().unwrap_or(from).to_owned();
    for part in written.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(path.pop()),
            _ => path.push(part),
        }
    }
    path
}

/// What an import in the file `from` writes for the file `to`. None if they are on different drives.
pub fn written_path(from: &Path, to: &Path) -> Option<String> {
    let (up, rest) = from
        .ancestors()
        .skip(1)
        .enumerate()
        .find_map(|(up, folder)| Some((up, to.strip_prefix(folder).ok()?)))?;
    let down = rest.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?;
    Some("../".repeat(up) + &down.join("/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_written_path_leads_back_to_its_file() {
        let from = Path::new("/nets/a/main.pnet");
        for (to, written) in [("/nets/a/x.pnet", "x.pnet"), ("/nets/lib/x.pnet", "../lib/x.pnet")] {
            assert_eq!(written_path(from, Path::new(to)).unwrap(), written);
            assert_eq!(imported_path(from, &format!("./{written}")), Path::new(to));
        }
    }
}
