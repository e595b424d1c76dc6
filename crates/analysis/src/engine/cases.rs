//! Closes questions with facts: a question is unreachable once each of its cases is refuted, or
//! once its formula comes down to false.

use std::sync::Arc;

use super::board::Refuted;
use super::{Board, Clock, QuestionId, Stop};
use crate::facts::{Demand, Refuter};
use crate::formula::Formula;
use crate::question::{CaseIndex, Trigger};
use crate::{Proof, Reason};

impl Board {
    /// Tries the facts on every open question.
    pub(crate) fn sweep(&self, refuter: &mut Refuter, clock: &mut Clock) -> Result<(), Stop> {
        for id in self.open_questions() {
            if self.open_case(id, refuter, clock)?.is_some()
                && self.target(id).trigger() == Trigger::Formula
            {
                self.simplify(id, refuter, clock)?;
            }
        }
        Ok(())
    }

    /// Takes out of a question's formula what the facts decide.
    pub(crate) fn simplify(
        &self,
        id: QuestionId,
        refuter: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        if let Some(formula) = self.formula(id) {
            let mut reason = Reason::default();
            let rest = refuter.simplify(&formula, &mut reason, clock)?;
            self.post_simpler(id, rest, &reason);
        }
        Ok(())
    }

    /// Takes a formula that the same reachable markings meet as the question's, for a reason.
    pub(crate) fn post_simpler(&self, id: QuestionId, formula: Formula, reason: &Reason) {
        let (is_false, size) = (formula.as_constant() == Some(false), formula.size());
        let mut refuted = self.refuted(id);
        let (rest, mut because) =
            refuted.rest.take().map_or((None, Reason::default()), |r| (Some(r.0), r.1));
        because.extend(reason);
        let rest = rest.filter(|rest| rest.size() <= size).unwrap_or_else(|| Arc::new(formula));
        refuted.rest = Some((rest, because.clone()));
        drop(refuted);
        if is_false {
            self.post_unreachable(id, because.or(Proof::Contradiction));
        }
    }

    /// The demand of the first case that the facts do not refute. With none, the question is closed.
    pub(crate) fn open_case(
        &self,
        id: QuestionId,
        refuter: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<Option<Demand>, Stop> {
        refuter.catch_up(self);
        if !self.is_open(id) {
            return Ok(None);
        }
        clock.tick(16)?;
        if let Some(common) = self.target(id).common_demand(self.shape(), clock)?
            && let Some(proof) = refuter.proof(&common, clock)?
        {
            self.post_unreachable(id, Reason::of(proof));
            return Ok(None);
        }
        let mut refuted = self.refuted(id).clone();
        let result = self.advance(id, &mut refuted, refuter, clock);
        if let Ok(None) = result {
            self.post_unreachable(id, refuted.reason.or(Proof::Contradiction));
        } else if let mut shared = self.refuted(id)
            && shared.up_to < refuted.up_to
        {
            (shared.up_to, shared.reason) = (refuted.up_to, refuted.reason);
        }
        result
    }

    /// The demand of the next case from `at` on that the facts do not refute. `at` moves past it.
    pub(crate) fn next_case(
        &self,
        id: QuestionId,
        at: &mut CaseIndex,
        refuter: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<Option<Demand>, Stop> {
        while let Some(demand) = self.target(id).case(self.net(), at).filter(|_| self.is_open(id)) {
            at.column += 1;
            if !refuter.refutes(&demand, clock)? {
                return Ok(Some(demand));
            }
        }
        Ok(None)
    }

    fn advance(
        &self,
        id: QuestionId,
        refuted: &mut Refuted,
        refuter: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<Option<Demand>, Stop> {
        while let Some(demand) = self.target(id).case(self.net(), &mut refuted.up_to) {
            if refuted.reason.has_more() {
                if !refuter.refutes(&demand, clock)? {
                    return Ok(Some(demand));
                }
            } else if let Some(proof) = refuter.proof(&demand, clock)? {
                refuted.reason.add(proof);
            } else {
                return Ok(Some(demand));
            }
            refuted.up_to.column += 1;
            clock.tick(16)?;
        }
        Ok(None)
    }
}
