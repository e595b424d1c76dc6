use fixedbitset::FixedBitSet;
use pnet_net::PlaceId;

use crate::net::{FlatNet, Need, Submarking};

/// Which places may be marked, and which two at once. A place is paired with itself if it may hold
/// two tokens.
#[derive(Clone)]
pub(crate) struct ConcurrencyRelation {
    pub(crate) markable: FixedBitSet,
    pub(crate) rows: Vec<FixedBitSet>,
}

impl ConcurrencyRelation {
    /// The pairs of the initial marking.
    pub(crate) fn initial(flat: &FlatNet) -> Self {
        let tokens = flat.initial();
        let mut markable = FixedBitSet::with_capacity(tokens.len());
        markable.extend((0..tokens.len()).filter(|&place| tokens[place] > 0));
        let row = |(place, &held): (usize, &u64)| {
            let mut row =
                if held > 0 { markable.clone() } else { FixedBitSet::with_capacity(tokens.len()) };
            row.set(place, held > 1);
            row
        };
        Self { rows: tokens.iter().enumerate().map(row).collect(), markable }
    }

    /// The part of a demand that the relation does not allow.
    pub(crate) fn objection(&self, demand: &[Need]) -> Option<Submarking> {
        let pair =
            |first: PlaceId, second: PlaceId| [(first, 1), (second, 1)].into_iter().collect();
        if let Some(need) = demand.iter().find(|need| !self.markable[need.0.index()]) {
            return Some(pair(need.0, need.0));
        }
        for (at, &(place, tokens)) in demand.iter().enumerate() {
            let row = &self.rows[place.index()];
            if tokens > 1 && !row[place.index()] {
                return Some([(place, 2)].into_iter().collect());
            }
            if let Some(other) = demand[..at].iter().find(|other| !row[other.0.index()]) {
                return Some(pair(other.0, place));
            }
        }
        None
    }
}
