//! The `.pnet` files of the workspace, open or not.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use pnet_analysis::Cancel;
use pnet_formats::Disk;
use pnet_ide::Document;
use pnet_source::{Files, SourceFile, is_pnet_path};

use crate::imports::Imports;
use crate::lock::lock;

/// The files on disk that no ignore file excludes, by the paths that lead to them. Hidden folders
/// are searched too, because a net in one breaks like any other. A file may come twice.
fn files_in<'a>(
    folders: &'a [PathBuf],
    follows_links: bool,
    cancel: &'a Cancel,
) -> impl Iterator<Item = PathBuf> + 'a {
    const LARGEST_FILE: u64 = 4 << 20;
    const HISTORIES: [&str; 4] = [".git", ".hg", ".jj", ".svn"];
    let walk = move |folder: &PathBuf| {
        let searched = Mutex::new(vec![Disk::identify(folder)]);
        let is_wanted = move |entry: &ignore::DirEntry| {
            if !(entry.path_is_symlink() && entry.path().is_dir()) {
                return !HISTORIES.iter().any(|name| entry.file_name() == *name);
            }
            // A link to a folder above would lead through all that lies beside the workspace.
            let (target, mut searched) = (Disk::identify(entry.path()), lock(&searched));
            let is_new = !searched[0].starts_with(&target)
                && !searched.iter().any(|known| target.starts_with(known));
            searched.extend(is_new.then_some(target));
            is_new
        };
        let mut walk = ignore::WalkBuilder::new(folder);
        walk.require_git(false).hidden(false).follow_links(follows_links);
        walk.max_filesize(Some(LARGEST_FILE)).filter_entry(is_wanted).build()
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
    /// Each file once: those of `first`, the open ones, and the rest.
    pub(crate) fn files<'a>(
        &'a self,
        first: &'a [PathBuf],
        cancel: &'a Cancel,
    ) -> impl Iterator<Item = Arc<SourceFile>> + 'a {
        let on_disk = files_in(&self.folders, !self.imports.is_confined(), cancel);
        let (paths, mut seen) =
            (first.iter().chain(&self.open).cloned().chain(on_disk), HashSet::new());
        let files = paths.filter_map(|path| self.imports.read(&path).ok());
        files.filter(move |file| seen.insert(file.path.clone()))
    }

    /// Those of the [files](Self::files) that have a piece of text in them.
    pub(crate) fn files_with(
        &self,
        piece: &str,
        first: &[PathBuf],
        cancel: &Cancel,
    ) -> Vec<Arc<SourceFile>> {
        // A name that is not ASCII, or has an escape, can be spelt in several ways.
        let is_spelt_one_way =
            piece.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"\\".contains(&byte));
        self.files(first, cancel)
            .filter(|file| !is_spelt_one_way || file.text.contains(piece))
            .collect()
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
