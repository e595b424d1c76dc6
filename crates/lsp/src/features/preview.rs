//! `pnet/preview`, `pnet/process` and `pnet/runs`. The client keeps the game, and the server its rules.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use pnet_analysis::{Analysis, Cancel};
use pnet_ide::{Document, Game, InstanceBox, Node, Preview};
use pnet_net::Trace;
use pnet_picture::Layout;
use pnet_runs::{CONDITION_LIMIT, Error, Process, RunCount, Scope};
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier};

use super::annotations::Finding;
use super::navigation::refusal;
use crate::lock::lock;
use crate::revision::Revision;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Params {
    pub(crate) text_document: TextDocumentIdentifier,
    #[serde(default)]
    fired: Vec<Firing>,
    /// The name of the selected node.
    selected: Option<String>,
    /// Selects the node there, if there is one.
    cursor: Option<Position>,
    finding: Option<Finding>,
    /// Whether each instance that the user has folded or unfolded is folded, by its name.
    #[serde(default)]
    folds: HashMap<String, bool>,
}

#[derive(Serialize, Deserialize)]
struct Firing {
    transition: String,
    times: u64,
}

#[derive(Serialize)]
pub(crate) struct Picture {
    svg: String,
    nodes: Vec<Drawn>,
    /// Their elements are numbered on from those of the nodes.
    instances: Vec<Instance>,
    selected: Option<String>,
    played: usize,
    /// The text has errors, and this is the last net that had none.
    stale: bool,
    notice: Option<String>,
    witness: Option<Witness>,
    /// Where the finding has the game start, if that is not the initial marking.
    start: Option<String>,
    /// That nothing can fire, or that the marking is final.
    outcome: Option<String>,
}

#[derive(Serialize)]
struct Drawn {
    name: String,
    kind: &'static str,
    enabled: bool,
    /// None while the picture is stale.
    range: Option<Range>,
}

#[derive(Serialize)]
struct Instance {
    name: String,
    folded: bool,
    /// None while the picture is stale.
    range: Option<Range>,
}

#[derive(Serialize)]
struct Witness {
    trace: Vec<Firing>,
    message: String,
}

/// This text if it is valid, or else the last that was.
fn subject(revision: &Revision) -> Result<(Arc<Document>, Option<Analysis>)> {
    match (revision.document(), revision.last_valid()) {
        (document, _) if document.net().is_some() => Ok((document.clone(), revision.analysis())),
        (_, Some(known)) => Ok((known.document, Some(known.analysis))),
        (_, None) => Err(refusal("The text has errors, so there is no net yet.".into())),
    }
}

fn game(fired: Vec<Firing>, finding: Option<Finding>) -> Game {
    let mut game = Game::default();
    game.scenario = finding.and_then(Finding::resolve);
    game.fired = fired.into_iter().map(|firing| (firing.transition, firing.times)).collect();
    game
}

fn firings(document: &Document, trace: &Trace) -> Vec<Firing> {
    trace
        .stretches()
        .iter()
        .map(|&(t, times)| Firing { transition: document.name(t).to_owned(), times })
        .collect()
}

pub(crate) fn picture(revision: &Revision, params: Params) -> Result<Picture> {
    let (document, analysis) = subject(revision)?;
    let stale = !Arc::ptr_eq(&document, revision.document());
    let mut game = game(params.fired, params.finding);
    game.folds = params.folds.into_iter().collect();
    let selected = params.selected.and_then(|name| document.find(&name).ok());
    let cursor = params.cursor.filter(|_| !stale).map(|cursor| revision.text.offset(cursor));
    game.focus = cursor.and_then(|offset| document.node_at(offset, selected)).or(selected);
    let preview = document.preview(analysis.as_ref(), &game);

    let earlier = lock(&revision.lasting.layout).clone();
    let layout = Layout::new(&preview.scene, earlier.as_ref())
        .map_err(|cause| refusal(format!("The net cannot be drawn: {cause}.")))?;
    let svg = preview.scene.to_svg(&layout);
    *lock(&revision.lasting.layout) = Some(layout);
    let drawn = |&node: &Node| Drawn {
        name: document.name(node).to_owned(),
        kind: if matches!(node, Node::Place(_)) { "place" } else { "transition" },
        enabled: matches!(node, Node::Transition(transition) if preview.enabled.contains(&transition)),
        range: (!stale).then(|| revision.text.range(document.span(node))),
    };
    let instance = |InstanceBox { name, is_folded, span, .. }| Instance {
        name,
        folded: is_folded,
        range: (!stale).then(|| revision.text.range(span)),
    };
    Ok(Picture {
        svg,
        instances: preview.boxes.into_iter().map(instance).collect(),
        nodes: preview.nodes.iter().map(drawn).collect(),
        selected: game.focus.map(|node| document.name(node).to_owned()),
        played: preview.played,
        stale,
        notice: preview.notice,
        start: preview.start,
        outcome: preview.outcome,
        witness: preview
            .witness
            .map(|(trace, message)| Witness { trace: firings(&document, &trace), message }),
    })
}

/// The SVG of the process of the firings.
pub(crate) fn process(revision: &Revision, params: Params) -> Result<String> {
    let (document, analysis) = subject(revision)?;
    let Preview { net, trace, .. } =
        document.preview(analysis.as_ref(), &game(params.fired, params.finding));
    let process = match trace.len() <= CONDITION_LIMIT as u64 {
        true => Process::of(&net, &trace.firings().collect::<Vec<_>>()),
        false => Err(Error::TooLarge),
    };
    let cannot = |cause: String| refusal(format!("The process cannot be drawn: {cause}."));
    let scene =
        document.process_scene(&process.map_err(|error| cannot(document.say_error(&error)))?);
    Ok(scene.to_svg(&Layout::new(&scene, None).map_err(|cause| cannot(cause.to_string()))?))
}

/// The runs as plain text.
pub(crate) fn runs(revision: &Revision, cancel: Cancel) -> Result<String> {
    const MOST_RUNS: usize = 100;
    let document = revision.document();
    let net = document
        .net()
        .ok_or_else(|| refusal("The text has errors, so it has no runs yet.".into()))?;
    let options = revision.options().with_cancel(cancel);
    let runs =
        pnet_runs::maximal_runs(net, Scope::new(Scope::default().depth, MOST_RUNS), &options);
    let runs = runs.map_err(|error| refusal(document.say_error(&error)))?;
    let brief = options.with_budget(Duration::from_millis(500));
    let theorem = revision
        .analysis()
        .map_or(RunCount::Unknown, |analysis| pnet_runs::run_count(&analysis, &brief));
    Ok(document.describe_runs(&runs, theorem).to_plain())
}
