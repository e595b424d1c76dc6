//! The `pnet/status` notification, for a status bar.

use pnet_analysis::{Analysis, Verdict};
use pnet_ide::{Mark, say_run_count};
use pnet_net::FindingKind;
use pnet_runs::RunCount;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

use crate::revision::Revision;
use crate::session::Session;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum State {
    Analysing,
    Done,
    Invalid,
    Failed,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Status {
    uri: Url,
    version: i32,
    state: State,
    /// False for a file that holds only modules. Its verdicts are then all unknown.
    has_net: bool,
    structural_conflict_net: String,
    conflict_free: String,
    deadlock_free: String,
    claims: Vec<Claim>,
    /// What a theorem says about the runs, if one applies.
    runs: Option<String>,
}

/// One `expect`, with all its instances.
#[derive(Serialize, Deserialize)]
struct Claim {
    range: Range,
    verdict: String,
    /// The verdict is that on an older text.
    stale: bool,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "pnet/status";
}

impl Status {
    pub(crate) fn of(
        revision: &Revision,
        state: State,
        analysis: Option<&Analysis>,
        runs: RunCount,
    ) -> Self {
        let spell =
            |verdict: Option<Verdict>| verdict.unwrap_or(Verdict::Unknown).as_str().to_owned();
        let claim = |mark: Mark| Claim {
            range: revision.text.range(mark.span),
            verdict: spell(Some(mark.verdict)),
            stale: mark.is_stale,
        };
        // After a failure, the text may be what the server cannot read.
        let marks = if matches!(state, State::Failed) { Vec::new() } else { revision.marks() };
        let has_net = !matches!(state, State::Analysing | State::Done)
            || !revision.document().has_only_modules();
        let analysis = analysis.filter(|_| has_net);
        Self {
            uri: revision.uri.clone(),
            version: revision.version,
            state,
            has_net,
            structural_conflict_net: spell(
                analysis.map(|known| known.verdict(FindingKind::Violation)),
            ),
            conflict_free: spell(analysis.map(|known| known.verdict(FindingKind::Conflict))),
            deadlock_free: spell(analysis.map(|known| known.deadlock_free().verdict)),
            claims: marks.into_iter().map(claim).collect(),
            runs: say_run_count(runs).filter(|_| has_net).map(str::to_owned),
        }
    }

    pub(crate) fn send(self, session: &Session) {
        if session.supports().status {
            session.outbox.notify::<Self>(self);
        }
    }
}
