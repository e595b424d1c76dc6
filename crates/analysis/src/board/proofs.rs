//! Takes facts, and proofs that a question's answer is no.

use super::method::Role;
use super::outcome::Outcome;
use super::{Board, QuestionId};
use crate::answer::{Proof, Reason};
use crate::facts::Fact;
use crate::formula::Formula;
use crate::question::Kind;
use crate::work::{Stop, Tally};

impl Board {
    pub(crate) fn post_fact(&self, fact: Fact) -> Result<(), Stop> {
        let is_decisive = matches!(fact, Fact::Maxima(..) | Fact::Pairs(_));
        if self.facts().add(fact)? && self.role != Role::Nested {
            Tally::update(|tally| {
                tally.has_progress = true;
                tally.is_decisive |= is_decisive;
            });
        }
        Ok(())
    }

    /// The proof is trusted.
    pub(crate) fn post_unreachable(&self, id: QuestionId, reason: Reason) {
        self.close(id, Outcome::Unreachable(reason));
    }

    /// For a proof that no reachable marking meets what [`formula`](Self::formula) gave.
    pub(crate) fn post_formula_unreachable(&self, id: QuestionId, mut reason: Reason) {
        if let Some((_, simplified_by)) = &self.refuted(id).rest {
            reason.extend(simplified_by);
        }
        self.post_unreachable(id, reason);
    }

    /// Takes a formula that the same reachable markings meet as the question's, for a reason.
    pub(crate) fn post_simpler(&self, id: QuestionId, formula: Formula, reason: &Reason) {
        /// What keeping an atom takes.
        const ATOM_BYTES: usize = 64;
        if formula.as_constant() == Some(false) {
            let mut because = self.refuted(id).rest.clone().map(|rest| rest.1).unwrap_or_default();
            because.extend(reason);
            return self.post_unreachable(id, because.or(Proof::Contradiction));
        }
        let Some(before) = self.formula(id).filter(|before| formula.size() < before.size()) else {
            return;
        };
        let mut refuted = self.refuted(id);
        let (rest, because) = match &mut refuted.rest {
            Some(known) => known,
            _ if self.charge(ATOM_BYTES * formula.own_size()).is_err() => return,
            none => none.insert((before, Reason::default())),
        };
        if formula.size() < rest.size() {
            *rest = formula;
            because.extend(reason);
        }
    }

    /// For a proof that the net has no pump.
    pub(crate) fn post_bounded(&self, reason: &Reason) {
        self.open_of(Kind::Pump).for_each(|id| self.post_unreachable(id, reason.clone()));
    }
}
