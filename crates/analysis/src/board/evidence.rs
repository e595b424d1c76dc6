//! Closes questions with traces. Each is replayed here, whichever method found it.

use std::sync::Arc;

use pnet_net::{Replay, Summary, Trace, TransitionId, Witness};

use super::method::Role;
use super::outcome::Outcome;
use super::{Board, QuestionId};
use crate::answer::Reason;
use crate::net::{FlatNet, LONGEST_TRACE, shorten};
use crate::question::{At, Kind, Shown, Trigger};
use crate::work::{Meter, Stop};

impl Board {
    /// Records that a reachable marking enables a transition, and says whether that is news.
    #[inline]
    pub(crate) fn post_enabled(&self, transition: TransitionId) -> bool {
        self.fires[transition.index()]
            .is_some_and(|id| self.is_open(id as usize) && self.close(id as usize, Outcome::Seen))
    }

    /// Closes a question if a trace fires, and ends in a marking that meets its condition.
    pub(crate) fn post_trace(
        &self,
        id: QuestionId,
        trace: &Trace,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        meter.unlimited(|meter| {
            let Some((marking, stored)) = self.replay(trace, meter)? else { return Ok(false) };
            let target = self.target(id);
            let outcome = match target.test(self.flat(), At::Replay(&marking), meter)? {
                None => return Ok(false),
                Some(_) if matches!(target.trigger(), Trigger::Enabled(_)) => {
                    return Ok(self.close(id, Outcome::Seen));
                }
                Some(Shown::Marking) => Outcome::Trace(trace.clone().into()),
                Some(Shown::Step(kind, place, step)) => {
                    match Witness::replay(self.net(), kind, place, trace.clone(), step) {
                        Ok(witness) => Outcome::Witness(witness.into()),
                        Err(_) => return Ok(false),
                    }
                }
            };
            Ok(self.keep(id, outcome, stored))
        })
    }

    /// Like [`post_trace`](Self::post_trace), without the firings that it can do without.
    pub(crate) fn post_shortened(
        &self,
        id: QuestionId,
        trace: &Trace,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let is_shown =
            self.role != Role::Nested && !matches!(self.target(id).trigger(), Trigger::Enabled(_));
        if is_shown && trace.is_flat() && self.is_open(id) {
            let meets = |marking: &[_], meter: &mut Meter| {
                Ok(self.target(id).test(self.flat(), At::Marking(marking), meter)?.is_some())
            };
            let short = meter.unlimited(|meter| shorten(self.flat(), trace, meets, meter))?;
            if self.post_trace(id, &short, meter)? {
                return Ok(true);
            }
        }
        Ok(self.is_open(id) && self.post_trace(id, trace, meter)?)
    }

    /// Closes the questions about growth, if after the trace the pump fires and is one.
    pub(crate) fn post_pump(
        &self,
        trace: &Trace,
        pump: &Trace,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let Some((mut marking, stored)) = self.replay(trace, meter)? else { return Ok(false) };
        let is_pump = marking.follow(pump).is_ok()
            && Summary::of(self.net(), pump).is_some_and(|summary| summary.is_pump());
        for id in self.open_of(Kind::Pump).filter(|_| is_pump) {
            self.keep(id, Outcome::Pump(trace.clone().into(), pump.clone().into()), stored);
        }
        Ok(is_pump)
    }

    /// For a proof that a goal cannot be reached after the trace.
    pub(crate) fn post_stuck(
        &self,
        id: QuestionId,
        trace: &Trace,
        (transition, reason): (Option<TransitionId>, Reason),
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        meter.unlimited(|meter| {
            let Some((marking, stored)) = self.replay(trace, meter)? else { return Ok(false) };
            let is_at_goal = match self.goals(id).single() {
                Some(goal) => goal.test(self.flat(), At::Replay(&marking), meter)?.is_some(),
                None => transition.is_none_or(|t| self.net().enables(&marking, t)),
            };
            let outcome = Outcome::Stuck(Arc::new(trace.clone()), transition, reason);
            Ok(!is_at_goal && self.keep(id, outcome, stored))
        })
    }

    /// The marking after a trace that fires, and how many stretches the trace stores.
    fn replay(
        &self,
        trace: &Trace,
        meter: &mut Meter,
    ) -> Result<Option<(Replay<'_>, usize)>, Stop> {
        let stored = FlatNet::stored(trace);
        meter.tick(16 * stored.iter().map(|&t| self.flat().arcs(t)).sum::<usize>())?;
        let Ok(marking) = Replay::of(self.net(), trace) else { return Ok(None) };
        stored.iter().for_each(|&transition| _ = self.post_enabled(transition));
        Ok(Some((marking, stored.len())))
    }

    fn keep(&self, id: QuestionId, outcome: Outcome, stretches: usize) -> bool {
        if stretches > LONGEST_TRACE as usize {
            self.budget().trace_too_long();
            return false;
        }
        self.charge(16 * stretches).is_ok() && self.close(id, outcome)
    }
}
