//! `pnet/process`, `pnet/graph` and `pnet/figure`: the other pictures of a game, and their export.

use std::sync::Mutex;
use std::time::Duration;

use pnet_ide::{GraphNode, MarkingGraph, Preview};
use pnet_picture::{Layout, Scene};
use pnet_runs::{CONDITION_LIMIT, Error, Process};
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;

use super::game::{Firing, Params, Table, firings, lay_out};
use super::navigation::refusal;
use crate::revision::Revision;

#[derive(Deserialize)]
pub(crate) struct FigureParams {
    #[serde(flatten)]
    pub(crate) game: Params,
    view: View,
    format: Format,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum View {
    Net,
    Process,
    Graph,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    Svg,
    Tikz,
}

#[derive(Serialize)]
pub(crate) struct Graph {
    svg: String,
    /// Numbered like their elements.
    markings: Vec<Marking>,
    notice: Option<String>,
}

#[derive(Serialize)]
struct Marking {
    label: String,
    /// What puts the game there, if that is known.
    fired: Option<Vec<Firing>>,
}

fn process_of(table: &Table) -> Result<(Scene, Layout)> {
    let Preview { net, trace, .. } = table.preview();
    let process = match trace.len() <= CONDITION_LIMIT as u64 {
        true => Process::of(&net, &trace.firings().collect::<Vec<_>>()),
        false => Err(Error::TooLarge),
    };
    let cannot = |error| {
        refusal(format!("The process cannot be drawn: {}.", table.document.say_error(&error)))
    };
    let scene = table.document.process_scene(&process.map_err(cannot)?);
    let layout = lay_out(&scene, &Mutex::default(), "process")?;
    Ok((scene, layout))
}

fn graph_of(revision: &Revision, table: &Table) -> Result<(MarkingGraph, Layout)> {
    let options = revision.options().with_budget(Duration::from_secs(2));
    let graph = table.document.game_graph(table.analysis.as_ref(), &table.game, &options);
    let layout = lay_out(&graph.scene, &revision.lasting.graph_layout, "graph")?;
    Ok((graph, layout))
}

/// The SVG of the process of the firings.
pub(crate) fn process(revision: &Revision, params: Params) -> Result<String> {
    process_of(&Table::new(revision, params)?).map(|(scene, layout)| scene.to_svg(&layout))
}

pub(crate) fn graph(revision: &Revision, params: Params) -> Result<Graph> {
    let table = Table::new(revision, params)?;
    let (MarkingGraph { scene, nodes, notice, .. }, layout) = graph_of(revision, &table)?;
    let marking = |GraphNode { label, firings: way, .. }| Marking {
        label,
        fired: way.map(|way| firings(&table.document, &way)),
    };
    Ok(Graph {
        svg: scene.to_svg(&layout),
        markings: nodes.into_iter().map(marking).collect(),
        notice,
    })
}

/// A picture as it stands, for a file.
pub(crate) fn figure(revision: &Revision, params: FigureParams) -> Result<String> {
    let table = Table::new(revision, params.game)?;
    let (scene, layout) = match params.view {
        View::Net => {
            let scene = table.document.figure(table.analysis.as_ref(), &table.game);
            let layout = lay_out(&scene, &revision.lasting.layout, "net")?;
            (scene, layout)
        }
        View::Process => process_of(&table)?,
        View::Graph => {
            let (graph, layout) = graph_of(revision, &table)?;
            (graph.into_figure(), layout)
        }
    };
    Ok(match params.format {
        Format::Svg => scene.to_svg(&layout),
        Format::Tikz => scene.to_tikz(&layout),
    })
}
