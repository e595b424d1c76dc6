use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use pnet_net::Net;

use crate::diagram::Reachable;
use crate::engine::{Board, Budget, Clock, Method, Shape, race};
use crate::methods::{Exhaustive, SMALL, pumps};
use crate::question::{Grows, Question};
use crate::reduction::independent_parts;
use crate::{Limit, Options};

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
    let (budget, mut total) = (Budget::new(options, net), StateCount::of(1_u8, 0_u8));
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

fn count_part(net: Arc<Net>, budget: &Arc<Budget>) -> StateCount {
    let board =
        &Board::new(Arc::new(Shape::new(net)), vec![Question::new(Grows, true)], budget.clone());
    let (is_whole, mut seen) = Exhaustive::new(board).count(SMALL / 4, &mut Clock::new(budget));
    let exact = OnceLock::new();
    if is_whole == Ok(true) {
        return StateCount::of(seen.0, seen.1);
    }
    let by_diagram = Method::new("diagrams", 6, |clock| {
        let diagram = Reachable::build(board, clock)?.diagram().clone();
        let edges = diagram.count_edges(board, clock)?;
        exact.get_or_init(|| StateCount::of(diagram.markings().clone(), edges));
        Ok(())
    });
    let one_by_one = Method::new("exhaustive", 2, |clock| {
        let (is_whole, more) = Exhaustive::new(board).count(u64::MAX, clock);
        seen = seen.max(more);
        is_whole.map(|_| _ = exact.get_or_init(|| StateCount::of(more.0, more.1)))
    });
    let by_pump = Method::new("pump search", 1, |clock| pumps::by_search(board, clock));
    race(board, vec![by_pump, by_diagram, one_by_one], || exact.get().is_some());
    exact.into_inner().unwrap_or_else(|| {
        let is_infinite = board.outcome(0).is_reached();
        let limit = Some(if is_infinite { Limit::Unbounded } else { budget.limit() });
        StateCount { limit, is_infinite, ..StateCount::of(seen.0, seen.1) }
    })
}
