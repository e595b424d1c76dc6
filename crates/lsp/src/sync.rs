//! Keeps the server's texts and settings in step with the client's, and has each new revision checked.

use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::checker;
use crate::lock::lock;
use crate::pool::{self, Lane};
use crate::revision::{Revision, Standing};
use crate::session::Session;
use crate::settings::Source;
use crate::text::Text;
use crate::uri;

pub(crate) fn open(session: &Arc<Session>, item: TextDocumentItem) {
    let text = Text::new(&item.text, session.supports().encoding);
    let revision = Revision::new(item.uri, item.version, text, session.surroundings());
    install(session, revision, &pool::UNEDITED);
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
    let lane = if changes.is_empty() { &pool::UNEDITED } else { &pool::EDITED };
    let changes = &changes[whole.unwrap_or(0)..];
    match start.and_then(|text| changes.iter().try_fold(text, Text::changed)) {
        Some(text) => install(session, before.next(version, text, session.surroundings()), lane),
        None => fall_out_of_step(session, &before, version),
    }
}

/// A text or a change could not be read. Without a URI, it may have been any open file's.
pub(crate) fn lose_text(session: &Arc<Session>, uri: Option<Url>) {
    let affected = match uri {
        None => session.open_files(),
        Some(uri) => vec![session.current(&uri).unwrap_or_else(|| {
            let text = Text::new("", session.supports().encoding);
            Arc::new(Revision::new(uri, 0, text, session.surroundings()))
        })],
    };
    affected.iter().for_each(|revision| fall_out_of_step(session, revision, revision.version));
}

fn fall_out_of_step(session: &Arc<Session>, before: &Revision, version: i32) {
    if before.standing != Standing::OutOfStep {
        session.warn(say_out_of_step(&before.uri));
    }
    let mut revision = before.next(version, before.text.clone(), session.surroundings());
    revision.standing = Standing::OutOfStep;
    install(session, revision, &pool::UNEDITED);
}

pub(crate) fn say_out_of_step(uri: &Url) -> String {
    let name =
        uri::to_path(uri).and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()));
    let name = uri::inert(name.as_deref().unwrap_or("a document"));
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
        check_again(session, |_| true);
    }
}

pub(crate) fn close(session: &Arc<Session>, uri: Url) {
    session.close(uri);
    follow_editors(session);
}

pub(crate) fn check_again(session: &Arc<Session>, is_stale: impl Fn(&Revision) -> bool) {
    for revision in session.open_files().into_iter().filter(|revision| is_stale(revision)) {
        // One that was checked again on the way has a new revision.
        if !revision.superseded.is_cancelled() {
            change(session, &revision.uri, revision.version, &[]);
            tokio::spawn(session.clone().refresh());
        }
    }
}

fn follow_editors(session: &Arc<Session>) {
    check_again(session, |revision| revision.imports.is_behind_editors());
}

/// Not every client watches files, and none does outside its workspace, or tells where links lead.
pub(crate) async fn follow_disk(session: Arc<Session>) {
    const INTERVAL: Duration = Duration::from_millis(500);
    loop {
        tokio::time::sleep(INTERVAL).await;
        let mut open = session.open_files();
        open.retain(|revision| revision.path.is_some());
        if open.is_empty() {
            continue;
        }
        // An edit can also fall between the reading of a file and the note of that.
        let stale = tokio::task::spawn_blocking(move || {
            open.retain(|revision| {
                revision.is_behind_links()
                    || revision.imports.is_behind_disk()
                    || revision.imports.is_behind_editors()
            });
            open
        });
        let stale = stale.await.unwrap_or_default();
        check_again(&session, |revision| {
            stale.iter().any(|other| std::ptr::eq(&**other, revision))
        });
    }
}

fn install(session: &Arc<Session>, revision: Revision, lane: &'static Lane) {
    let (session, revision) = (session.clone(), Arc::new(revision));
    let turn = session.install(revision.clone());
    follow_editors(&session);
    match revision.standing {
        Standing::Live => drop(tokio::spawn(async move {
            let _turn = turn.lock().await;
            checker::check(session, revision, lane).await;
        })),
        Standing::Historic => revision.finish(),
        Standing::OutOfStep => checker::give_up(&session, &revision),
    }
}
