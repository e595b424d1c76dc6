use super::turns::Seat;
use super::{Budget, Stop};
use crate::Cancel;

/// One method's view of the time. A unit of work is about one step of an inner loop.
pub(crate) struct Clock<'a> {
    budget: &'a Budget,
    seat: Option<Seat<'a>>,
    work: u64,
    next_look: u64,
    work_limit: u64,
    /// Any of these ends the work.
    signals: Vec<Cancel>,
}

impl<'a> Clock<'a> {
    const WORK_BETWEEN_LOOKS: u64 = 20_000;

    pub(crate) fn new(budget: &'a Budget) -> Self {
        let next_look = Self::WORK_BETWEEN_LOOKS;
        Self { budget, seat: None, work: 0, next_look, work_limit: u64::MAX, signals: Vec::new() }
    }

    /// A clock whose looks let other methods take their turn.
    pub(super) fn seated(budget: &'a Budget, seat: Seat<'a>) -> Self {
        Self { seat: Some(seat), ..Self::new(budget) }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Counts work. It may wait for another method, so no lock may be held.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work as u64;
        if self.work < self.next_look { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Stop> {
        if self.is_over() {
            return Err(Stop);
        }
        self.next_look = self.work + Self::WORK_BETWEEN_LOOKS;
        if let Some(seat) = &mut self.seat {
            seat.offer_turn();
        }
        Ok(())
    }

    pub(crate) fn is_over(&self) -> bool {
        self.work >= self.work_limit
            || self.signals.iter().any(Cancel::is_cancelled)
            || self.budget.is_over()
    }

    /// Gives a task this much work, which ends at the same point on every machine.
    /// None if the task stopped but the caller may go on.
    pub(crate) fn within<T>(
        &mut self,
        work: u64,
        task: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let limit = self.work_limit.min(self.work.saturating_add(work));
        let result = self.with_limit(limit, task);
        self.absorb(result)
    }

    /// Lets a task work until a signal is raised. None if it stopped but the caller may go on.
    pub(crate) fn until<T>(
        &mut self,
        signal: &Cancel,
        task: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.signals.push(signal.clone());
        let result = if signal.is_cancelled() { Err(Stop) } else { task(self) };
        self.signals.pop();
        self.absorb(result)
    }

    fn absorb<T>(&self, result: Result<T, Stop>) -> Result<Option<T>, Stop> {
        match result {
            Ok(result) => Ok(Some(result)),
            Err(Stop) if self.is_over() => Err(Stop),
            Err(Stop) => Ok(None),
        }
    }

    /// For the step that secures a result, which only the budget may cut short.
    pub(crate) fn unlimited<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        self.with_limit(u64::MAX, task)
    }

    fn with_limit<T>(&mut self, limit: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.work_limit, limit);
        let result = task(self);
        self.work_limit = outer;
        result
    }
}
