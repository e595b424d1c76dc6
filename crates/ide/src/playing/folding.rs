//! Which instances are drawn as one box, and which with all that they hold.

use std::collections::BTreeSet;

use pnet_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::neighbourhood::WHOLE_UP_TO;
use crate::{Document, Node};

/// An instance of more nodes than this starts folded, and in a net of more than that, each does.
const SMALL_INSTANCE: usize = 12;
const SMALL_NET: usize = 80;

/// An instance in the picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstanceBox {
    /// Its whole name.
    pub name: String,
    /// The name in its declaration.
    pub span: Span,
    /// Whether its nodes are left out.
    pub is_folded: bool,
    /// Its position in the source map.
    pub(crate) at: usize,
}

/// What is drawn: the nodes, and then the boxes, each before those within it.
#[derive(Default)]
pub(crate) struct View {
    pub(crate) nodes: Vec<Node>,
    pub(crate) boxes: Vec<InstanceBox>,
}

impl Document {
    fn box_of(&self, at: usize, is_folded: bool) -> InstanceBox {
        let instance = &self.map().instances[at];
        InstanceBox { name: instance.name.clone(), span: instance.span, is_folded, at }
    }

    /// These nodes, within the boxes of their instances.
    pub(crate) fn unfolded(&self, nodes: Vec<Node>) -> View {
        let around: BTreeSet<_> = nodes.iter().flat_map(|&node| self.owners(node)).collect();
        View { nodes, boxes: around.into_iter().map(|at| self.box_of(at, false)).collect() }
    }

    /// The whole net with some instances folded, unless it has none or is still too large.
    /// `chosen` has the user's word on instances by name, and `needed` are nodes to bring into view.
    pub(super) fn folded(
        &self,
        chosen: &[(String, bool)],
        needed: impl Iterator<Item = Node>,
    ) -> Option<View> {
        let instances = Some(&self.map().instances).filter(|all| !all.is_empty())?;
        let needed: FxHashSet<_> = needed.flat_map(|node| self.owners(node)).collect();
        let chosen: FxHashMap<_, _> =
            chosen.iter().map(|(name, is_folded)| (&**name, *is_folded)).collect();
        let (is_large, mut view) = (self.nodes().nth(SMALL_NET).is_some(), View::default());
        let mut hides = Vec::with_capacity(instances.len());
        for (at, instance) in instances.iter().enumerate() {
            let size = instance.places.len() + instance.transitions.len();
            let by_itself = (is_large || size > SMALL_INSTANCE) && !needed.contains(&at);
            let is_folded = size == 0 || chosen.get(&*instance.name).copied().unwrap_or(by_itself);
            let is_hidden = instance.parent.is_some_and(|parent| hides[parent]);
            hides.push(is_hidden || is_folded);
            view.boxes.extend(
                (!is_hidden && view.boxes.len() <= WHOLE_UP_TO).then(|| self.box_of(at, is_folded)),
            );
        }
        view.nodes.extend(
            self.nodes()
                .filter(|&node| self.owner(node).is_none_or(|at| !hides[at]))
                .take(WHOLE_UP_TO + 1),
        );
        let size = view.nodes.len() + view.boxes.len();
        (size <= WHOLE_UP_TO && size + self.arrows(&view).len() <= WHOLE_UP_TO).then_some(view)
    }

    /// The number of the folded box that stands for each node within one.
    pub(super) fn stand_ins(&self, view: &View) -> impl Iterator<Item = (Node, usize)> {
        let folded = (view.nodes.len()..).zip(&view.boxes).filter(|entry| entry.1.is_folded);
        folded.flat_map(|(number, folded)| {
            let instance = &self.map().instances[folded.at];
            let places = instance.places.clone().map(|at| pnet_net::PlaceId::new(at).into());
            let transitions =
                instance.transitions.clone().map(|at| pnet_net::TransitionId::new(at).into());
            places.chain(transitions).map(move |node: Node| (node, number))
        })
    }

    /// Each with the numbers of its ends, and its weight. Those of a folded box are joined, and have none.
    pub(super) fn arrows(&self, view: &View) -> Vec<(usize, usize, u64)> {
        let (net, mut arrows, mut seen) = (self.partial_net(), Vec::new(), FxHashSet::default());
        let drawn: Vec<_> =
            view.nodes.iter().copied().zip(0..).chain(self.stand_ins(view)).collect();
        let numbers: FxHashMap<_, _> = drawn.iter().copied().collect();
        for (node, number) in drawn {
            let Node::Transition(transition) = node else { continue };
            for (arcs, is_input) in [(net.pre(transition), true), (net.post(transition), false)] {
                for &(place, weight) in arcs {
                    let Some(&other) =
                        numbers.get(&Node::Place(place)).filter(|&&other| other != number)
                    else {
                        continue;
                    };
                    let (from, to) = if is_input { (other, number) } else { (number, other) };
                    if from.max(to) < view.nodes.len() {
                        arrows.push((from, to, weight));
                    } else if seen.insert((from, to)) {
                        arrows.push((from, to, 1));
                    }
                }
            }
        }
        arrows
    }
}
