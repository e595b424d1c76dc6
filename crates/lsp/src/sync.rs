//! Keeps the server's texts and settings in step with the client's, and has each new revision checked.

use std::sync::Arc;

use pnet_source::printable;
use serde_json::Value;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::checker;
use crate::revision::{Revision, Standing, lock};
use crate::session::Session;
use crate::settings::Source;
use crate::text::Text;
use crate::uri;

pub(crate) fn open(session: &Arc<Session>, item: TextDocumentItem) {
    let text = Text::new(&item.text, session.supports().encoding);
    install(session, Revision::new(item.uri, item.version, text, session.settings()));
}

pub(crate) fn change(
    session: &Arc<Session>,
    uri: &Url,
    version: i32,
    changes: &[TextDocumentContentChangeEvent],
) {
    let Some(before) = session.current(uri) else { return };
    let whole = changes.iter().rposition(|change| change.range.is_none());
    let start =
        (whole.is_some() || before.standing != Standing::OutOfStep).then(|| before.text.clone());
    let changes = &changes[whole.unwrap_or(0)..];
    match start.and_then(|text| changes.iter().try_fold(text, Text::changed)) {
        Some(text) => install(session, before.next(version, text, session.settings())),
        None => fall_out_of_step(session, &before, version),
    }
}

/// A text or a change could not be read. Without a URI, it may have been any open file's.
pub(crate) fn lose_text(session: &Arc<Session>, uri: Option<Url>) {
    let affected = match uri {
        None => session.open_files(),
        Some(uri) => vec![session.current(&uri).unwrap_or_else(|| {
            let text = Text::new("", session.supports().encoding);
            Arc::new(Revision::new(uri, 0, text, session.settings()))
        })],
    };
    affected.iter().for_each(|revision| fall_out_of_step(session, revision, revision.version));
}

fn fall_out_of_step(session: &Arc<Session>, before: &Revision, version: i32) {
    if before.standing != Standing::OutOfStep {
        session.warn(say_out_of_step(&before.uri));
    }
    let mut revision = before.next(version, before.text.clone(), session.settings());
    revision.standing = Standing::OutOfStep;
    install(session, revision);
}

pub(crate) fn say_out_of_step(uri: &Url) -> String {
    let name =
        uri::to_path(uri).and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()));
    // Some editors would make a link of `[text](target)`.
    let name = printable(name.as_deref().unwrap_or("a document")).replace("](", "] (");
    format!(
        "pnet could not follow a change to {name}, so it offers no edits or findings there. \
         Close the file and open it again."
    )
}

/// Takes a `pnet` section of the settings, and checks the open files again if they changed.
pub(crate) fn configure(session: &Arc<Session>, source: Source, section: &Value) {
    let before = session.settings();
    let complaints = lock(&session.layers).set(source, section);
    complaints.into_iter().for_each(|complaint| session.warn(complaint));
    if session.settings() != before {
        for revision in session.open_files() {
            change(session, &revision.uri, revision.version, &[]);
        }
    }
}

fn install(session: &Arc<Session>, revision: Revision) {
    let (session, revision) = (session.clone(), Arc::new(revision));
    let turn = session.install(revision.clone());
    match revision.standing {
        Standing::Live => drop(tokio::spawn(async move {
            let _turn = turn.lock().await;
            checker::check(session, revision).await;
        })),
        Standing::Historic => revision.finish(),
        Standing::OutOfStep => checker::give_up(&session, &revision),
    }
}
