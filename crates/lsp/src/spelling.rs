//! What the client calls a file. The server knows each by its one path, with all links followed,
//! but an editor would take that for another file, outside its workspace.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pnet_formats::Disk;

use crate::links::rebased;

/// The links that are known to lead to files.
#[derive(Default)]
pub(crate) struct Spelling {
    folders: Vec<PathBuf>,
    /// Those on the paths that the client has sent.
    clients: BTreeSet<Link>,
    /// Those on the paths of imports, and in the workspace.
    met: BTreeSet<Link>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    path: PathBuf,
    target: PathBuf,
}

impl Link {
    /// The last link on a path that leads to `target`.
    fn on<'a>(mut path: &'a Path, mut target: &'a Path) -> Option<Self> {
        while path != target {
            match path.parent().zip(target.parent()) {
                Some((a, b)) if path.ends_with(target.file_name()?) && Disk::identify(a) == b => {
                    (path, target) = (a, b);
                }
                _ => return Some(Self { path: path.into(), target: target.into() }),
            }
        }
        None
    }

    fn spell(&self, path: &Path) -> Option<PathBuf> {
        rebased(path, &self.target, &self.path)
    }
}

impl Spelling {
    /// `open` has each open file's path as the client gave it, and its one path.
    pub(crate) fn new(folders: &[PathBuf], open: &[(PathBuf, PathBuf)]) -> Self {
        let of_folders = folders.iter().map(|folder| Link::on(folder, &Disk::identify(folder)));
        let of_files = open.iter().map(|(path, target)| Link::on(path, target));
        let clients = of_folders.chain(of_files).flatten().collect();
        Self { folders: folders.to_vec(), clients, met: BTreeSet::new() }
    }

    pub(crate) fn note(&mut self, path: &Path, target: &Path) {
        self.met.extend(Link::on(path, target));
    }

    /// A path within the workspace, through as few links as it takes. If there is none, a path
    /// through a link that the client uses.
    pub(crate) fn of(&self, file: &Path) -> PathBuf {
        // Links may go round in a circle.
        const MOST_TRIED: usize = 100;
        let mut paths = vec![file.to_owned()];
        for at in 0..MOST_TRIED {
            let Some(path) = paths.get(at).cloned() else { break };
            if self.folders.iter().any(|folder| path.starts_with(folder)) {
                return path;
            }
            paths.extend(self.clients.iter().chain(&self.met).filter_map(|link| link.spell(&path)));
        }
        self.clients.iter().find_map(|link| link.spell(file)).unwrap_or_else(|| file.to_owned())
    }
}
