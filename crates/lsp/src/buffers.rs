//! The texts that the client has open. Through links, one file can be open under several URIs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use pnet_formats::Disk;
use pnet_source::Files;
use tower_lsp::lsp_types::Url;

use crate::text::Text;
use crate::uri;

/// A file's text, and what the client calls it.
#[derive(Clone)]
pub(crate) struct Buffer {
    pub(crate) uri: Url,
    /// None for a file on disk.
    pub(crate) version: Option<i32>,
    pub(crate) text: Text,
}

#[derive(Clone)]
pub(crate) struct Open {
    pub(crate) buffer: Buffer,
    /// Whether a change was lost, so that the client has another text.
    pub(crate) is_lost: bool,
}

impl Open {
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.is_lost == other.is_lost
            && self.buffer.uri == other.buffer.uri
            && self.buffer.text.is_same(&other.buffer.text)
    }

    fn is_saved(&self, path: &Path) -> bool {
        let saved = Disk::default().read(path);
        !self.is_lost && saved.is_ok_and(|file| file.text == self.buffer.text.contents())
    }
}

/// By each file's one path. The last of a file's buffers is the one that counts.
#[derive(Default)]
pub(crate) struct Buffers(HashMap<PathBuf, Vec<Open>>);

impl Buffers {
    /// The buffer that was last given a text that is not on disk.
    pub(crate) fn get(&self, path: &Path) -> Option<&Open> {
        self.0.get(path)?.last()
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.keys()
    }

    /// For each buffer, its path as the client gave it, and its file's one path.
    pub(crate) fn spellings(&self) -> Vec<(PathBuf, PathBuf)> {
        let all = self.0.iter().flat_map(|(file, all)| all.iter().map(move |open| (open, file)));
        all.filter_map(|(open, file)| Some((uri::to_path(&open.buffer.uri)?, file.clone())))
            .collect()
    }

    pub(crate) fn put(&mut self, path: PathBuf, open: Open) {
        let all = self.0.entry(path.clone()).or_default();
        if let Some(same) = all.iter_mut().find(|known| known.is_same(&open)) {
            return *same = open;
        }
        all.retain(|known| known.buffer.uri != open.buffer.uri);
        let at = if all.is_empty() || open.is_saved(&path) { 0 } else { all.len() };
        all.insert(at, open);
    }

    pub(crate) fn remove(&mut self, path: &Path, uri: &Url) {
        let Some(all) = self.0.get_mut(path) else { return };
        all.retain(|known| known.buffer.uri != *uri);
        if all.is_empty() {
            self.0.remove(path);
        }
    }
}
