//! Work is counted in ticks, so that an allowance ends at the same point on every machine.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::budget::{Budget, Stop};
use super::cancel::Cancel;
use super::turn::{Tally, Turn, give_way};

/// One method's count of its work. A tick is about one step of an inner loop.
pub(crate) struct Meter {
    budget: Arc<Budget>,
    /// With the signal that ends a race.
    turn: Option<(Arc<Turn>, Cancel)>,
    work: u64,
    /// The part of it that does not count against the allowance of a turn.
    excused: u64,
    next_look: u64,
    work_limit: u64,
    /// Any of these ends the work.
    signals: Vec<Cancel>,
    is_pause_due: bool,
}

impl Meter {
    const WORK_BETWEEN_LOOKS: u64 = 20_000;

    /// One that never pauses.
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Self {
            budget: budget.clone(),
            turn: None,
            work: 0,
            excused: 0,
            next_look: Self::WORK_BETWEEN_LOOKS,
            work_limit: u64::MAX,
            signals: Vec::new(),
            is_pause_due: false,
        }
    }

    pub(crate) fn taking_turns(budget: &Arc<Budget>, turn: Arc<Turn>, race_over: Cancel) -> Self {
        Self { turn: Some((turn, race_over)), ..Self::new(budget) }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Keeps the work since then from counting against the allowance of the opening.
    pub(crate) fn excuse_since(&mut self, work: u64) {
        self.excused += self.work - work;
    }

    /// Gives up what is left of its allowance in the opening or the afterthought.
    pub(crate) fn forgo_allowance(&mut self) -> Result<(), Stop> {
        if let Some((turn, _)) = self.turn.as_ref().filter(|turn| !turn.0.is_racing.load(Relaxed)) {
            turn.allowance.store(0, Relaxed);
        }
        self.look()
    }

    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work as u64;
        if self.work < self.next_look { Ok(()) } else { self.look() }
    }

    /// Lets other methods work, if the turn is over. Every long loop must come by here.
    #[inline]
    pub(crate) async fn pause(&mut self) {
        if self.is_pause_due {
            self.is_pause_due = false;
            give_way().await;
        }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Stop> {
        let now = self.budget.elapsed();
        if self.is_stopped() || self.budget.is_over_at(now) {
            return Err(Stop);
        }
        self.next_look = self.work + Self::WORK_BETWEEN_LOOKS;
        if let Some((turn, _)) = &self.turn {
            let is_spent = self.work - self.excused >= turn.allowance.load(Relaxed);
            turn.is_spent.store(is_spent, Relaxed);
            self.is_pause_due = is_spent
                || now.as_nanos() >= turn.ends.load(Relaxed).into()
                || Tally::update(|tally| tally.is_decisive);
        }
        Ok(())
    }

    fn is_stopped(&self) -> bool {
        let has_lost = |(turn, over): &(Arc<Turn>, Cancel)| {
            over.is_cancelled() && turn.is_racing.load(Relaxed)
        };
        self.work >= self.work_limit
            || self.signals.iter().any(Cancel::is_cancelled)
            || self.turn.as_ref().is_some_and(has_lost)
    }

    /// For [`within`]. Gives the limit before.
    pub(crate) fn limit(&mut self, work: u64) -> u64 {
        let limit = self.work_limit.min(self.work.saturating_add(work));
        std::mem::replace(&mut self.work_limit, limit)
    }

    /// Gives the limit before.
    pub(crate) fn lift_limit(&mut self) -> u64 {
        std::mem::replace(&mut self.work_limit, u64::MAX)
    }

    /// For [`until`].
    pub(crate) fn watch(&mut self, signal: &Cancel) {
        self.signals.push(signal.clone());
    }

    /// Goes back to the limit before, or without one, forgets the signal.
    pub(crate) fn restore<T>(
        &mut self,
        limit: Option<u64>,
        result: Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match limit {
            Some(limit) => self.work_limit = limit,
            None => drop(self.signals.pop()),
        }
        match result {
            Ok(result) => Ok(Some(result)),
            Err(Stop) if self.is_stopped() || self.budget.is_over() => Err(Stop),
            Err(Stop) => Ok(None),
        }
    }

    /// For the step that secures a result, which no allowance may cut short.
    pub(crate) fn unlimited<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.lift_limit();
        let result = task(self);
        self.work_limit = outer;
        result
    }
}

/// Gives a task this much work. None if the task stopped but the caller may go on. It is a macro
/// so that the task may await, and the task must not return early.
macro_rules! within {
    ($meter:ident, $work:expr, $task:expr) => {{
        let outer = $meter.limit($work);
        let result = $task;
        $meter.restore(Some(outer), result)
    }};
}

/// Like [`within`], and lets the task work until a signal is raised.
macro_rules! until {
    ($meter:ident, $signal:expr, $task:expr) => {{
        $meter.watch($signal);
        let result = $task;
        $meter.restore(None, result)
    }};
}

pub(crate) use {until, within};
