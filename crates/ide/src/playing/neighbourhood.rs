//! The part of a large net that is drawn.

use std::collections::{BTreeSet, VecDeque};

use pnet_net::Net;

use crate::phrasing::rich_text::plain;
use crate::{Document, Node};

/// Past this many nodes and arcs, only a neighbourhood is shown.
pub(super) const WHOLE_UP_TO: usize = 900;
const NEIGHBOURHOOD: usize = 150;

impl Document {
    /// How many nodes and arcs the net has.
    pub(super) fn size(&self) -> usize {
        let net = self.partial_net();
        net.place_count() + net.transition_count() + net.arc_count()
    }

    /// The nodes around some centres and the first few of `noted`, with words that say so.
    pub(super) fn neighbourhood(
        &self,
        mut centres: Vec<Node>,
        noted: impl Iterator<Item = Node>,
    ) -> (Vec<Node>, String) {
        const MOST_NOTED: usize = 8;
        let net = self.partial_net();
        centres.dedup();
        if centres.is_empty() {
            let marked = net.places().find(|place| net.initial().as_slice()[place.index()] > 0);
            centres.extend(marked.map(Node::from).or_else(|| self.nodes().next()));
        }
        let mut queue: VecDeque<_> =
            centres.iter().copied().chain(noted.take(MOST_NOTED)).collect();
        let (mut shown, mut size) = (BTreeSet::new(), 0);
        while let Some(node) = queue.pop_front().filter(|_| size < NEIGHBOURHOOD) {
            if shown.insert(node) {
                let neighbours = neighbours(net, node);
                size += 1 + neighbours.iter().filter(|&other| shown.contains(other)).count();
                queue.extend(neighbours);
            }
        }
        let total = net.place_count() + net.transition_count();
        let around =
            Vec::from_iter(centres.into_iter().map(|centre| self.say(centre))).join(" and ");
        let words = format!("Showing {} of {total} nodes, around {around}.", shown.len());
        (shown.into_iter().collect(), plain(&words))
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
