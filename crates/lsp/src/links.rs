//! Where paths will lead, through their links, once files and folders have moved.

use std::path::{Component, Path, PathBuf};

use pnet_formats::Disk;

/// The path with `new` in place of its start `old`.
pub(crate) fn rebased(path: &Path, old: &Path, new: &Path) -> Option<PathBuf> {
    Some(new.iter().chain(path.strip_prefix(old).ok()?).collect())
}

/// The one path of what a folder lists. A link that is renamed is not followed: its file stays.
fn entry(path: &Path) -> Option<PathBuf> {
    Some(Disk::identify(path.parent()?).join(path.file_name()?))
}

/// Moves that are still to be made: the old entry and the new.
#[derive(Default)]
pub(crate) struct Moves(Vec<(PathBuf, PathBuf)>);

impl Moves {
    pub(crate) fn new(moves: impl Iterator<Item = (PathBuf, PathBuf)>) -> Self {
        Self(moves.filter_map(|(old, new)| entry(&old).zip(entry(&new))).collect())
    }

    /// A path that will lead to the file to which `path` leads now. It keeps the links that it can.
    pub(crate) fn follow(&self, path: &Path) -> PathBuf {
        let moved = |path: &Path| self.new_place(path).unwrap_or_else(|| path.to_owned());
        let is_linked = Disk::identify(path) != path;
        let Some(file) = is_linked.then(|| Self::default().resolve(path)).flatten() else {
            return moved(path);
        };
        let file = moved(&file);
        let past_move = |part: &Path| rebased(path, part, &self.new_place(&entry(part)?)?);
        let through_links = |place: PathBuf| {
            let through = move |folder| rebased(&place, &Disk::identify(folder), folder);
            path.ancestors().skip(1).filter_map(through)
        };
        let places = path.ancestors().filter_map(past_move).chain([file.clone()]);
        let mut paths = [path.to_owned()].into_iter().chain(places.flat_map(through_links));
        paths.find(|path| self.resolve(path).as_ref() == Some(&file)).unwrap_or(file)
    }

    fn new_place(&self, entry: &Path) -> Option<PathBuf> {
        self.0.iter().find_map(|(old, new)| rebased(entry, old, new))
    }

    /// The one path that `path` will have. None if it passes what has moved away.
    fn resolve(&self, path: &Path) -> Option<PathBuf> {
        const MOST_LINKS: usize = 40;
        let mut path = path.to_owned();
        'path: for _ in 0..MOST_LINKS {
            let (mut reached, mut parts) = (PathBuf::new(), path.components());
            while let Some(part) = parts.next() {
                match part {
                    Component::ParentDir => drop(reached.pop()),
                    _ => reached.push(part),
                }
                let today = self.0.iter().find_map(|(old, new)| rebased(&reached, new, old));
                if today.is_none() && self.new_place(&reached).is_some() {
                    return None;
                } else if let Ok(target) = today.as_ref().unwrap_or(&reached).read_link() {
                    path = reached.parent()?.join(target).join(parts.as_path());
                    continue 'path;
                }
            }
            return Some(reached);
        }
        None
    }
}
