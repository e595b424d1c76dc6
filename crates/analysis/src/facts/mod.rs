//! Truths about all reachable markings. Each rules out many demands at once. A bound, pairs and
//! exclusions become facts only by passing a check in exact arithmetic; the others are trusted.

mod bound;
mod exclusions;
mod pairs;
mod refuter;
mod relation;
mod simplify;
mod store;

use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::Tokens;

pub(crate) use bound::Bound;
pub(crate) use exclusions::Exclusions;
pub(crate) use pairs::{PairRules, Pairs};
pub(crate) use refuter::Refuter;
pub(crate) use relation::ConcurrencyRelation;
pub(crate) use store::FactStore;

use crate::diagram::Diagram;
use crate::net::Submarking;

#[derive(Clone)]
pub(crate) enum Fact {
    Bound(Arc<Bound>),
    Pairs(Arc<Pairs>),
    Exclusions(Arc<Exclusions>),
    /// No whole numbers of firings meet this demand in the state equation.
    Unsolvable(Submarking),
    /// Exactly the reachable markings.
    Reachable(Arc<Diagram>),
    /// The most that each place holds in any of the reachable markings, which are this many.
    Maxima(Arc<[Tokens]>, BigUint),
    /// Each of the reachable markings, which are this many, enables a transition.
    NoDeadlock(BigUint),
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
        let demand = |demand: &Submarking| 400 + 200 * demand.len();
        match self {
            Self::Bound(bound) => 128 + 80 * bound.size(),
            Self::Pairs(pairs) => pairs.relation().rows.len().pow(2) / 8,
            Self::Exclusions(all) => all.demands().iter().map(demand).sum(),
            Self::Unsolvable(one) => demand(one),
            Self::Reachable(diagram) => 3 * diagram.bytes(),
            Self::Maxima(most, _) => size_of_val(&most[..]),
            Self::NoDeadlock(_) => 0,
        }
    }
}
