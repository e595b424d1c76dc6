//! Truths about all reachable markings. A method's claim becomes one only by passing a check in
//! exact arithmetic, and each rules out many demands at once.

mod bound;
mod demand;
mod demand_set;
mod exclusions;
mod pairs;
mod refuter;

use std::sync::Arc;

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
}

impl Fact {
    /// What it takes to keep it, and to index it for each method.
    pub(crate) fn bytes(&self) -> usize {
        let demand = |demand: &Demand| 400 + 200 * demand.len();
        match self {
            Self::Bound(bound) => 128 + 80 * bound.size(),
            Self::Pairs(pairs) => pairs.relation().rows.len().pow(2) / 8,
            Self::Exclusions(all) => all.demands().iter().map(demand).sum(),
            Self::Unsolvable(one) => demand(one),
            Self::Reachable(diagram) => 3 * diagram.bytes(),
        }
    }
}
