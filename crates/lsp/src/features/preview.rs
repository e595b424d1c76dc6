//! `pnet/preview`: the net in the game's marking.

use pnet_ide::{InstanceBox, Node};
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
}

pub(crate) fn picture(revision: &Revision, params: Params) -> Result<Picture> {
    const SKETCH: &str =
        "The faint places are not declared yet. A quick fix on any of their errors declares them.";
    let table = Table::new(revision, params)?;
    let (document, preview) = (&table.document, table.preview());
    let svg = preview.scene.to_svg(&lay_out(&preview.scene, &revision.lasting.layout, "net")?);
    let range = |span| (table.source == Source::Current).then(|| revision.text.range(span));
    let drawn = |&node: &Node| Drawn {
        name: document.name(node).to_owned(),
        kind: if matches!(node, Node::Place(_)) { "place" } else { "transition" },
        enabled: matches!(node, Node::Transition(transition) if preview.enabled.contains(&transition)),
        range: range(document.span(node)),
    };
    let instance = |InstanceBox { name, is_folded, span, .. }| Instance {
        name,
        folded: is_folded,
        range: range(span),
    };
    Ok(Picture {
        svg,
        instances: preview.boxes.into_iter().map(instance).collect(),
        nodes: preview.nodes.iter().map(drawn).collect(),
        selected: table.game.focus.map(|node| document.name(node).to_owned()),
        played: preview.played,
        stale: table.source == Source::Stale,
        pinned: !document.unpin_all().is_empty(),
        notice: preview.notice.or((table.source == Source::Sketch).then(|| SKETCH.into())),
        start: preview.start,
        outcome: preview.outcome.filter(|_| !preview.nodes.is_empty()),
        witness: preview
            .witness
            .map(|(trace, message)| Witness { trace: firings(document, &trace), message }),
    })
}
