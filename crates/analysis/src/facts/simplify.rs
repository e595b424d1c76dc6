//! Takes out of a formula the parts that the facts decide.

use super::refuter::Refuter;
use crate::answer::Reason;
use crate::formula::{Formula, Linear};
use crate::net::{Need, Submarking};
use crate::work::{Meter, Stop};

impl Refuter {
    /// A formula that the same reachable markings meet. Adds to `reason` the proofs that it uses.
    pub(crate) fn simplify(
        &mut self,
        formula: &Formula,
        reason: &mut Reason,
        meter: &mut Meter,
    ) -> Result<Formula, Stop> {
        let identity = match formula {
            Formula::All(parts) | Formula::Any(parts) => parts.identity(),
            Formula::Atom(_) => None,
        };
        let Some(identity) = identity else { return self.simplify_anew(formula, reason, meter) };
        if !self.simplified.contains_key(&identity) {
            let mut own = Reason::default();
            let rest = self.simplify_anew(formula, &mut own, meter)?;
            self.simplified.insert(identity, (formula.clone(), rest, own));
        }
        let (_, rest, own) = &self.simplified[&identity];
        reason.extend(own);
        Ok(rest.clone())
    }

    fn simplify_anew(
        &mut self,
        formula: &Formula,
        reason: &mut Reason,
        meter: &mut Meter,
    ) -> Result<Formula, Stop> {
        let (Formula::All(parts) | Formula::Any(parts)) = formula else {
            let Formula::Atom(atom) = formula else { unreachable!() };
            return Ok(if self.is_out_of_range(atom, reason, meter)? {
                Formula::constant(false)
            } else if self.is_out_of_range(&atom.negated(), reason, meter)? {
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
        let demand: Submarking = parts.iter().filter_map(need).collect();
        if demand.len() > 1 && self.explain(&demand, reason, meter)? {
            return Ok(Formula::constant(!is_all));
        }
        let mut kept = Vec::with_capacity(parts.len());
        for part in parts.iter() {
            let part = self.simplify(part, reason, meter)?;
            if part.as_constant() == Some(!is_all) {
                return Ok(part);
            }
            kept.push(part);
        }
        let rest = Formula::join(is_all, kept);
        // What has not changed stays shared.
        Ok(if rest.size() == formula.size() { formula.clone() } else { rest })
    }

    /// Like [`refutes`](Self::refutes), and adds the proof to a reason.
    pub(crate) fn explain(
        &mut self,
        demand: &[Need],
        reason: &mut Reason,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let is_refuted = self.refutes(demand, meter)?;
        if is_refuted && !reason.has_more() {
            self.proof(demand, meter)?.into_iter().for_each(|proof| reason.add(proof));
        }
        Ok(is_refuted)
    }

    /// Whether the bounds of its places keep the sum below the least.
    fn is_out_of_range(
        &mut self,
        atom: &Linear,
        reason: &mut Reason,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        meter.tick(4 + atom.terms().len())?;
        let raising = || atom.terms().iter().filter(|term| term.1 > 0);
        let most =
            raising().map(|&(p, weight)| Some(i128::from(self.most(p)?) * i128::from(weight)));
        if most.sum::<Option<i128>>().is_none_or(|most| most >= atom.least()) {
            return Ok(false);
        }
        for &(place, _) in raising() {
            let beyond = self.most(place).map(|most| (place, most + 1));
            self.explain(beyond.as_slice(), reason, meter)?;
        }
        Ok(true)
    }
}
