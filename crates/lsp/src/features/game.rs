//! The token game as a request describes it. The client keeps the game, and the server its rules.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use pnet_analysis::Analysis;
use pnet_ide::{Document, Game, Preview};
use pnet_net::Trace;
use pnet_picture::{Layout, Scene};
use pnet_source::Severity;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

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
pub(super) struct Firing {
    transition: String,
    times: u64,
}

pub(super) fn firings(document: &Document, trace: &Trace) -> Vec<Firing> {
    let firing = |&(t, times): &(_, u64)| Firing { transition: document.name(t).to_owned(), times };
    trace.stretches().iter().map(firing).collect()
}

/// Which text the game is played on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Current,
    /// The current one, with its missing places declared.
    Sketch,
    /// The last that could be drawn.
    Stale,
}

pub(super) struct Table {
    pub(super) document: Arc<Document>,
    pub(super) analysis: Option<Analysis>,
    pub(super) source: Source,
    pub(super) game: Game,
}

impl Table {
    pub(super) fn new(revision: &Revision, params: Params) -> Result<Self> {
        let (document, analysis, source) = subject(revision)?;
        let mut game = Game::default();
        game.scenario = params.finding.and_then(Finding::resolve);
        game.fired =
            params.fired.into_iter().map(|firing| (firing.transition, firing.times)).collect();
        game.folds = params.folds.into_iter().collect();
        let selected = params.selected.and_then(|name| document.find(&name).ok());
        let cursor = params
            .cursor
            .filter(|_| source == Source::Current)
            .map(|cursor| revision.text.offset(cursor));
        game.focus = cursor.and_then(|offset| document.node_at(offset, selected)).or(selected);
        Ok(Self { document, analysis, source, game })
    }

    pub(super) fn preview(&self) -> Preview {
        self.document.preview(self.analysis.as_ref(), &self.game)
    }
}

fn subject(revision: &Revision) -> Result<(Arc<Document>, Option<Analysis>, Source)> {
    if revision.document().net().is_some() {
        return Ok((revision.document().clone(), revision.analysis(), Source::Current));
    } else if let Some(sketch) = revision.sketch() {
        *lock(&revision.lasting.sketch) = Some(sketch.clone());
        return Ok((sketch.clone(), None, Source::Sketch));
    }
    let sketch = lock(&revision.lasting.sketch).clone().map(|sketch| (sketch, None, Source::Stale));
    let valid =
        || revision.last_valid().map(|known| (known.document, Some(known.analysis), Source::Stale));
    sketch.or_else(valid).ok_or_else(|| refusal(why_no_net(revision)))
}

fn why_no_net(revision: &Revision) -> String {
    let problems = revision.document().reading_problems();
    let first = problems.iter().find(|problem| problem.severity == Severity::Error);
    let cause = first.map(|error| {
        let line = revision.text.range(error.span).start.line + 1;
        format!(" Line {line}: {}.", error.message)
    });
    format!("The text has errors, so there is no net yet.{}", cause.unwrap_or_default())
}

/// `cache` keeps the layout, so that the next of a like scene costs little.
pub(super) fn lay_out(scene: &Scene, cache: &Mutex<Option<Layout>>, what: &str) -> Result<Layout> {
    let earlier = lock(cache).clone();
    let layout = Layout::of(scene, earlier.as_ref())
        .map_err(|cause| refusal(format!("The {what} cannot be drawn: {cause}.")))?;
    *lock(cache) = Some(layout.clone());
    Ok(layout)
}
