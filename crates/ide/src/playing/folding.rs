//! Which instances are drawn as one box, and which with all that they hold.

use std::collections::BTreeSet;

use pnet_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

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

    /// The whole net. An instance without nodes is a folded box.
    pub(super) fn whole_view(&self) -> View {
        self.view(|_, _| false, usize::MAX)
    }

    /// The whole net with some instances folded, unless it has none or still has more than `most`
    /// nodes and arcs. `chosen` has the user's word on instances by name, and `needed` are nodes to
    /// bring into view.
    pub(super) fn folded(
        &self,
        chosen: &[(String, bool)],
        needed: impl Iterator<Item = Node>,
        most: usize,
    ) -> Option<View> {
        let instances = Some(&self.map().instances).filter(|all| !all.is_empty())?;
        let needed: FxHashSet<_> = needed.flat_map(|node| self.owners(node)).collect();
        let chosen: FxHashMap<_, _> =
            chosen.iter().map(|(name, is_folded)| (&**name, *is_folded)).collect();
        let is_large = self.nodes().nth(SMALL_NET).is_some();
        let is_folded = |at: usize, size: usize| {
            let by_itself = (is_large || size > SMALL_INSTANCE) && !needed.contains(&at);
            chosen.get(&*instances[at].name).copied().unwrap_or(by_itself)
        };
        let view = self.view(is_folded, most + 1);
        let size = view.nodes.len() + view.boxes.len();
        (size <= most && size + self.arrows(&view).len() <= most).then_some(view)
    }

    /// Up to `most` nodes, and as many boxes. `is_folded` gets an instance's position and size.
    fn view(&self, is_folded: impl Fn(usize, usize) -> bool, most: usize) -> View {
        let (mut view, mut hides) = (View::default(), Vec::new());
        for (at, instance) in self.map().instances.iter().enumerate() {
            let size = instance.places.len() + instance.transitions.len();
            let is_folded = size == 0 || is_folded(at, size);
            let is_hidden = instance.parent.is_some_and(|parent| hides[parent]);
            hides.push(is_hidden || is_folded);
            view.boxes.extend(
                (!is_hidden && view.boxes.len() < most).then(|| self.box_of(at, is_folded)),
            );
        }
        let is_shown = |&node: &Node| self.owner(node).is_none_or(|at| !hides[at]);
        view.nodes.extend(self.nodes().filter(is_shown).take(most));
        view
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
