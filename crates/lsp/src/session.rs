//! The open files, and all else that lasts from one message to the next.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use pnet_formats::Disk;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{PublishDiagnostics, ShowMessage};
use tower_lsp::lsp_types::{MessageType, PublishDiagnosticsParams, ShowMessageParams, Url};

use crate::buffers::{Buffers, Open};
use crate::code_pages::CodePages;
use crate::imports::Imports;
use crate::lock::lock;
use crate::memory;
use crate::revision::{Revision, Standing};
use crate::settings::{Layers, Settings};
use crate::supports::Supports;
use crate::transport::Outbox;
use crate::workspace::Workspace;

pub(crate) struct Session {
    pub(crate) client: Client,
    pub(crate) outbox: Outbox,
    pub(crate) supports: OnceLock<Supports>,
    pub(crate) code_pages: CodePages,
    pub(crate) folders: Mutex<Vec<PathBuf>>,
    pub(crate) layers: Mutex<Layers>,
    /// Whether imports must stay within the folders.
    pub(crate) is_confined: OnceLock<bool>,
    files: Mutex<HashMap<Url, File>>,
    buffers: Arc<Mutex<Buffers>>,
}

struct File {
    current: Arc<Revision>,
    turn: Turn,
}

/// Held while a revision is checked, so that a burst of edits takes one core and not all.
pub(crate) type Turn = Arc<tokio::sync::Mutex<()>>;

impl Session {
    pub(crate) fn new(client: Client, outbox: Outbox) -> Self {
        Self {
            client,
            outbox,
            supports: OnceLock::new(),
            code_pages: CodePages::default(),
            folders: Mutex::default(),
            layers: Mutex::default(),
            is_confined: OnceLock::new(),
            files: Mutex::default(),
            buffers: Arc::default(),
        }
    }

    pub(crate) fn supports(&self) -> Supports {
        self.supports.get().copied().unwrap_or_default()
    }

    pub(crate) fn settings(&self) -> Settings {
        lock(&self.layers).settings()
    }

    /// What a new revision is read and checked with.
    pub(crate) fn surroundings(&self) -> (Settings, Arc<Imports>) {
        let (mut disk, folders) = (Disk::default(), lock(&self.folders).clone());
        disk.confined_to = (self.is_confined.get() == Some(&true)).then(|| folders.clone());
        (
            self.settings(),
            Imports::new(self.buffers.clone(), disk, folders, self.supports().encoding),
        )
    }

    pub(crate) fn workspace(&self) -> Workspace {
        let (folders, open) =
            (lock(&self.folders).clone(), lock(&self.buffers).paths().cloned().collect());
        Workspace { folders, open, imports: self.surroundings().1 }
    }

    pub(crate) fn warn(&self, message: String) {
        self.outbox.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
    }

    /// The current revision, if its text is the client's.
    pub(crate) fn readable(&self, uri: &Url) -> Option<Arc<Revision>> {
        self.current(uri).filter(|revision| revision.standing != Standing::OutOfStep)
    }

    /// The current revision, if it is analysed and may be edited.
    pub(crate) fn live(&self, uri: &Url) -> Option<Arc<Revision>> {
        self.current(uri).filter(|revision| revision.standing == Standing::Live)
    }

    pub(crate) fn current(&self, uri: &Url) -> Option<Arc<Revision>> {
        lock(&self.files).get(uri).map(|file| file.current.clone())
    }

    pub(crate) fn open_files(&self) -> Vec<Arc<Revision>> {
        lock(&self.files).values().map(|file| file.current.clone()).collect()
    }

    /// Has the client ask again for what depends on the analysis.
    pub(crate) async fn refresh(self: Arc<Self>) {
        // A client that refuses only keeps what it has.
        if self.supports().hint_refresh {
            let _ = self.client.inlay_hint_refresh().await;
        }
        if self.supports().lens_refresh {
            let _ = self.client.code_lens_refresh().await;
        }
    }

    /// Makes it the current revision of its file.
    pub(crate) fn install(&self, revision: Arc<Revision>) -> Turn {
        let mut files = lock(&self.files);
        if let Some(path) = revision.path.clone() {
            let is_lost = revision.standing != Standing::Live;
            lock(&self.buffers).put(path, Open { buffer: revision.buffer(), is_lost });
        }
        let turn = files.remove(&revision.uri).map_or_else(Arc::default, |before| {
            before.current.supersede();
            if before.current.path != revision.path {
                self.drop_buffer(&before.current);
            }
            before.turn
        });
        files.insert(revision.uri.clone(), File { current: revision, turn: turn.clone() });
        turn
    }

    pub(crate) fn close(&self, uri: Url) {
        let mut files = lock(&self.files);
        if let Some(file) = files.remove(&uri) {
            file.current.supersede();
            self.drop_buffer(&file.current);
            memory::note_freed();
            let cleared = PublishDiagnosticsParams::new(uri, Vec::new(), None);
            self.outbox.notify::<PublishDiagnostics>(cleared);
        }
    }

    fn drop_buffer(&self, revision: &Revision) {
        revision.path.iter().for_each(|path| lock(&self.buffers).remove(path, &revision.uri));
    }

    pub(crate) fn stop_all(&self) {
        lock(&self.files).drain().for_each(|(_, file)| file.current.supersede());
    }

    /// Runs `send` unless the revision is out of date. No edit can come in between.
    pub(crate) fn if_current(&self, revision: &Revision, send: impl FnOnce(&Outbox)) {
        let _files = lock(&self.files);
        if !revision.superseded.is_cancelled() {
            send(&self.outbox);
        }
    }
}
