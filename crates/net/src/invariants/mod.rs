//! The minimal place and transition invariants.

mod farkas;
mod row;

use std::time::{Duration, Instant};

use self::row::Row;
use crate::{Net, PlaceId, Tokens, TransitionId};

/// The invariants whose weights are positive and have no common divisor, and whose nodes include
/// those of no other invariant. Every invariant without a negative weight is a sum of their
/// multiples.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invariants<N> {
    /// Each with its nodes in order. They are minimal even if others are missing.
    pub found: Vec<Vec<(N, u128)>>,
    /// Why others may be missing.
    pub cut_short: Option<CutShort>,
}

/// What ended a search for invariants early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CutShort {
    /// Its time ran out.
    Time,
    /// It needs more memory.
    Memory,
    /// A weight does not fit 128 bits.
    Overflow,
}

impl Net {
    /// The weighted sums of places that no firing changes. There can be exponentially many, so
    /// the search takes at most this time and about this many bytes.
    pub fn place_invariants(&self, time: Duration, memory: usize) -> Invariants<PlaceId> {
        let rows = self.places().map(|place| {
            Row::of(
                place.index(),
                effects(self.producers(place), self.consumers(place), TransitionId::index),
            )
        });
        let size = (self.place_count(), self.transition_count());
        search(rows, size, time, memory, PlaceId::new)
    }

    /// The numbers of firings that together change no place, within the same limits as
    /// [`place_invariants`](Self::place_invariants).
    pub fn transition_invariants(&self, time: Duration, memory: usize) -> Invariants<TransitionId> {
        let rows = self.transitions().map(|transition| {
            Row::of(
                transition.index(),
                effects(self.post(transition), self.pre(transition), PlaceId::index),
            )
        });
        let size = (self.transition_count(), self.place_count());
        search(rows, size, time, memory, TransitionId::new)
    }
}

fn effects<N: Copy>(
    given: &[(N, Tokens)],
    taken: &[(N, Tokens)],
    index: fn(N) -> usize,
) -> [Vec<(usize, i128)>; 2] {
    [given, taken].map(|arcs| arcs.iter().map(|arc| (index(arc.0), arc.1.into())).collect())
}

fn search<N: Ord>(
    rows: impl Iterator<Item = Row>,
    (nodes, columns): (usize, usize),
    time: Duration,
    memory: usize,
    node: fn(usize) -> N,
) -> Invariants<N> {
    let mut table = farkas::Table::new(nodes, columns, Instant::now().checked_add(time), memory);
    rows.for_each(|row| table.insert(row));
    let cut_short = table.eliminate_all().err();
    let named =
        |row: Row| row.weights.iter().map(|&(at, w)| (node(at), w.unsigned_abs())).collect();
    let mut found: Vec<_> =
        table.into_rows().filter(|row| row.effects.is_empty()).map(named).collect();
    found.sort_unstable();
    Invariants { found, cut_short }
}
