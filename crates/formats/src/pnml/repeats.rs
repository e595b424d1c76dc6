//! Finds the arcs that are written twice, id included.

use std::hash::BuildHasher;

use pnet_net::{PlaceId, TransitionId};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::draft::Flow;

type Ends = (PlaceId, TransitionId, Flow);

/// A table of all arcs would slow every large file down, so a sieve clears most ids first.
pub(super) struct Repeats<'t> {
    /// A bit for each hash that several ids have.
    suspects: Vec<u64>,
    first: FxHashMap<(&'t str, Ends), usize>,
}

fn slot(bits: &[u64], id: &str) -> (usize, u64) {
    let hash = FxBuildHasher.hash_one(id) as usize;
    ((hash >> 6) & (bits.len() - 1), 1 << (hash & 63))
}

impl<'t> Repeats<'t> {
    pub(super) fn among(ids: impl ExactSizeIterator<Item = &'t str>) -> Self {
        let mut seen = vec![0; (ids.len() / 2).next_power_of_two()];
        let mut suspects = seen.clone();
        for id in ids {
            let (word, bit) = slot(&seen, id);
            suspects[word] |= seen[word] & bit;
            seen[word] |= bit;
        }
        Self { suspects, first: FxHashMap::default() }
    }

    /// The index of an earlier arc with this id and these ends. The id alone does not tell, as
    /// some tools give all arcs the same.
    pub(super) fn earlier(&mut self, index: usize, id: &'t str, ends: Ends) -> Option<usize> {
        let (word, bit) = slot(&self.suspects, id);
        let is_suspect = self.suspects[word] & bit != 0 && !id.is_empty();
        is_suspect.then(|| *self.first.entry((id, ends)).or_insert(index)).filter(|&at| at != index)
    }
}
