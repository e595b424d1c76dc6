//! Imports, from the file system.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pnet_source::{FILE_LIMIT, Files, SourceFile, is_pnet_path, printable};

/// Reads regular `.pnet` files, and nothing else.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Disk {
    /// If there are any, each file must lie within one of these folders, once its links are followed.
    pub confined_to: Option<Vec<PathBuf>>,
}

impl Disk {
    /// The one path of a file, with its links followed as far as it exists.
    pub fn identify(path: &Path) -> PathBuf {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let through = |known: &Path| {
            let (mut found, rest) = (known.canonicalize().ok()?, path.strip_prefix(known).ok()?);
            found.extend(rest);
            Some(found)
        };
        path.ancestors().find_map(through).unwrap_or_else(|| path.clone())
    }

    /// The [one path](Self::identify) of a file that may be imported, if it is there.
    ///
    /// # Errors
    /// Why it may not, as a clause.
    pub fn admit(&self, path: &Path) -> Result<PathBuf, String> {
        let path = Self::identify(path);
        if !self.reaches(&path) {
            Err("it lies outside the workspace, which is not trusted".into())
        } else if !is_pnet_path(&path) {
            Err("it is a link to a file that is not `.pnet`".into())
        } else {
            Ok(path)
        }
    }

    fn reaches(&self, path: &Path) -> bool {
        let is_within = |folder: &PathBuf| path.starts_with(Self::identify(folder));
        self.confined_to.as_ref().is_none_or(|folders| folders.iter().any(is_within))
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        let path = self.admit(path)?;
        let describe = |cause: io::Error| match cause.kind() {
            io::ErrorKind::NotFound if path.is_symlink() => "it is a broken link".to_owned(),
            // Behind a link, this is not the folder in which the user sees the importing file.
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
                let folder = path.parent().unwrap_or(&path).to_string_lossy();
                format!("there is no such file in `{}`", printable(&folder))
            }
            kind => format!("it cannot be read: {kind}"),
        };
        // Before it is opened, because opening a pipe waits for a writer.
        let about = fs::metadata(&path).map_err(describe)?;
        if about.is_dir() {
            return Err("it is a folder".into());
        } else if !about.is_file() {
            return Err("it is not a regular file".into());
        } else if about.len() > FILE_LIMIT {
            return Err(format!("it is larger than the limit of {} MiB", FILE_LIMIT >> 20));
        }
        let mut bytes = Vec::new();
        let read = |file: fs::File| file.take(FILE_LIMIT + 1).read_to_end(&mut bytes);
        fs::File::open(&path).and_then(read).map_err(describe)?;
        let text = crate::decode(bytes).map_err(|_| "it is not text in a known encoding")?;
        match crate::foreign(&text) {
            Some(_) => {
                Err("it holds another tool's format; `pnet convert` makes a net of it".into())
            }
            None => Ok(SourceFile::new(path, text)),
        }
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        const MOST: usize = 2000;
        let entries = self.reaches(&Self::identify(folder)).then(|| fs::read_dir(folder).ok());
        let shown = |entry: fs::DirEntry| {
            let name =
                entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
            match entry.path() {
                path if path.is_dir() => Some(name + "/"),
                path => is_pnet_path(&path).then_some(name),
            }
        };
        let mut names: Vec<_> = entries
            .flatten()
            .into_iter()
            .flatten()
            .flatten()
            .take(MOST)
            .filter_map(shown)
            .collect();
        names.sort();
        names
    }
}
