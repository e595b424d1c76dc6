//! Takes out of a formula the parts that the facts decide.

use super::{Demand, Need, Refuter};
use crate::Reason;
use crate::engine::{Clock, Stop};
use crate::formula::{Formula, Linear};

impl Refuter {
    /// A formula that the same reachable markings meet. Adds to `reason` the proofs that it uses.
    pub(crate) fn simplify(
        &mut self,
        formula: &Formula,
        reason: &mut Reason,
        clock: &mut Clock,
    ) -> Result<Formula, Stop> {
        let (Formula::All(parts) | Formula::Any(parts)) = formula else {
            let Formula::Atom(atom) = formula else { unreachable!() };
            return Ok(if self.is_out_of_range(atom, reason, clock)? {
                Formula::constant(false)
            } else if self.is_out_of_range(&atom.negated(), reason, clock)? {
                Formula::constant(true)
            } else {
                formula.clone()
            });
        };
        let is_all = matches!(formula, Formula::All(_));
        // What a conjunction demands, or what a disjunction demands in order to fail.
        let need = |part: &Formula| match part {
            Formula::Atom(atom) if is_all => atom.as_need(),
            Formula::Atom(atom) => atom.negated().as_need(),
            _ => None,
        };
        let demand: Demand = parts.iter().filter_map(need).collect();
        if demand.len() > 1 && self.explain(&demand, reason, clock)? {
            return Ok(Formula::constant(!is_all));
        }
        let mut kept = Vec::with_capacity(parts.len());
        for part in parts {
            let part = self.simplify(part, reason, clock)?;
            if part.as_constant() == Some(!is_all) {
                return Ok(part);
            }
            kept.push(part);
        }
        Ok(if is_all { Formula::all(kept) } else { Formula::any(kept) })
    }

    /// Like [`refutes`](Self::refutes), and adds the proof to a reason.
    pub(crate) fn explain(
        &mut self,
        demand: &[Need],
        reason: &mut Reason,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        let is_refuted = self.refutes(demand, clock)?;
        if is_refuted && !reason.has_more() {
            self.proof(demand, clock)?.into_iter().for_each(|proof| reason.add(proof));
        }
        Ok(is_refuted)
    }

    /// Whether the bounds of its places keep the sum below the least.
    fn is_out_of_range(
        &mut self,
        atom: &Linear,
        reason: &mut Reason,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        clock.tick(4 + atom.terms().len())?;
        let raising = || atom.terms().iter().filter(|term| term.1 > 0);
        let most =
            raising().map(|&(p, weight)| Some(i128::from(self.most(p)?) * i128::from(weight)));
        if most.sum::<Option<i128>>().is_none_or(|most| most >= atom.least()) {
            return Ok(false);
        }
        for &(place, _) in raising() {
            let beyond = self.most(place).map(|most| (place, most + 1));
            self.explain(beyond.as_slice(), reason, clock)?;
        }
        Ok(true)
    }
}
