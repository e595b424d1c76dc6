//! Closes questions with facts: a question is absent once each of its cases is refuted.

use super::board::Refuted;
use super::{Board, CaseIndex, Clock, QuestionId, Stop};
use crate::Reason;
use crate::facts::{Demand, Refuter};

impl Board {
    /// Tries the facts on every open question.
    pub(crate) fn sweep(&self, refuter: &mut Refuter, clock: &mut Clock) -> Result<(), Stop> {
        self.open_questions().try_for_each(|id| self.open_case(id, refuter, clock).map(drop))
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
        clock.tick(self.test_cost(id))?;
        if let Some(common) = self.question(id).common_demand(self.net())
            && let Some(proof) = refuter.proof(&common, clock)?
        {
            self.post_absent(id, Reason::of(proof));
            return Ok(None);
        }
        let mut refuted = self.refuted(id).clone();
        let result = self.advance(id, &mut refuted, refuter, clock);
        if let Ok(None) = result {
            self.post_absent(id, refuted.reason);
        } else if let mut shared = self.refuted(id)
            && shared.up_to < refuted.up_to
        {
            *shared = refuted;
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
        let question = self.question(id);
        while let Some(case) = question.case(self.net(), at).filter(|_| self.is_open(id)) {
            at.column += 1;
            let demand = question.demand(self.net(), case);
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
        let question = self.question(id);
        while let Some(case) = question.case(self.net(), &mut refuted.up_to) {
            let demand = question.demand(self.net(), case);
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
