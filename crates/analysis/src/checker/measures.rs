//! The bounds of places, and the number of markings.

use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::Net;

use super::{context, decide_quietly};
use crate::answer::{Limit, PlaceBound};
use crate::board::{Board, Outcome, Role};
use crate::net::FlatNet;
use crate::options::Options;
use crate::portfolio::Client;
use crate::question::Question;
use crate::reduction::independent_parts;
use crate::work::Budget;

/// The exact bound of each place.
pub fn place_bounds(net: &Arc<Net>, options: &Options) -> Vec<PlaceBound> {
    let budget = options.start(net);
    let context = context(Arc::new(FlatNet::new(net.clone())), budget, &[]);
    let board = Board::new(&context, Role::Claims, vec![(Question::Maximise, true)]);
    decide_quietly(&board);
    board.bounds()
}

/// The size of a reachability graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StateCount {
    /// The reachable markings; a lower bound if there is a `limit`.
    pub markings: BigUint,
    /// One for each marking and enabled transition; a lower bound if there is a `limit`.
    pub edges: BigUint,
    /// What cut the count short. With none, it is exact.
    pub limit: Option<Limit>,
    /// Whether a pump shows that there is no end to them. The limit is then [`Limit::Unbounded`].
    pub is_infinite: bool,
}

impl StateCount {
    /// The count for two nets side by side.
    fn times(self, other: Self) -> Self {
        let is_infinite = self.is_infinite || other.is_infinite;
        Self {
            edges: self.edges * &other.markings + other.edges * &self.markings,
            markings: self.markings * other.markings,
            limit: is_infinite.then_some(Limit::Unbounded).or(self.limit).or(other.limit),
            is_infinite,
        }
    }

    fn of(markings: impl Into<BigUint>, edges: impl Into<BigUint>) -> Self {
        Self { markings: markings.into(), edges: edges.into(), limit: None, is_infinite: false }
    }
}

/// Counts the reachable markings, and the firings between them.
pub fn count_states(net: &Arc<Net>, options: &Options) -> StateCount {
    let (budget, mut total) = (options.start(net), StateCount::of(1_u8, 0_u8));
    for part in independent_parts(net) {
        if budget.is_over() && total.markings.bits() > 1 {
            return StateCount { limit: Some(budget.limit()), ..total };
        }
        total = total.times(count_part(part, &budget));
        if total.is_infinite {
            break;
        }
    }
    total
}

/// A board with a question for the count, and then one for a pump, which would show that it has no end.
struct Counting(Board);

impl Client for Counting {
    fn board(&self) -> &Board {
        &self.0
    }

    fn review(&self) {
        if !self.0.is_open(0) || self.0.outcome(1).is_reached() {
            (0..2).for_each(|id| self.0.withdraw(id));
        }
    }
}

fn count_part(net: Arc<Net>, budget: &Arc<Budget>) -> StateCount {
    let context = context(Arc::new(FlatNet::new(net)), budget.clone(), &[]);
    let counting = Counting(Board::new(
        &context,
        Role::Claims,
        vec![(Question::Count, true), (Question::Pump, false)],
    ));
    decide_quietly(&counting);
    let (board, is_infinite) = (&counting.0, counting.0.outcome(1).is_reached());
    let is_exact = matches!(board.outcome(0), Outcome::Measured);
    let limit = (!is_exact).then(|| if is_infinite { Limit::Unbounded } else { budget.limit() });
    let (markings, edges) = board.count();
    StateCount { markings, edges, limit, is_infinite }
}
