//! The answers that are numbers: bounds, and counts. What is known of them counts even if they stay open.

use num_bigint::BigUint;

use super::outcome::Outcome;
use super::{Board, lock};
use crate::answer::PlaceBound;
use crate::question::Kind;

pub(super) struct Measures {
    bounds: Vec<PlaceBound>,
    /// At least this many markings and edges.
    count: (BigUint, BigUint),
}

impl Measures {
    pub(super) fn new(places: usize) -> Self {
        Self { bounds: vec![PlaceBound::Unknown; places], count: (1_u8.into(), BigUint::ZERO) }
    }
}

impl Board {
    /// By the indices of their places.
    pub(crate) fn post_bounds(&self, bounds: impl Iterator<Item = (usize, PlaceBound)>) {
        let Some(id) = self.open_of(Kind::Maximise).next() else { return };
        let known = &mut lock(&self.measures).bounds;
        bounds.for_each(|(place, bound)| known[place] = bound);
        if !known.contains(&PlaceBound::Unknown) {
            self.close(id, Outcome::Measured);
        }
    }

    /// Unless they are exact, there may be more.
    pub(crate) fn post_count(&self, markings: BigUint, edges: BigUint, is_exact: bool) {
        let count = &mut lock(&self.measures).count;
        let Some(id) = self.open_of(Kind::Count).next() else { return };
        *count = (markings, edges).max(std::mem::take(count));
        if is_exact {
            self.close(id, Outcome::Measured);
        }
    }

    pub(crate) fn bounds(&self) -> Vec<PlaceBound> {
        lock(&self.measures).bounds.clone()
    }

    pub(crate) fn count(&self) -> (BigUint, BigUint) {
        lock(&self.measures).count.clone()
    }
}
