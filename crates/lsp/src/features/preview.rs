//! `pnet/preview`: the net in the game's marking.

use std::collections::BTreeMap;

use pnet_ide::{InstanceBox, Node, TraceStep};
use serde::Serialize;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Range;

use super::game::{Firing, Params, Source, Table, firings, lay_out};
use crate::revision::Revision;

#[derive(Serialize)]
pub(crate) struct Picture {
    svg: String,
    nodes: Vec<Drawn>,
    /// Their elements are numbered on from those of the nodes.
    instances: Vec<Instance>,
    /// What people call the transitions that are shown or have fired, where that is not their name.
    labels: BTreeMap<String, String>,
    selected: Option<String>,
    played: usize,
    /// The text has errors, and this is the last net that had none.
    stale: bool,
    /// The text has an `@at`.
    pinned: bool,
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
    /// What the picture calls it, where that is not its name.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    kind: &'static str,
    enabled: bool,
    /// None while the text has errors.
    range: Option<Range>,
}

#[derive(Serialize)]
struct Instance {
    name: String,
    folded: bool,
    /// None while the text has errors.
    range: Option<Range>,
}

#[derive(Serialize)]
struct Witness {
    trace: Vec<Firing>,
    message: String,
    /// One for each firing of `trace`, or for more than four of one transition in a row.
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    number: String,
    firing: String,
    changes: String,
}

pub(crate) fn picture(revision: &Revision, params: Params) -> Result<Picture> {
    const SKETCH: &str =
        "The faint places are not declared yet. A quick fix on any of their errors declares them.";
    let table = Table::new(revision, params)?;
    let (document, preview) = (&table.document, table.preview());
    let svg = preview.scene.to_svg(&lay_out(&preview.scene, &revision.lasting.layout, "net")?);
    let range = |span| (table.source == Source::Current).then(|| revision.text.range(span));
    let label = |node: Node| {
        Some(document.label(node)).filter(|&label| label != document.name(node)).map(str::to_owned)
    };
    let steps = preview.witness.iter().map(|witness| &witness.0).chain([&preview.trace]);
    let labels = steps
        .flat_map(|trace| trace.stretches().iter().map(|stretch| Node::from(stretch.0)))
        .chain(preview.nodes.iter().copied().filter(|node| matches!(node, Node::Transition(_))))
        .filter_map(|node| Some((document.name(node).to_owned(), label(node)?)))
        .collect();
    let drawn = |&node: &Node| Drawn {
        name: document.name(node).to_owned(),
        label: label(node),
        kind: if matches!(node, Node::Place(_)) { "place" } else { "transition" },
        enabled: matches!(node, Node::Transition(transition) if preview.enabled.contains(&transition)),
        range: range(document.span(node)),
    };
    let instance = |InstanceBox { name, is_folded, span, .. }| Instance {
        name,
        folded: is_folded,
        range: range(span),
    };
    let step = |step: TraceStep| Step {
        changes: step.spell_changes(),
        number: step.number,
        firing: step.firing,
    };
    Ok(Picture {
        svg,
        labels,
        instances: preview.boxes.into_iter().map(instance).collect(),
        nodes: preview.nodes.iter().map(drawn).collect(),
        selected: table.game.focus.map(|node| document.name(node).to_owned()),
        played: preview.played,
        stale: table.source == Source::Stale,
        pinned: document.has_pins(),
        notice: preview.notice.or((table.source == Source::Sketch).then(|| SKETCH.into())),
        start: preview.start,
        outcome: preview.outcome.filter(|_| !preview.nodes.is_empty()),
        witness: preview.witness.map(|(trace, message)| Witness {
            trace: firings(document, &trace),
            message,
            steps: preview.steps.into_iter().map(step).collect(),
        }),
    })
}
