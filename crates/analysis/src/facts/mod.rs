//! Truths about all reachable markings. A method's claim becomes one only by passing a check in
//! exact arithmetic, and each rules out many demands at once.

mod bound;
mod demand;
mod demand_set;
mod exclusions;
mod pairs;
mod refuter;
mod simplify;

use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::Tokens;

pub(crate) use bound::Bound;
pub(crate) use demand::{Demand, Need};
pub(crate) use demand_set::DemandSet;
pub(crate) use exclusions::Exclusions;
pub(crate) use pairs::{PairRules, Pairs, Relation};
pub(crate) use refuter::Refuter;

use crate::diagram::Diagram;

#[derive(Clone)]
pub(crate) enum Fact {
    Bound(Arc<Bound>),
    Pairs(Arc<Pairs>),
    Exclusions(Arc<Exclusions>),
    /// No whole numbers of firings meet this demand in the state equation.
    Unsolvable(Demand),
    /// Exactly the reachable markings.
    Reachable(Arc<Diagram>),
    /// The most that each place holds in any of the reachable markings, which are this many.
    Maxima(Arc<[Tokens]>, BigUint),
}

impl Fact {
    pub(crate) fn maxima(&self) -> Option<&Arc<[Tokens]>> {
        if let Self::Maxima(most, _) = self { Some(most) } else { None }
    }

    pub(crate) fn is_bound(&self) -> bool {
        matches!(self, Self::Bound(_))
    }

    pub(crate) fn is_pairs(&self) -> bool {
        matches!(self, Self::Pairs(_))
    }

    /// What it takes to keep it, and to index it for each method.
    pub(crate) fn bytes(&self) -> usize {
        let demand = |demand: &Demand| 400 + 200 * demand.len();
        match self {
            Self::Bound(bound) => 128 + 80 * bound.size(),
            Self::Pairs(pairs) => pairs.relation().rows.len().pow(2) / 8,
            Self::Exclusions(all) => all.demands().iter().map(demand).sum(),
            Self::Unsolvable(one) => demand(one),
            Self::Reachable(diagram) => 3 * diagram.bytes(),
            Self::Maxima(most, _) => size_of_val(&most[..]),
        }
    }
}
