//! Closes questions with facts: a question is unreachable once each of its cases is refuted, or
//! once its formula comes down to false.

use super::{Board, QuestionId, Refuted, lock};
use crate::answer::{Argument, PlaceBound, Proof, Reason};
use crate::facts::{Fact, Refuter};
use crate::net::Submarking;
use crate::question::{CaseIndex, Kind, Trigger};
use crate::work::{Meter, Stop};

impl Board {
    /// Whether there are facts that were not yet tried on all questions.
    pub(crate) fn has_new_facts(&self) -> bool {
        // A formula may be false without any.
        let none = self.global.is_empty().then_some(0).filter(|_| self.others.is_empty());
        lock(&self.sweeper).1.or(none) != Some(self.facts().len())
    }

    /// Tries the facts on every open question.
    pub(crate) async fn use_facts(&self, meter: &mut Meter) -> Result<(), Stop> {
        let (count, kept) = (self.facts().len(), lock(&self.sweeper).0.take());
        let mut refuter = kept.unwrap_or_else(|| Refuter::new(self.facts()));
        let swept = self.sweep(&mut refuter, meter).await;
        let mut sweeper = lock(&self.sweeper);
        *sweeper = (Some(refuter), if swept.is_ok() { Some(count) } else { sweeper.1 });
        swept
    }

    async fn sweep(&self, refuter: &mut Refuter, meter: &mut Meter) -> Result<(), Stop> {
        for id in self.open_questions() {
            if self.open_case(id, refuter, meter).await?.is_some()
                && self.target(id).trigger() == Trigger::Formula
            {
                self.simplify(id, refuter, meter)?;
            }
        }
        refuter.catch_up();
        if let Some(most) = self.facts().find(|fact| fact.maxima().cloned()) {
            self.post_bounds(most.iter().map(|&most| PlaceBound::Most(most)).enumerate());
        }
        let markings =
            |fact: &Fact| if let Fact::NoDeadlock(all) = fact { Some(all.clone()) } else { None };
        if let Some(reason) = self.facts().find(markings).map(Proof::AllMarkings).map(Reason::of) {
            self.open_with(Trigger::Dead).for_each(|id| self.post_unreachable(id, reason.clone()));
        }
        self.rule_out_pumps(refuter, meter)
    }

    /// There is none if the facts bound every place.
    fn rule_out_pumps(&self, refuter: &mut Refuter, meter: &mut Meter) -> Result<(), Stop> {
        if !self.asks(Kind::Pump) || self.net().places().any(|place| refuter.most(place).is_none())
        {
            return Ok(());
        }
        let mut reason = Reason::default();
        for place in self.net().places() {
            let beyond = refuter.most(place).map(|most| (place, most + 1));
            if !reason.has_more() {
                refuter.explain(beyond.as_slice(), &mut reason, meter)?;
            }
        }
        self.post_bounded(&reason.or(Proof::Argument(Argument::NoPump)));
        Ok(())
    }

    /// All the cases before this one are refuted.
    pub(crate) fn first_open_case(&self, id: QuestionId) -> CaseIndex {
        self.refuted(id).up_to
    }

    /// Takes out of a question's formula what the facts decide.
    pub(crate) fn simplify(
        &self,
        id: QuestionId,
        refuter: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if let Some(formula) = self.formula(id) {
            let mut reason = Reason::default();
            let rest = refuter.simplify(&formula, &mut reason, meter)?;
            self.post_simpler(id, rest, &reason);
        }
        Ok(())
    }

    /// The demand of the first case that the facts do not refute. With none, the question is closed.
    pub(crate) async fn open_case(
        &self,
        id: QuestionId,
        refuter: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Option<Submarking>, Stop> {
        refuter.catch_up();
        if !self.is_open(id) {
            return Ok(None);
        }
        meter.tick(16)?;
        meter.pause().await;
        if let Some(common) = self.target(id).common_demand(self.flat(), meter)?
            && let Some(proof) = refuter.proof(&common, meter)?
        {
            self.post_unreachable(id, Reason::of(proof));
            return Ok(None);
        }
        let mut refuted = self.refuted(id).clone();
        let result = self.advance(id, &mut refuted, refuter, meter).await;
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
    pub(crate) async fn next_case(
        &self,
        id: QuestionId,
        at: &mut CaseIndex,
        refuter: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Option<Submarking>, Stop> {
        while let Some(demand) = self.target(id).case(self.net(), at).filter(|_| self.is_open(id)) {
            at.column += 1;
            if !refuter.refutes(&demand, meter)? {
                return Ok(Some(demand));
            }
            meter.pause().await;
        }
        Ok(None)
    }

    async fn advance(
        &self,
        id: QuestionId,
        refuted: &mut Refuted,
        refuter: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Option<Submarking>, Stop> {
        while let Some(demand) = self.target(id).case(self.net(), &mut refuted.up_to) {
            if refuted.reason.has_more() {
                if !refuter.refutes(&demand, meter)? {
                    return Ok(Some(demand));
                }
            } else if let Some(proof) = refuter.proof(&demand, meter)? {
                refuted.reason.add(proof);
            } else {
                return Ok(Some(demand));
            }
            refuted.up_to.column += 1;
            meter.tick(16)?;
            meter.pause().await;
        }
        Ok(None)
    }
}
