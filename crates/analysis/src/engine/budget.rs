//! Time, memory and cancellation, shared by the methods of one call.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::turns::Seat;
use crate::{Cancel, Limit, Options};

/// The method must return now. What it has not posted is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stop;

pub(crate) struct Budget {
    start: Instant,
    time: Duration,
    cancel: Cancel,
    threads: usize,
    memory_cap: usize,
    memory_used: AtomicUsize,
    ended: AtomicBool,
    out_of_memory: AtomicBool,
    overflowed: AtomicBool,
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            start: Instant::now(),
            time: options.budget,
            cancel: options.cancel.clone(),
            threads: options.threads,
            memory_cap: options.memory,
            memory_used: AtomicUsize::new(0),
            ended: AtomicBool::new(false),
            out_of_memory: AtomicBool::new(false),
            overflowed: AtomicBool::new(false),
        }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub(crate) fn threads(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.time.saturating_sub(self.elapsed())
    }

    /// Stops every method at its next look at the clock.
    pub(crate) fn end(&self) {
        self.ended.store(true, Relaxed);
    }

    /// Lets work go on after [`end`](Self::end), for as long as there is time.
    pub(crate) fn resume(&self) {
        self.ended.store(false, Relaxed);
    }

    pub(crate) fn is_over(&self) -> bool {
        self.ended.load(Relaxed) || self.cancel.is_cancelled() || self.elapsed() >= self.time
    }

    /// Records that a reachable marking is too large to count.
    pub(crate) fn overflow(&self) -> Stop {
        self.overflowed.store(true, Relaxed);
        Stop
    }

    /// Takes memory from the cap. Witnesses and facts keep theirs to the end.
    pub(crate) fn charge(&self, bytes: usize) -> Result<(), Stop> {
        self.charge_leaving(bytes, 0)
    }

    fn charge_leaving(&self, bytes: usize, reserve: usize) -> Result<(), Stop> {
        let within_cap =
            |used: usize| used.checked_add(bytes).filter(|&sum| sum <= self.memory_cap - reserve);
        self.memory_used.fetch_update(Relaxed, Relaxed, within_cap).map(drop).map_err(|_| {
            self.out_of_memory.store(true, Relaxed);
            Stop
        })
    }

    pub(crate) fn could_hold(&self, bytes: usize) -> bool {
        bytes <= self.memory_cap
    }

    pub(crate) fn lease(&self) -> Lease<'_> {
        Lease { budget: self, held: 0 }
    }

    /// What is to blame for questions left open.
    pub(crate) fn limit(&self) -> Limit {
        if self.cancel.is_cancelled() {
            Limit::Cancelled
        } else if self.out_of_memory.load(Relaxed) {
            Limit::Memory
        } else if self.overflowed.load(Relaxed) {
            Limit::Overflow
        } else {
            Limit::Time
        }
    }
}

/// The memory of one growing structure. It goes back to the cap when this is dropped.
pub(crate) struct Lease<'a> {
    budget: &'a Budget,
    held: usize,
}

impl Lease<'_> {
    /// Declares all that the structure holds, or is about to.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        const GRAIN: usize = 4 << 10;
        if bytes > self.held {
            // The last eighth is kept for small structures, witnesses and facts.
            let reserve =
                if bytes > self.budget.memory_cap / 64 { self.budget.memory_cap / 8 } else { 0 };
            let rounded = bytes.saturating_add(GRAIN);
            self.budget.charge_leaving(rounded - self.held, reserve)?;
            self.held = rounded;
        } else if self.held - bytes > 2 * GRAIN {
            self.budget.memory_used.fetch_sub(self.held - bytes, Relaxed);
            self.held = bytes;
        }
        Ok(())
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.budget.memory_used.fetch_sub(self.held, Relaxed);
    }
}

/// One method's view of the time. A unit of work is about one step of an inner loop.
pub(crate) struct Clock<'a> {
    budget: &'a Budget,
    seat: Option<Seat<'a>>,
    work: u64,
    next_look: u64,
    work_limit: u64,
}

impl<'a> Clock<'a> {
    const WORK_BETWEEN_LOOKS: u64 = 20_000;

    pub(crate) fn new(budget: &'a Budget) -> Self {
        let next_look = Self::WORK_BETWEEN_LOOKS;
        Self { budget, seat: None, work: 0, next_look, work_limit: u64::MAX }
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

    fn is_over(&self) -> bool {
        self.work >= self.work_limit || self.budget.is_over()
    }

    /// Gives a task this much work, which ends at the same point on every machine.
    /// None if the task stopped but the caller may go on.
    pub(crate) fn within<T>(
        &mut self,
        work: u64,
        task: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let limit = self.work_limit.min(self.work.saturating_add(work));
        match self.with_limit(limit, task) {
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
