//! The `.pnet` files of the workspace, open or not.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use pnet_analysis::Cancel;
use pnet_formats::Disk;
use pnet_ide::Document;
use pnet_source::{Files, SourceFile, is_pnet_path};

use crate::imports::Imports;

/// The files on disk that no ignore file excludes. Folders may lie within one another, so one may come twice.
pub(crate) fn files_in<'a>(
    folders: &'a [PathBuf],
    cancel: &'a Cancel,
) -> impl Iterator<Item = PathBuf> + 'a {
    const LARGEST_FILE: u64 = 4 << 20;
    let walk = |folder: &PathBuf| {
        ignore::WalkBuilder::new(folder).require_git(false).max_filesize(Some(LARGEST_FILE)).build()
    };
    let entries = folders.iter().flat_map(walk).take_while(|_| !cancel.is_cancelled()).flatten();
    entries.map(ignore::DirEntry::into_path).filter(|path| is_pnet_path(path) && path.is_file())
}

/// For one request that looks beyond its own file.
pub(crate) struct Workspace {
    pub(crate) folders: Vec<PathBuf>,
    /// The one path of each open file.
    pub(crate) open: Vec<PathBuf>,
    pub(crate) imports: Arc<Imports>,
}

impl Workspace {
    /// The files that have a piece of text in them: of `first`, the open ones, and the rest.
    pub(crate) fn files_with(
        &self,
        piece: &str,
        first: &[PathBuf],
        cancel: &Cancel,
    ) -> Vec<Arc<SourceFile>> {
        let on_disk = files_in(&self.folders, cancel).map(|path| Disk::identify(&path));
        let (paths, mut seen) =
            (first.iter().chain(&self.open).cloned().chain(on_disk), HashSet::new());
        let files = paths
            .filter(|path| seen.insert(path.clone()))
            .filter_map(|path| self.imports.read(&path).ok());
        // A name that is not ASCII, or has an escape, can be spelt in several ways.
        let is_spelt_one_way =
            piece.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"\\".contains(&byte));
        files.filter(|file| !is_spelt_one_way || file.text.contains(piece)).collect()
    }

    /// The other files that may mention the name at an offset, each with its document.
    pub(crate) fn users(
        &self,
        document: &Document,
        offset: usize,
        cancel: &Cancel,
    ) -> Vec<(Arc<SourceFile>, Document)> {
        let (Some(home), Some((_, name))) =
            (document.shared_in(offset), document.rename_target(offset))
        else {
            return Vec::new();
        };
        let libraries: Vec<_> = document.libraries().map(|library| library.path.clone()).collect();
        let read = |file: Arc<SourceFile>| {
            let is_other = Some(&*file.path) != document.path()
                && (file.path == home || file.text.contains("import"));
            let other = is_other.then(|| {
                Document::in_file(&file.text, &[], file.path.clone(), self.imports.clone())
            })?;
            Some((file, other.ok()?))
        };
        self.files_with(name, &libraries, cancel)
            .into_iter()
            .take_while(|_| !cancel.is_cancelled())
            .filter_map(read)
            .collect()
    }
}
