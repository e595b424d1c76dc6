//! Where an open file's imports come from: the editor if it has them, and else the disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::SystemTime;

use pnet_formats::Disk;
use pnet_source::{Files, SourceFile};
use tower_lsp::lsp_types::Url;

use crate::buffers::{Buffer, Buffers, Open};
use crate::lock::lock;
use crate::spelling::Spelling;
use crate::text::{Encoding, Text};

/// Tells whether a file is still what it was.
enum Stamp {
    Open(Open),
    Disk(Option<(SystemTime, u64)>),
}

type Reading = (Stamp, Result<Arc<SourceFile>, String>);

/// The files as one revision sees them. Each is read once, so that all its answers agree.
pub(crate) struct Imports {
    buffers: Arc<Mutex<Buffers>>,
    disk: Disk,
    folders: Vec<PathBuf>,
    encoding: Encoding,
    /// Where each path that was asked for has led.
    routes: Mutex<HashMap<PathBuf, Result<PathBuf, String>>>,
    readings: Mutex<HashMap<PathBuf, Reading>>,
    spelling: OnceLock<Mutex<Spelling>>,
    /// For turning spans of the files into ranges.
    texts: Mutex<HashMap<PathBuf, Buffer>>,
}

impl std::fmt::Debug for Imports {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Imports").finish_non_exhaustive()
    }
}

fn on_disk(path: &Path) -> Option<(SystemTime, u64)> {
    let about = std::fs::symlink_metadata(path).ok()?;
    Some((about.modified().ok()?, about.len()))
}

impl Imports {
    /// `folders` are those of the workspace.
    pub(crate) fn new(
        buffers: Arc<Mutex<Buffers>>,
        disk: Disk,
        folders: Vec<PathBuf>,
        encoding: Encoding,
    ) -> Arc<Self> {
        Arc::new(Self {
            buffers,
            disk,
            folders,
            encoding,
            routes: Mutex::default(),
            readings: Mutex::default(),
            spelling: OnceLock::new(),
            texts: Mutex::default(),
        })
    }

    pub(crate) fn is_confined(&self) -> bool {
        self.disk.confined_to.is_some()
    }

    /// Whether an editor has changed, opened or closed a file that was read.
    pub(crate) fn is_behind_editors(&self) -> bool {
        let (buffers, readings) = (lock(&self.buffers), lock(&self.readings));
        readings.iter().any(|(path, (stamp, _))| match (stamp, buffers.get(path)) {
            (Stamp::Open(then), Some(now)) => !then.is_same(now),
            (Stamp::Disk(_), None) => false,
            _ => true,
        })
    }

    /// Whether a file that was read has changed, or a path leads elsewhere.
    pub(crate) fn is_behind_disk(&self) -> bool {
        let stamp = |(path, (stamp, _)): (&PathBuf, &Reading)| match *stamp {
            Stamp::Disk(stamp) => Some((path.clone(), stamp)),
            Stamp::Open(_) => None,
        };
        let stamps: Vec<_> = lock(&self.readings).iter().filter_map(stamp).collect();
        let routes = lock(&self.routes).clone();
        stamps.into_iter().any(|(path, stamp)| on_disk(&path) != stamp)
            || routes.into_iter().any(|(path, route)| self.disk.admit(&path) != route)
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        lock(&self.readings).keys().any(|read| read.starts_with(path))
    }

    /// A file that was read, as the client knows it.
    pub(crate) fn buffer(&self, file: &SourceFile) -> Option<Buffer> {
        if let Some((Stamp::Open(open), Ok(read))) = lock(&self.readings).get(&file.path)
            && std::ptr::eq(&**read, file)
        {
            return Some(open.buffer.clone());
        }
        let uri = self.uri(&file.path)?;
        let make = || Buffer { uri, version: None, text: Text::new(&file.text, self.encoding) };
        Some(lock(&self.texts).entry(file.path.clone()).or_insert_with(make).clone())
    }

    fn uri(&self, file: &Path) -> Option<Url> {
        Url::from_file_path(lock(self.spelling()).of(file)).ok()
    }

    fn spelling(&self) -> &Mutex<Spelling> {
        self.spelling.get_or_init(|| {
            let open = lock(&self.buffers).spellings();
            Spelling::new(&self.folders, &open).into()
        })
    }

    /// The text that counts for an open file.
    pub(crate) fn open(&self, file: &Path) -> Option<Buffer> {
        lock(&self.buffers).get(file).map(|open| open.buffer.clone())
    }

    fn route(&self, path: &Path) -> Result<PathBuf, String> {
        if let Some(known) = lock(&self.routes).get(path) {
            return known.clone();
        }
        let route = self.disk.admit(path);
        if let Some(file) = route.as_ref().ok().filter(|&file| file != path) {
            lock(self.spelling()).note(path, file);
        }
        lock(&self.routes).entry(path.to_owned()).or_insert(route).clone()
    }
}

impl Files for Imports {
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        let path = self.route(path)?;
        if let Some((_, read)) = lock(&self.readings).get(&path) {
            return read.clone();
        }
        let open = lock(&self.buffers).get(&path).cloned();
        let reading = match open {
            Some(open) if open.is_lost => (
                Stamp::Open(open),
                Err("a change to it was lost; close it and open it again".into()),
            ),
            Some(open) => {
                let file = SourceFile::new(&path, open.buffer.text.contents());
                (Stamp::Open(open), Ok(file))
            }
            None => (Stamp::Disk(on_disk(&path)), self.disk.read(&path)),
        };
        lock(&self.readings).entry(path).or_insert(reading).1.clone()
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        self.disk.list(folder)
    }
}
