//! `pnet/runs` and `pnet/runList`.

use std::time::Duration;

use pnet_analysis::Cancel;
use pnet_ide::{ListedRun, RunList};
use pnet_runs::{RunCount, Runs, Scope};
use serde::Serialize;
use tower_lsp::jsonrpc::Result;

use super::game::{Firing, firings};
use super::navigation::refusal;
use crate::revision::Revision;

#[derive(Serialize)]
pub(crate) struct List {
    above: Vec<String>,
    runs: Vec<Run>,
    below: Vec<String>,
}

#[derive(Serialize)]
struct Run {
    title: String,
    facts: String,
    fired: Vec<Firing>,
}

fn find(
    revision: &Revision,
    depth: usize,
    budget: Duration,
    cancel: Cancel,
) -> Result<(Runs, RunCount)> {
    const MOST_RUNS: usize = 100;
    let document = revision.document();
    let net = document
        .net()
        .ok_or_else(|| refusal("The text has errors, so it has no runs yet.".into()))?;
    let options = revision.options().with_cancel(cancel).with_budget(budget);
    let runs = pnet_runs::maximal_runs(net, Scope::new(depth, MOST_RUNS), &options);
    let runs = runs.map_err(|error| refusal(document.say_error(&error)))?;
    let brief = options.with_budget(Duration::from_millis(500));
    Ok((
        runs,
        revision
            .analysis()
            .map_or(RunCount::Unknown, |analysis| pnet_runs::run_count(&analysis, &brief)),
    ))
}

pub(crate) fn text(revision: &Revision, cancel: Cancel) -> Result<String> {
    let (runs, theorem) = find(revision, Scope::default().depth, revision.settings.budget, cancel)?;
    Ok(revision.document().describe_runs(&runs, theorem).to_plain())
}

/// It follows each edit, and a run is there to be watched, so it looks less far than the text does.
pub(crate) fn list(revision: &Revision, cancel: Cancel) -> Result<List> {
    const DEPTH: usize = 20;
    let (runs, theorem) =
        find(revision, DEPTH, revision.settings.budget.min(Duration::from_secs(1)), cancel)?;
    let RunList { above, runs, below, .. } = revision.document().list_runs(&runs, theorem);
    let run = |ListedRun { title, facts, firings: sequence, .. }| Run {
        title,
        facts,
        fired: firings(revision.document(), &sequence),
    };
    Ok(List { above, runs: runs.into_iter().map(run).collect(), below })
}
