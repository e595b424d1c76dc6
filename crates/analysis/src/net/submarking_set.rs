use pnet_net::{PlaceId, Tokens};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Need;

/// The children of one node for one place, by tokens.
type Branches = SmallVec<[(Tokens, u32); 1]>;

/// Numbered demands, in a trie that finds one that a given demand covers.
pub(crate) struct SubmarkingSet {
    branches: FxHashMap<(u32, PlaceId), Branches>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    number: Option<u32>,
    /// One bit for each branch's place, modulo 64, which saves most lookups.
    places: u64,
}

fn bit(place: PlaceId) -> u64 {
    1 << (place.index() % 64)
}

impl SubmarkingSet {
    pub(crate) fn new() -> Self {
        Self { branches: FxHashMap::default(), nodes: vec![Node::default()] }
    }

    /// With no number, removes the demand.
    pub(crate) fn set(&mut self, demand: &[Need], number: Option<u32>) {
        let mut node = 0;
        for &(place, tokens) in demand {
            self.nodes[node as usize].places |= bit(place);
            let branches = self.branches.entry((node, place)).or_default();
            let known = branches.iter().find(|branch| branch.0 == tokens).map(|branch| branch.1);
            node = known.unwrap_or_else(|| {
                branches.push((tokens, self.nodes.len() as u32));
                self.nodes.push(Node::default());
                self.nodes.len() as u32 - 1
            });
        }
        self.nodes[node as usize].number = number;
    }

    /// A member that asks no more than `demand` of any place. Adds its steps to `work`.
    pub(crate) fn covered_by(&self, demand: &[Need], work: &mut usize) -> Option<u32> {
        let mut pending: SmallVec<[(u32, usize); 16]> = smallvec::smallvec![(0, 0)];
        while let Some((at, from)) = pending.pop() {
            let node = self.nodes[at as usize];
            if node.number.is_some() {
                return node.number;
            }
            *work += 4 + demand.len() - from;
            for (index, &(place, tokens)) in demand.iter().enumerate().skip(from) {
                if node.places & bit(place) != 0
                    && let Some(branches) = self.branches.get(&(at, place))
                {
                    *work += 4 + branches.len();
                    let fitting = branches.iter().filter(|branch| branch.0 <= tokens);
                    pending.extend(fitting.map(|branch| (branch.1, index + 1)));
                }
            }
        }
        None
    }

    pub(crate) fn bytes(&self) -> usize {
        80 * self.nodes.len()
    }
}
