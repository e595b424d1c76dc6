//! The graph of a net's markings, as a thing to draw and to click.

use std::collections::{BTreeMap, BTreeSet};

use pnet_analysis::{Analysis, Options};
use pnet_net::{PlaceId, Replay, Trace, TransitionId};
use pnet_picture::Scene;

use super::coverability::{Counts, Graph, OMEGA, State};
use crate::phrasing::wording::count;
use crate::{Document, Game};

/// The editor draws a graph whole up to this many markings and edges, and else that many markings.
const WHOLE: (usize, usize) = (48, 120);
const AROUND: usize = 14;
/// How many markings before the current one are among those.
const BACK: usize = 2;
/// A marking of more places than this does not fit its box.
const MOST_TERMS: usize = 8;

/// The reachability graph, or the coverability graph of an unbounded net, or a part of either.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MarkingGraph {
    /// The picture, with its nodes numbered like `nodes`.
    pub scene: Scene,
    /// The markings.
    pub nodes: Vec<GraphNode>,
    /// Whether no marking or edge is left out.
    pub is_whole: bool,
    /// What a reader must know: that it is a part, what ω means, and which places are left out.
    pub notice: Option<String>,
}

impl MarkingGraph {
    /// The picture for a file, which says so if it is a part.
    #[doc(hidden)]
    pub fn into_figure(mut self) -> Scene {
        self.scene.footnote =
            (!self.is_whole).then(|| "Only a part: more can fire at the dashed markings.".into());
        self.scene
    }
}

/// A marking in a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphNode {
    /// As a sum of places.
    pub label: String,
    /// In a game's graph, the firings that put the game there, or with ω, in a marking that it stands for.
    pub firings: Option<Trace>,
}

impl Document {
    /// The graph from the initial marking on, as far as `most` markings and the budget reach.
    pub fn marking_graph(&self, most: usize, options: &Options) -> MarkingGraph {
        let net = self.partial_net();
        let start = Counts::of(net, net.initial());
        let graph = Graph::explore(net, &self.finals(), vec![start.clone()], most, options);
        self.drawn(&graph, &start, "first")
    }

    /// The graph with the game's marking pointed out. Of a large one, it is the part around that.
    pub fn game_graph(
        &self,
        analysis: Option<&Analysis>,
        game: &Game,
        options: &Options,
    ) -> MarkingGraph {
        let before = self.preview(analysis, &Game { fired: Vec::new(), ..game.clone() });
        let (net, played) = (&*before.net, self.preview(analysis, game).played);
        let fired = game.fired[..played]
            .iter()
            .filter_map(|(name, times)| Some((net.find_transition(name)?, *times)));
        let fired: Vec<_> = fired.collect();
        let after = |firings: usize| {
            let mut marking = Replay::of(net, &before.trace).expect("the preview has played it");
            fired[..firings]
                .iter()
                .for_each(|&(t, times)| marking.fire(t, times).expect("the preview has played it"));
            marking.to_marking()
        };
        let (start, finals) = (Counts::of(net, &after(0)), self.finals());
        let whole = Graph::explore(net, &finals, vec![start.clone()], WHOLE.0, options);
        let is_small = whole.is_whole()
            && whole.0.iter().map(|state| state.edges.len()).sum::<usize>() <= WHOLE.1;
        let (graph, current, ways) = match whole.follow(0, &fired).filter(|_| is_small) {
            Some(current) => {
                let ways = whole.ways(net, 0, after(0));
                (whole, current, ways)
            }
            None => {
                let known = fired.len().saturating_sub(BACK)..=fired.len();
                let path: Vec<_> =
                    known.clone().map(|firings| Counts::of(net, &after(firings))).collect();
                let graph = Graph::explore(net, &finals, path.clone(), AROUND, options);
                let (mut current, mut ways) = (0, vec![None; graph.0.len()]);
                for (firings, counts) in known.zip(&path) {
                    current = graph.0.iter().position(|state| state.counts == *counts).unwrap_or(0);
                    keep_shortest(
                        &mut ways,
                        &fired[..firings],
                        graph.ways(net, current, after(firings)),
                    );
                }
                (graph, current, ways)
            }
        };
        let mut drawn = self.drawn(&graph, &start, "nearest");
        drawn.scene.nodes_mut()[current].classes.push("current");
        drawn.nodes.iter_mut().zip(ways).for_each(|(node, way)| node.firings = way);
        drawn
    }

    fn drawn(&self, graph: &Graph, start: &Counts, which: &str) -> MarkingGraph {
        let states = || graph.0.iter().map(|state| &state.counts.0);
        let is_crowded = graph.0.len() > 1 && states().any(|counts| counts.len() > MOST_TERMS);
        let is_constant = |&(place, count): &(&PlaceId, &u128)| {
            is_crowded && states().all(|other| other.get(place) == Some(count))
        };
        let constant: BTreeSet<_> =
            graph.0[0].counts.0.iter().filter(is_constant).map(|entry| *entry.0).collect();
        let (mut scene, mut nodes) = (Scene::default(), Vec::new());
        for (number, state) in graph.0.iter().enumerate() {
            let label = self.spell_counts(&state.counts, &constant);
            let mut node = pnet_picture::Node::state(format!("{number} {label}"), &label);
            let end = end_of(state);
            node.classes.extend(
                [(state.counts == *start).then_some("start"), state.is_cut.then_some("cut"), end]
                    .into_iter()
                    .flatten(),
            );
            node.note =
                end.map(|end| if end == "halt" { "nothing can fire" } else { end }.to_owned());
            scene.add(node);
            nodes.push(GraphNode { label, firings: None });
        }
        for (from, state) in graph.0.iter().enumerate() {
            let mut names = BTreeMap::<_, Vec<_>>::new();
            state
                .edges
                .iter()
                .for_each(|&(t, to)| names.entry(to).or_default().push(self.label(t)));
            names
                .into_iter()
                .for_each(|(to, names)| scene.connect_with(from, to, names.join(", ")));
        }
        let (is_whole, has_omega) =
            (graph.is_whole(), states().flat_map(BTreeMap::values).any(|&count| count == OMEGA));
        let notices = [
            (!is_whole).then(|| format!("Only a part is shown: the {which} {}. More can fire at the dashed ones.", count(nodes.len(), "marking"))),
            has_omega.then(|| "The net is unbounded. ω stands for as many tokens as you like. A deadlock with fewer tokens there may not be shown.".into()),
            (!constant.is_empty()).then(|| "“…” stands for the tokens that all these markings have.".into()),
        ];
        let notice = notices.into_iter().flatten().reduce(|all, next| format!("{all} {next}"));
        scene.is_ordered = true;
        scene.title = format!(
            "{} {} graph",
            if is_whole { "The" } else { "A part of the" },
            if has_omega { "coverability" } else { "reachability" }
        );
        MarkingGraph { scene, nodes, is_whole, notice }
    }

    fn spell_counts(&self, counts: &Counts, left_out: &BTreeSet<PlaceId>) -> String {
        let term = |(&place, &count): (&PlaceId, &u128)| match count {
            1 => self.spell(place),
            OMEGA => format!("ω*{}", self.spell(place)),
            _ => format!("{count}*{}", self.spell(place)),
        };
        let mut terms: Vec<_> =
            counts.0.iter().filter(|entry| !left_out.contains(entry.0)).map(term).collect();
        terms.extend((!left_out.is_empty()).then(|| "…".into()));
        if terms.is_empty() { "()".into() } else { terms.join(" + ") }
    }
}

/// With ω, a halt may be intended or not.
fn end_of(state: &State) -> Option<&'static str> {
    let is_dead = state.edges.is_empty() && !state.is_cut;
    match state.is_final {
        Some(true) => Some("final"),
        Some(false) => is_dead.then_some("deadlock"),
        None => is_dead.then_some("halt"),
    }
}

fn keep_shortest(
    ways: &mut [Option<Trace>],
    lead: &[(TransitionId, u64)],
    onward: Vec<Option<Trace>>,
) {
    for (way, onward) in ways.iter_mut().zip(onward) {
        let longer =
            onward.map(|onward| lead.iter().copied().chain(onward.unfold()).collect::<Trace>());
        *way = way.take().into_iter().chain(longer).min_by_key(Trace::len);
    }
}
