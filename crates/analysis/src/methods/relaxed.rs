//! What could fire from a marking if tokens were never used up. What cannot even then, never can.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use pnet_net::{PlaceId, Tokens, TransitionId};

use crate::formula::{Formula, Linear};
use crate::net::FlatNet;
use crate::work::{Meter, Stop};

/// The cost of what can never happen.
pub(crate) const NEVER: u64 = u64::MAX;
const DEAREST: u64 = 1 << 60;

pub(crate) struct DeleteRelaxation<'a> {
    flat: &'a FlatNet,
    pub(super) rng: Rng,
    /// For each place, the cheapest way to put more on it.
    suppliers: Vec<Option<TransitionId>>,
    /// For each transition, how many of its places are short, and its cost so far.
    waiting: Vec<(u32, u64)>,
    /// For each transition, about how many firings it takes to fire it, with some noise.
    costs: Vec<u64>,
}

impl<'a> DeleteRelaxation<'a> {
    pub(crate) fn new(flat: &'a FlatNet) -> Self {
        let rng = Rng::with_seed(2);
        Self { flat, rng, suppliers: Vec::new(), waiting: Vec::new(), costs: Vec::new() }
    }

    pub(crate) fn explore(&mut self, marking: &[Tokens], meter: &mut Meter) -> Result<(), Stop> {
        self.explore_until(marking, |_| false, meter)
    }

    /// Finds suppliers, cheapest first, until `is_enough` says so of a place that has just got one.
    pub(super) fn explore_until(
        &mut self,
        marking: &[Tokens],
        mut is_enough: impl FnMut(PlaceId) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (flat, net) = (self.flat, &self.flat.net);
        meter.tick(2 * flat.size())?;
        self.suppliers.clear();
        self.suppliers.resize(net.place_count(), None);
        self.costs.clear();
        self.costs.resize(net.transition_count(), NEVER);
        self.waiting.clear();
        let mut possible = BinaryHeap::new();
        for transition in net.transitions() {
            let short =
                net.pre(transition).iter().filter(|arc| marking[arc.0.index()] < arc.1).count();
            self.waiting.push((short as u32, 0));
            possible.extend((short == 0).then(|| Reverse((self.rng.u64(4..8), transition))));
        }
        while let Some(Reverse((cost, transition))) = possible.pop() {
            self.costs[transition.index()] = cost;
            for &(place, _) in flat.gains(transition) {
                if self.suppliers[place.index()].is_some() {
                    continue;
                }
                self.suppliers[place.index()] = Some(transition);
                if is_enough(place) {
                    return Ok(());
                }
                for &(next, _) in
                    net.consumers(place).iter().filter(|arc| marking[place.index()] < arc.1)
                {
                    let (short, so_far) = &mut self.waiting[next.index()];
                    (*short, *so_far) = (*short - 1, (*so_far + cost).min(DEAREST));
                    possible.extend(
                        (*short == 0).then(|| Reverse((*so_far + self.rng.u64(4..8), next))),
                    );
                }
            }
        }
        Ok(())
    }

    pub(super) fn supplier(&self, place: PlaceId) -> Option<TransitionId> {
        self.suppliers[place.index()]
    }

    pub(crate) fn cost(&self, transition: TransitionId) -> u64 {
        self.costs[transition.index()]
    }

    /// The cost of meeting a formula. Adds to `firings` the cheapest way that it sees, each
    /// transition with how often it would have to fire.
    pub(crate) fn cost_of(
        &self,
        formula: &Formula,
        marking: &[Tokens],
        firings: &mut Vec<(TransitionId, u64)>,
    ) -> u64 {
        match formula {
            Formula::Atom(atom) => self.cost_of_atom(atom, marking, firings),
            Formula::All(parts) => parts.iter().fold(0, |sum, part| {
                let cost = if sum == NEVER { NEVER } else { self.cost_of(part, marking, firings) };
                if cost == NEVER { NEVER } else { (sum + cost).min(DEAREST) }
            }),
            Formula::Any(parts) => {
                let (start, mut least) = (firings.len(), NEVER);
                for part in parts.iter() {
                    let own = firings.len();
                    let cost = self.cost_of(part, marking, firings);
                    firings.drain(if cost < least { start..own } else { own..firings.len() });
                    least = least.min(cost);
                    if least == 0 {
                        break;
                    }
                }
                least
            }
        }
    }

    fn cost_of_atom(
        &self,
        atom: &Linear,
        marking: &[Tokens],
        firings: &mut Vec<(TransitionId, u64)>,
    ) -> u64 {
        let lack = -atom.surplus(marking);
        if lack <= 0 {
            return 0;
        }
        let (start, terms) = (firings.len(), atom.terms());
        let weight =
            |place| terms.binary_search_by_key(&place, |term| term.0).map_or(0, |at| terms[at].1);
        let mut least = NEVER;
        for &term in terms {
            let mut best = (NEVER, None);
            for &(transition, by) in self.flat.raisers(term) {
                if self.cost(transition) < best.0 {
                    let effects = self.flat.effect(transition);
                    let rise: i128 = match terms {
                        [_] => by.into(),
                        _ => {
                            effects.map(|(place, effect)| effect * i128::from(weight(place))).sum()
                        }
                    };
                    if rise > 0 {
                        let times = ((lack + rise - 1) / rise).min(DEAREST.into()) as u64;
                        best = (self.cost(transition), Some((transition, times)));
                    }
                }
            }
            least = least.min(best.0);
            firings.extend(best.1);
        }
        // A sum that lacks several tokens may get each on another place.
        firings[start..].sort_unstable_by_key(|firing| self.cost(firing.0));
        firings.truncate(start + lack.min(terms.len() as i128) as usize);
        if least == NEVER {
            NEVER
        } else {
            least.saturating_mul(lack.min(1 << 10) as u64).min(DEAREST)
        }
    }
}
