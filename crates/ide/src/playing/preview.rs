//! The live picture of a net, and the token game on it.

use std::collections::{BTreeSet, VecDeque};

use pnet_analysis::Analysis;
use pnet_net::{FindingKind, Net, Replay, Trace, TransitionId, Witness};
use pnet_picture::Scene;

use crate::phrasing::rich_text::plain;
use crate::{Document, Node};

/// Past this many nodes and arcs, only a neighbourhood is shown.
const WHOLE_UP_TO: usize = 900;
const NEIGHBOURHOOD: usize = 150;

/// What the user has done in the picture.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Game {
    /// The names of the transitions that were fired, each with its number of firings in a row.
    pub fired: Vec<(String, u64)>,
    /// The node whose neighbourhood a large net shows.
    pub focus: Option<Node>,
    /// The finding whose witness is being played, by the name of its place.
    pub finding: Option<(FindingKind, String)>,
}

/// What to show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preview {
    /// The picture, with its nodes numbered like `nodes`.
    pub scene: Scene,
    /// The nodes that are shown.
    pub nodes: Vec<Node>,
    /// The transitions among them that can fire.
    pub enabled: Vec<TransitionId>,
    /// How many entries of [`Game::fired`] this net can fire. The rest are ignored.
    pub played: usize,
    /// Those firings.
    pub trace: Trace,
    /// Says that only a part of the net is shown.
    pub notice: Option<String>,
    /// The finding's witness, if it still has one, and what it shows.
    pub witness: Option<(Trace, String)>,
}

impl Document {
    /// The node that the name at an offset stands for, or else the transition around it.
    /// Of a loop's instances it is `preferred`, if that is one, and otherwise the first.
    pub fn node_at(&self, offset: usize, preferred: Option<Node>) -> Option<Node> {
        let named = self.occurrence_at(offset).map(|name| self.instances(name.whole));
        let around = || match &self.item_at(pnet_source::Span::at(offset))?.kind {
            pnet_syntax::ast::ItemKind::Transition(transition) => {
                Some(self.instances(transition.name.as_ref()?.span))
            }
            _ => None,
        };
        let nodes = named.filter(|nodes| !nodes.is_empty()).or_else(around)?;
        preferred.filter(|node| nodes.contains(node)).or(nodes.first().copied())
    }

    /// Plays the game on the net. The analysis, which must be of this net, adds the findings.
    pub fn preview(&self, analysis: Option<&Analysis>, game: &Game) -> Preview {
        let net = self.partial_net();
        let (mut marking, mut trace, mut played) = (Replay::new(net), Trace::new(), 0);
        while let Some((name, times)) = game.fired.get(played)
            && let Some(transition) = net.find_transition(name)
            && marking.fire(transition, *times).is_ok()
        {
            trace.push(transition, *times);
            played += 1;
        }
        let witness = analysis.zip(game.finding.as_ref());
        let witness = witness.and_then(|(analysis, (kind, place))| {
            analysis.answer(net.find_place(place)?, *kind).witness()
        });
        let ended = witness.filter(|witness| *witness.trace() == trace);

        let last_fired = trace.stretches().last().map(|stretch| Node::from(stretch.0));
        let focus =
            ended.map(|witness| witness.place().into()).or(witness.and(last_fired)).or(game.focus);
        let (nodes, notice) = self.shown_nodes(focus, ended);
        let mut scene = self.scene_of(&nodes, &marking);
        let mut enabled = Vec::new();
        for (&node, drawn) in nodes.iter().zip(scene.nodes_mut()) {
            match node {
                Node::Transition(transition) if net.enables(&marking, transition) => {
                    drawn.classes.push("enabled");
                    enabled.push(transition);
                }
                Node::Transition(_) => {}
                Node::Place(place) => {
                    let is_found = |kind| {
                        analysis.is_some_and(|known| known.answer(place, kind).witness().is_some())
                    };
                    drawn.classes.extend(
                        FindingKind::ALL
                            .into_iter()
                            .filter(|&kind| is_found(kind))
                            .map(crate::phrasing::wording::noun),
                    );
                }
            }
            drawn.note = ended.and_then(|witness| note(net, witness, node));
            drawn.classes.extend(drawn.note.as_ref().map(|_| "competing"));
        }
        let witness =
            witness.map(|witness| (witness.trace().clone(), plain(&self.say_finding(witness))));
        Preview { scene, nodes, enabled, played, trace, notice, witness }
    }

    fn shown_nodes(
        &self,
        focus: Option<Node>,
        witness: Option<&Witness>,
    ) -> (Vec<Node>, Option<String>) {
        let net = self.partial_net();
        let total = net.place_count() + net.transition_count();
        let marked = || {
            net.places().find(|place| net.initial().as_slice()[place.index()] > 0).map(Node::from)
        };
        let centre = focus.or_else(marked).or_else(|| self.nodes().next());
        let Some(centre) = centre.filter(|_| total + net.arc_count() > WHOLE_UP_TO) else {
            return (self.nodes().collect(), None);
        };
        let members = witness
            .into_iter()
            .flat_map(|witness| witness.step().members())
            .map(|member| member.0.into());
        let mut queue: VecDeque<_> = std::iter::once(centre).chain(members).collect();
        let (mut shown, mut size) = (BTreeSet::new(), 0);
        while let Some(node) = queue.pop_front().filter(|_| size < NEIGHBOURHOOD) {
            if shown.insert(node) {
                let neighbours = neighbours(net, node);
                size += 1 + neighbours.iter().filter(|&other| shown.contains(other)).count();
                queue.extend(neighbours);
            }
        }
        let notice = format!(
            "Showing {} of {total} nodes, around {}. Select another node to move there.",
            shown.len(),
            self.say(centre)
        );
        (shown.into_iter().collect(), Some(plain(&notice)))
    }
}

fn neighbours(net: &Net, node: Node) -> Vec<Node> {
    match node {
        Node::Place(p) => {
            net.consumers(p).iter().chain(net.producers(p)).map(|arc| arc.0.into()).collect()
        }
        Node::Transition(t) => {
            net.pre(t).iter().chain(net.post(t)).map(|arc| arc.0.into()).collect()
        }
    }
}

fn note(net: &Net, witness: &Witness, node: Node) -> Option<String> {
    match node {
        Node::Place(place) => (place == witness.place())
            .then(|| format!("has {} of {}", witness.held(), witness.needed())),
        Node::Transition(transition) => {
            match (witness.step().times(transition), net.takes(transition, witness.place())) {
                (0, _) => None,
                (1, weight) => Some(format!("needs {weight}")),
                (times, weight) => Some(format!("needs {times} × {weight}")),
            }
        }
    }
}
