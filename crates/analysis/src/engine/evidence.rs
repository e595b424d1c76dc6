//! Closes questions with traces. Each is replayed here, whichever method found it.

use std::sync::Arc;

use pnet_net::{Replay, Summary, Trace, TransitionId, Witness};

use super::{Board, Clock, LONGEST_TRACE, Outcome, QuestionId, Shape, Stop, shorten};
use crate::Reason;
use crate::question::{At, Shown, Trigger};

impl Board {
    /// Closes a question if a trace fires, and ends in a marking that meets its condition.
    pub(crate) fn post_trace(
        &self,
        id: QuestionId,
        trace: &Trace,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        clock.unlimited(|clock| {
            let Some((marking, stored)) = self.replay(trace, clock)? else { return Ok(false) };
            let target = self.target(id);
            let outcome = match target.test(self.shape(), At::Replay(&marking), clock)? {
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
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        let is_shown =
            !self.is_nested() && !matches!(self.target(id).trigger(), Trigger::Enabled(_));
        if is_shown && trace.is_flat() && self.is_open(id) {
            let meets = |marking: &[_], clock: &mut Clock| {
                Ok(self.target(id).test(self.shape(), At::Marking(marking), clock)?.is_some())
            };
            let short = clock.unlimited(|clock| shorten(self.shape(), trace, meets, clock))?;
            if self.post_trace(id, &short, clock)? {
                return Ok(true);
            }
        }
        Ok(self.is_open(id) && self.post_trace(id, trace, clock)?)
    }

    /// Closes the questions about growth, if after the trace the pump fires and is one.
    pub(crate) fn post_pump(
        &self,
        trace: &Trace,
        pump: &Trace,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        let Some((mut marking, stored)) = self.replay(trace, clock)? else { return Ok(false) };
        let is_pump = marking.follow(pump).is_ok()
            && Summary::of(self.net(), pump).is_some_and(|summary| summary.is_pump());
        for id in self.open_with(Trigger::Pump).filter(|_| is_pump) {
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
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        clock.unlimited(|clock| {
            let Some((marking, stored)) = self.replay(trace, clock)? else { return Ok(false) };
            let is_at_goal = match self.target(id).goals().and_then(|goals| goals.single()) {
                Some(goal) => goal.test(self.shape(), At::Replay(&marking), clock)?.is_some(),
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
        clock: &mut Clock,
    ) -> Result<Option<(Replay<'_>, usize)>, Stop> {
        let stored = Shape::stored(trace);
        clock.tick(16 * stored.iter().map(|&t| self.shape().arcs(t)).sum::<usize>())?;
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
