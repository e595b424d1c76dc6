//! The part of a large net that is drawn.

use std::collections::{BTreeSet, VecDeque};

use pnet_net::Net;

use crate::phrasing::rich_text::plain;
use crate::{Document, Node};

/// Past this many nodes and arcs, only a neighbourhood is shown.
pub(super) const WHOLE_UP_TO: usize = 900;
const NEIGHBOURHOOD: usize = 150;

impl Document {
    /// The nodes to draw, and a notice if they are not all. The first few of `noted` are among them.
    pub(super) fn shown_nodes(
        &self,
        focus: Option<Node>,
        noted: impl Iterator<Item = Node>,
    ) -> (Vec<Node>, Option<String>) {
        const MOST_NOTED: usize = 8;
        let net = self.partial_net();
        let total = net.place_count() + net.transition_count();
        let marked = || {
            net.places().find(|place| net.initial().as_slice()[place.index()] > 0).map(Node::from)
        };
        let centre = focus.or_else(marked).or_else(|| self.nodes().next());
        let Some(centre) = centre.filter(|_| total + net.arc_count() > WHOLE_UP_TO) else {
            return (self.nodes().collect(), None);
        };
        let mut queue: VecDeque<_> =
            std::iter::once(centre).chain(noted.take(MOST_NOTED)).collect();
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
