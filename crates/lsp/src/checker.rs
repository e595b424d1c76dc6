//! From a new revision to its diagnostics: the errors at once, and the findings as they come.

use std::sync::Arc;

use pnet_analysis::{Analysis, Cancel, analyse_streaming};
use pnet_runs::{RunCount, run_count};
use pnet_source::Problem;
use tokio::task::JoinError;
use tower_lsp::lsp_types::PublishDiagnosticsParams;
use tower_lsp::lsp_types::notification::PublishDiagnostics;

use crate::dispatch::in_background;
use crate::pool::{self, Lane};
use crate::progress::Progress;
use crate::revision::{GRACE, Revision};
use crate::session::Session;
use crate::status::{State, Status};

pub(crate) async fn check(session: Arc<Session>, revision: Arc<Revision>, lane: &'static Lane) {
    if revision.superseded.is_cancelled() {
        return;
    }
    let progress = Arc::new(Progress::new(session.clone(), &revision));
    let mut work = std::pin::pin!(analyse_in_turn(&session, &revision, &progress, lane));
    let early = tokio::time::timeout(GRACE, &mut work).await;
    let result = match early {
        Ok(result) => result,
        Err(_) => {
            let (session, revision) = (session.clone(), revision.clone());
            tokio::spawn(refresh_with_findings(session.clone(), revision.clone()));
            tokio::spawn(in_background(move || publish_early(&session, &revision)));
            tokio::spawn(progress.clone().begin());
            work.await
        }
    };
    progress.end();
    if result.is_err() {
        give_up(&session, &revision);
    }
    revision.finish();
    if revision.made.elapsed() >= GRACE && !revision.superseded.is_cancelled() {
        tokio::spawn(session.clone().refresh());
    }
}

/// An analysis that has had its start, and finds no slot for long work, makes way for other files.
/// It begins again, from what it had found, when there is one.
async fn analyse_in_turn(
    session: &Arc<Session>,
    revision: &Arc<Revision>,
    progress: &Arc<Progress>,
    first: &'static Lane,
) -> Result<(), JoinError> {
    for lane in [first, &pool::LONG] {
        let mut slot = tokio::select! {
            biased;
            () = revision.finished() => break,
            slot = lane.enter() => slot,
        };
        let stop = Cancel::new();
        let mut work = tokio::task::spawn_blocking({
            let (session, revision) = (session.clone(), revision.clone());
            let (progress, stop) = (progress.clone(), stop.clone());
            move || analyse(&session, &revision, &progress, &stop)
        });
        tokio::select! {
            biased;
            ended = &mut work => return ended,
            () = revision.finished() => {}
            () = slot.outstay(GRACE) => {}
        }
        stop.cancel();
        work.await?;
    }
    Ok(())
}

/// The lenses of conflicts do not wait for slow claims.
async fn refresh_with_findings(session: Arc<Session>, revision: Arc<Revision>) {
    revision.ready().await;
    if !revision.is_finished() {
        session.refresh().await;
    }
}

/// Takes back the last version's diagnostics, as nothing can be said of this one.
pub(crate) fn give_up(session: &Session, revision: &Revision) {
    publish(session, revision, &[], State::Failed, None);
}

fn analyse(session: &Session, revision: &Revision, progress: &Progress, stop: &Cancel) {
    let document = revision.document();
    let Some(net) = document.net() else {
        return publish(session, revision, &document.diagnostics(None), State::Invalid, None);
    };
    let previous = revision.last_valid().map(|known| known.analysis);
    let options = revision.options().with_cancel(stop.clone()).with_previous(previous);
    let mut published = None;
    let analysis = analyse_streaming(net, &document.ask(options), &mut |partial| {
        revision.record(partial);
        progress.report(partial);
        let diagnostics = document.diagnostics(Some(partial));
        let shown =
            (diagnostics, revision.marks(), partial.deadlock_free().verdict, partial.is_complete());
        if published.as_ref() != Some(&shown) {
            publish(session, revision, &shown.0, State::Analysing, Some(partial));
            published = Some(shown);
        }
    });
    if stop.is_cancelled() && !revision.superseded.is_cancelled() {
        return;
    }
    // What a cancelled analysis found is worth keeping only if the last one knew no more.
    if analysis.is_complete() || !revision.superseded.is_cancelled() || published.is_some() {
        revision.record(&analysis);
    }
    if !revision.superseded.is_cancelled() {
        revision.finish();
        let diagnostics = document.diagnostics(Some(&analysis));
        publish(session, revision, &diagnostics, State::Done, Some(&analysis));
    }
}

/// The diagnostics that need no search, unless better ones have come by now.
fn publish_early(session: &Session, revision: &Revision) {
    if !revision.is_finished() && revision.document().net().is_some() {
        let params = params(session, revision, &revision.document().diagnostics(None));
        let status = Status::of(revision, State::Analysing, None, RunCount::Unknown);
        session.if_current(revision, |outbox| {
            if revision.analysis().is_none() && !revision.is_finished() {
                outbox.notify::<PublishDiagnostics>(params);
                status.send(session);
            }
        });
    }
}

fn publish(
    session: &Session,
    revision: &Revision,
    problems: &[Problem],
    state: State,
    analysis: Option<&Analysis>,
) {
    let params = params(session, revision, problems);
    session.if_current(revision, |outbox| outbox.notify::<PublishDiagnostics>(params));
    let brief = revision.options().with_budget(GRACE);
    let finished = analysis.filter(|analysis| analysis.is_finished() && session.supports().status);
    let runs = finished.map_or(RunCount::Unknown, |analysis| run_count(analysis, &brief));
    let status = Status::of(revision, state, analysis, runs);
    session.if_current(revision, |_| status.send(session));
}

fn params(
    session: &Session,
    revision: &Revision,
    problems: &[Problem],
) -> PublishDiagnosticsParams {
    let diagnostics = crate::diagnostics::convert_all(session, revision, problems);
    PublishDiagnosticsParams::new(revision.uri.clone(), diagnostics, Some(revision.version))
}
