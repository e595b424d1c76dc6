use std::collections::BTreeMap;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::{Marking, PlaceId, Tokens, TransitionId};

type PlaceArcs = Vec<(PlaceId, Tokens)>;
type TransitionArcs = Vec<(TransitionId, Tokens)>;
/// Each added place, with the place whose free room it holds.
type Rooms = BTreeMap<PlaceId, PlaceId>;

/// A place/transition net with its initial marking.
///
/// Every list of arcs is sorted by node, names a node once and has no zero weight.
#[derive(Clone, Debug, Default)]
pub struct Net {
    place_names: Vec<String>,
    transition_names: Vec<String>,
    initial: Marking,
    pre: Vec<PlaceArcs>,
    post: Vec<PlaceArcs>,
    consumers: Vec<TransitionArcs>,
    producers: Vec<TransitionArcs>,
    pub(crate) rooms: Rooms,
    place_index: OnceLock<FxHashMap<String, usize>>,
    transition_index: OnceLock<FxHashMap<String, usize>>,
}

impl Net {
    /// The number of places.
    pub fn place_count(&self) -> usize {
        self.place_names.len()
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        self.transition_names.len()
    }

    /// The number of distinct (source, target) pairs.
    pub fn arc_count(&self) -> usize {
        self.pre.iter().chain(&self.post).map(Vec::len).sum()
    }

    /// The places, in the order of declaration.
    pub fn places(&self) -> impl DoubleEndedIterator<Item = PlaceId> + ExactSizeIterator + use<> {
        (0..self.place_count()).map(PlaceId::new)
    }

    /// The transitions, in the order of declaration.
    pub fn transitions(
        &self,
    ) -> impl DoubleEndedIterator<Item = TransitionId> + ExactSizeIterator + use<> {
        (0..self.transition_count()).map(TransitionId::new)
    }

    /// The name that reports use for a place.
    pub fn place_name(&self, place: PlaceId) -> &str {
        &self.place_names[place.index()]
    }

    /// The name that reports use for a transition.
    pub fn transition_name(&self, transition: TransitionId) -> &str {
        &self.transition_names[transition.index()]
    }

    /// The first place of this name.
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        let index = self.place_index.get_or_init(|| index_names(&self.place_names));
        index.get(name).copied().map(PlaceId::new)
    }

    /// The first transition of this name.
    pub fn find_transition(&self, name: &str) -> Option<TransitionId> {
        let index = self.transition_index.get_or_init(|| index_names(&self.transition_names));
        index.get(name).copied().map(TransitionId::new)
    }

    /// The initial marking.
    #[inline]
    pub fn initial(&self) -> &Marking {
        &self.initial
    }

    /// What a transition takes.
    #[inline]
    pub fn pre(&self, transition: TransitionId) -> &[(PlaceId, Tokens)] {
        &self.pre[transition.index()]
    }

    /// What a transition gives.
    #[inline]
    pub fn post(&self, transition: TransitionId) -> &[(PlaceId, Tokens)] {
        &self.post[transition.index()]
    }

    /// The transitions that take from a place, with how much each takes.
    #[inline]
    pub fn consumers(&self, place: PlaceId) -> &[(TransitionId, Tokens)] {
        &self.consumers[place.index()]
    }

    /// The transitions that give to a place, with how much each gives.
    #[inline]
    pub fn producers(&self, place: PlaceId) -> &[(TransitionId, Tokens)] {
        &self.producers[place.index()]
    }

    /// The weight of the arc from `place` to `transition`, or 0.
    #[inline]
    pub fn takes(&self, transition: TransitionId, place: PlaceId) -> Tokens {
        weight_of(self.pre(transition), place)
    }

    /// The weight of the arc from `transition` to `place`, or 0.
    #[inline]
    pub fn gives(&self, transition: TransitionId, place: PlaceId) -> Tokens {
        weight_of(self.post(transition), place)
    }
}

impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.initial == other.initial
            && self.pre == other.pre
            && self.post == other.post
            && self.rooms == other.rooms
            && self.place_names == other.place_names
            && self.transition_names == other.transition_names
    }
}

impl Eq for Net {}

fn index_names(names: &[String]) -> FxHashMap<String, usize> {
    names.iter().enumerate().rev().map(|(index, name)| (name.clone(), index)).collect()
}

#[inline]
fn weight_of(arcs: &[(PlaceId, Tokens)], place: PlaceId) -> Tokens {
    arcs.binary_search_by_key(&place, |arc| arc.0).map_or(0, |at| arcs[at].1)
}

/// Parallel arcs add up to more than a weight can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the weights of parallel arcs add up to more than 2^64 - 1")]
#[non_exhaustive]
pub struct WeightOverflow;

/// Collects the nodes and arcs of a [`Net`]. Keeping names distinct is the caller's job.
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    place_names: Vec<String>,
    transition_names: Vec<String>,
    initial: Vec<Tokens>,
    pre: Vec<Side>,
    post: Vec<Side>,
    pub(crate) rooms: Rooms,
}

impl NetBuilder {
    /// A builder with no nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a place with its initial tokens.
    pub fn place(&mut self, name: impl Into<String>, tokens: Tokens) -> PlaceId {
        self.place_names.push(name.into());
        self.initial.push(tokens);
        PlaceId::new(self.initial.len() - 1)
    }

    /// Replaces the initial tokens of a place.
    pub fn set_tokens(&mut self, place: PlaceId, tokens: Tokens) {
        self.initial[place.index()] = tokens;
    }

    /// Adds a transition with no arcs.
    pub fn transition(&mut self, name: impl Into<String>) -> TransitionId {
        self.transition_names.push(name.into());
        self.pre.push(Side::default());
        self.post.push(Side::default());
        TransitionId::new(self.pre.len() - 1)
    }

    /// Adds `weight` to the arc from `place` to `transition`.
    pub fn consume(
        &mut self,
        place: PlaceId,
        transition: TransitionId,
        weight: Tokens,
    ) -> Result<(), WeightOverflow> {
        self.pre[transition.index()].add(place, weight)
    }

    /// Adds `weight` to the arc from `transition` to `place`.
    pub fn produce(
        &mut self,
        transition: TransitionId,
        place: PlaceId,
        weight: Tokens,
    ) -> Result<(), WeightOverflow> {
        self.post[transition.index()].add(place, weight)
    }

    /// The finished net.
    pub fn build(self) -> Net {
        let places = self.initial.len();
        let pre: Vec<_> = self.pre.into_iter().map(Side::into_arcs).collect();
        let post: Vec<_> = self.post.into_iter().map(Side::into_arcs).collect();
        Net {
            consumers: by_place(&pre, places),
            producers: by_place(&post, places),
            place_names: self.place_names,
            transition_names: self.transition_names,
            initial: self.initial.into(),
            pre,
            post,
            rooms: self.rooms,
            ..Net::default()
        }
    }
}

/// Starts from an existing net, whose nodes keep their ids.
impl From<&Net> for NetBuilder {
    fn from(net: &Net) -> Self {
        let sides = |lists: &[PlaceArcs]| lists.iter().map(|arcs| Side::of(arcs)).collect();
        Self {
            place_names: net.place_names.clone(),
            transition_names: net.transition_names.clone(),
            initial: net.initial.as_slice().to_vec(),
            pre: sides(&net.pre),
            post: sides(&net.post),
            rooms: net.rooms.clone(),
        }
    }
}

fn by_place(lists: &[PlaceArcs], places: usize) -> Vec<TransitionArcs> {
    let mut lengths = vec![0; places];
    lists.iter().flatten().for_each(|arc| lengths[arc.0.index()] += 1);
    let mut arcs: Vec<TransitionArcs> = lengths.into_iter().map(Vec::with_capacity).collect();
    for (transition, list) in lists.iter().enumerate() {
        for &(place, weight) in list {
            arcs[place.index()].push((TransitionId::new(transition), weight));
        }
    }
    arcs
}

/// One side of a transition under construction. A wide one is hashed, to keep adding linear.
#[derive(Clone, Debug)]
enum Side {
    Narrow(PlaceArcs),
    Wide(FxHashMap<PlaceId, Tokens>),
}

impl Default for Side {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl Side {
    const WIDE_FROM: usize = 32;

    fn of(arcs: &[(PlaceId, Tokens)]) -> Self {
        Self::Narrow(arcs.to_vec())
    }

    fn add(&mut self, place: PlaceId, weight: Tokens) -> Result<(), WeightOverflow> {
        if weight == 0 {
            return Ok(());
        }
        if let Self::Narrow(arcs) = self
            && arcs.len() >= Self::WIDE_FROM
        {
            *self = Self::Wide(arcs.iter().copied().collect());
        }
        let total = match self {
            Self::Wide(arcs) => arcs.entry(place).or_default(),
            Self::Narrow(arcs) => {
                let at = arcs.iter().position(|arc| arc.0 == place).unwrap_or_else(|| {
                    arcs.push((place, 0));
                    arcs.len() - 1
                });
                &mut arcs[at].1
            }
        };
        *total = total.checked_add(weight).ok_or(WeightOverflow)?;
        Ok(())
    }

    fn into_arcs(self) -> PlaceArcs {
        let mut arcs = match self {
            Self::Narrow(arcs) => arcs,
            Self::Wide(arcs) => arcs.into_iter().collect(),
        };
        arcs.sort_unstable();
        arcs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parallel_arcs_add_up_on_narrow_and_wide_sides() {
        for width in [3, 100] {
            let mut builder = NetBuilder::new();
            let places: Vec<_> = (0..width).map(|i| builder.place(format!("p{i}"), 0)).collect();
            let t = builder.transition("t");
            for &place in places.iter().rev().chain(&places) {
                builder.consume(place, t, 2).unwrap();
                builder.produce(t, place, 0).unwrap();
            }
            assert_eq!(builder.consume(places[0], t, Tokens::MAX), Err(WeightOverflow));
            let net = builder.build();
            assert_eq!(net.pre(t), places.iter().map(|&p| (p, 4)).collect::<Vec<_>>());
            assert_eq!(net.arc_count(), width);
            assert_eq!(net.consumers(places[1]), [(t, 4)]);
            assert_eq!(net.find_place("p2"), Some(places[2]));
            assert_eq!(NetBuilder::from(&net).build(), net);
        }
    }
}
