//! The open files, and all else that lasts from one message to the next.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{PublishDiagnostics, ShowMessage};
use tower_lsp::lsp_types::{
    MessageType, PublishDiagnosticsParams, ShowMessageParams, TextDocumentContentChangeEvent,
    TextDocumentItem, Url,
};

use crate::capabilities::Supports;
use crate::checker;
use crate::code_pages::CodePages;
use crate::revision::{Revision, lock};
use crate::settings::Settings;
use crate::text::Text;
use crate::transport::Outbox;

pub(crate) struct Session {
    pub(crate) client: Client,
    pub(crate) outbox: Outbox,
    pub(crate) supports: OnceLock<Supports>,
    pub(crate) code_pages: CodePages,
    pub(crate) folders: OnceLock<Vec<PathBuf>>,
    settings: Mutex<Settings>,
    files: Mutex<HashMap<Url, File>>,
}

struct File {
    current: Arc<Revision>,
    /// Held while a revision is checked, so that a burst of edits takes one core and not all.
    turn: Arc<tokio::sync::Mutex<()>>,
}

impl Session {
    pub(crate) fn new(client: Client, outbox: Outbox) -> Self {
        Self {
            client,
            outbox,
            supports: OnceLock::new(),
            code_pages: CodePages::default(),
            folders: OnceLock::new(),
            settings: Mutex::default(),
            files: Mutex::default(),
        }
    }

    pub(crate) fn supports(&self) -> Supports {
        self.supports.get().copied().unwrap_or_default()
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

    pub(crate) fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let text = Text::new(&item.text, self.supports().encoding);
        self.install(Revision::new(item.uri, item.version, text, *lock(&self.settings)));
    }

    pub(crate) fn change(
        self: &Arc<Self>,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        if let Some(before) = self.current(uri) {
            let mut text = before.text.clone();
            changes.iter().for_each(|change| text.apply(change));
            self.install(before.next(version, text, *lock(&self.settings)));
        }
    }

    fn install(self: &Arc<Self>, revision: Revision) {
        let (revision, mut files) = (Arc::new(revision), lock(&self.files));
        let turn = files.remove(&revision.uri).map_or_else(Arc::default, |before| {
            before.current.supersede();
            before.turn
        });
        files.insert(revision.uri.clone(), File { current: revision.clone(), turn: turn.clone() });
        let session = self.clone();
        tokio::spawn(async move {
            let _turn = turn.lock().await;
            checker::check(session, revision).await;
        });
    }

    pub(crate) fn close(&self, uri: Url) {
        let mut files = lock(&self.files);
        if let Some(file) = files.remove(&uri) {
            file.current.supersede();
            let cleared = PublishDiagnosticsParams::new(uri, Vec::new(), None);
            self.outbox.notify::<PublishDiagnostics>(cleared);
        }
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

    /// Takes the `pnet` section of the settings, and checks the open files again if it changed.
    pub(crate) fn configure(self: &Arc<Self>, section: &serde_json::Value) {
        let (settings, complaints) = Settings::read(section);
        for message in complaints {
            self.outbox
                .notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
        }
        if std::mem::replace(&mut *lock(&self.settings), settings) != settings {
            self.open_files()
                .iter()
                .for_each(|revision| self.change(&revision.uri, revision.version, &[]));
        }
    }
}
