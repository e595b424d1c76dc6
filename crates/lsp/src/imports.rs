//! Where an open file's imports come from: the editor if it has them, and else the disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use pnet_formats::Disk;
use pnet_source::{Files, SourceFile};
use tower_lsp::lsp_types::Url;

use crate::lock::lock;
use crate::text::{Encoding, Text};

/// A file's text, and what the client calls it.
#[derive(Clone)]
pub(crate) struct Buffer {
    pub(crate) uri: Url,
    /// None for a file on disk.
    pub(crate) version: Option<i32>,
    pub(crate) text: Text,
}

/// The open files, by their one path. None for one whose text the server has lost.
pub(crate) type Buffers = Arc<Mutex<HashMap<PathBuf, Option<Buffer>>>>;

/// Tells whether a file is still what it was.
enum Stamp {
    Open(Option<Buffer>),
    Disk(Option<(SystemTime, u64)>),
}

type Reading = (Stamp, Result<Arc<SourceFile>, String>);

/// The files as one revision sees them. Each is read once, so that all its answers agree.
pub(crate) struct Imports {
    buffers: Buffers,
    disk: Disk,
    encoding: Encoding,
    readings: Mutex<HashMap<PathBuf, Reading>>,
    /// For turning spans of the files into ranges.
    texts: Mutex<HashMap<PathBuf, Buffer>>,
}

impl std::fmt::Debug for Imports {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Imports").finish_non_exhaustive()
    }
}

fn on_disk(path: &Path) -> Option<(SystemTime, u64)> {
    let about = std::fs::metadata(path).ok()?;
    Some((about.modified().ok()?, about.len()))
}

impl Imports {
    pub(crate) fn new(buffers: Buffers, disk: Disk, encoding: Encoding) -> Arc<Self> {
        Arc::new(Self {
            buffers,
            disk,
            encoding,
            readings: Mutex::default(),
            texts: Mutex::default(),
        })
    }

    /// Whether an editor has changed, opened or closed a file that was read.
    pub(crate) fn is_behind_editors(&self) -> bool {
        let (buffers, readings) = (lock(&self.buffers), lock(&self.readings));
        readings.iter().any(|(path, (stamp, _))| match (stamp, buffers.get(path)) {
            (Stamp::Open(Some(then)), Some(Some(now))) => !then.text.is_same(&now.text),
            (Stamp::Open(None), Some(None)) | (Stamp::Disk(_), None) => false,
            _ => true,
        })
    }

    pub(crate) fn is_behind_disk(&self) -> bool {
        let stamp = |(path, (stamp, _)): (&PathBuf, &Reading)| match *stamp {
            Stamp::Disk(stamp) => Some((path.clone(), stamp)),
            Stamp::Open(_) => None,
        };
        let stamps: Vec<_> = lock(&self.readings).iter().filter_map(stamp).collect();
        stamps.into_iter().any(|(path, stamp)| on_disk(&path) != stamp)
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        lock(&self.readings).keys().any(|read| read.starts_with(path))
    }

    /// A file that was read, as the client knows it.
    pub(crate) fn buffer(&self, file: &SourceFile) -> Option<Buffer> {
        if let Some((Stamp::Open(Some(open)), Ok(read))) = lock(&self.readings).get(&file.path)
            && std::ptr::eq(&**read, file)
        {
            return Some(open.clone());
        }
        let uri = Url::from_file_path(&file.path).ok()?;
        let make = || Buffer { uri, version: None, text: Text::new(&file.text, self.encoding) };
        Some(lock(&self.texts).entry(file.path.clone()).or_insert_with(make).clone())
    }
}

impl Files for Imports {
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        let path = self.disk.admit(path)?;
        if let Some((_, read)) = lock(&self.readings).get(&path) {
            return read.clone();
        }
        let open = lock(&self.buffers).get(&path).cloned();
        let reading = match open {
            Some(Some(open)) => {
                let file = SourceFile::new(&path, open.text.contents());
                (Stamp::Open(Some(open)), Ok(file))
            }
            Some(None) => (
                Stamp::Open(None),
                Err("a change to it was lost; close it and open it again".into()),
            ),
            None => (Stamp::Disk(on_disk(&path)), self.disk.read(&path)),
        };
        lock(&self.readings).entry(path).or_insert(reading).1.clone()
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        self.disk.list(folder)
    }
}
