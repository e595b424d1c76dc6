//! The files that a command's inputs import.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use pnet_formats::Disk;
use pnet_source::{Files, SourceFile};

/// Reads each file once, however many inputs import it. They then share its tree, too.
#[derive(Debug)]
pub(crate) struct Libraries {
    disk: Disk,
    /// By each path that was asked for, and by the file's one path.
    read: Mutex<HashMap<PathBuf, Arc<SourceFile>>>,
}

impl Libraries {
    pub(crate) fn new(disk: Disk) -> Self {
        Self { disk, read: Mutex::default() }
    }
}

impl Files for Libraries {
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        let known = || self.read.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(file) = known().get(path) {
            return Ok(file.clone());
        }
        let file = self.disk.read(path)?;
        let file = known().entry(file.path.clone()).or_insert(file).clone();
        known().insert(path.to_owned(), file.clone());
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_once() {
        let (folder, libraries) = (tempfile::tempdir().unwrap(), Libraries::new(Disk::default()));
        let path = folder.path().join("parts.pnet");
        std::fs::write(&path, "module M() {}").unwrap();
        let first = libraries.read(&path).unwrap();
        std::fs::remove_file(&path).unwrap();
        assert!(Arc::ptr_eq(&first, &libraries.read(&path).unwrap()));
    }
}
