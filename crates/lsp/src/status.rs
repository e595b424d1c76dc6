//! The `pnet/status` notification, for a status bar.

use pnet_analysis::{Analysis, Verdict};
use pnet_ide::say_run_count;
use pnet_net::FindingKind;
use pnet_runs::RunCount;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::notification::Notification;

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
struct Status {
    uri: Url,
    version: i32,
    state: State,
    structural_conflict_net: String,
    conflict_free: String,
    /// What a theorem says about the runs, if one applies.
    runs: Option<String>,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "pnet/status";
}

pub(crate) fn send(
    session: &Session,
    revision: &Revision,
    state: State,
    analysis: Option<&Analysis>,
    runs: RunCount,
) {
    if session.supports().status {
        let verdict =
            |kind| analysis.map_or(Verdict::Unknown, |known| known.verdict(kind)).as_str();
        session.outbox.notify::<Status>(Status {
            uri: revision.uri.clone(),
            version: revision.version,
            state,
            structural_conflict_net: verdict(FindingKind::Violation).to_owned(),
            conflict_free: verdict(FindingKind::Conflict).to_owned(),
            runs: say_run_count(runs).map(str::to_owned),
        });
    }
}
