//! Time, memory and cancellation, shared by the methods of one call.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use pnet_net::Net;

use super::cancel::Cancel;
use super::stats::Stats;
use super::time::Stopwatch;
use super::turn::Tally;
use crate::answer::Limit;

/// About what a net takes before any search: with its source map, its tables and its questions.
const NODE_BYTES: usize = 900;
const ARC_BYTES: usize = 130;

/// The method must return now. What it has not posted is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stop;

pub(crate) struct Limits {
    pub(crate) time: Duration,
    pub(crate) memory: usize,
    /// How many methods run at once: with 0, one for each core. With None, no thread is started.
    pub(crate) threads: Option<usize>,
    pub(crate) cancel: Cancel,
    pub(crate) methods: Option<Vec<String>>,
    pub(crate) stats: Option<Stats>,
}

pub(crate) struct Budget {
    pub(crate) limits: Limits,
    start: Stopwatch,
    memory_used: AtomicUsize,
    out_of_memory: AtomicBool,
    overflowed: AtomicBool,
    trace_too_long: AtomicBool,
}

impl Budget {
    pub(crate) fn new(limits: Limits, net: &Net) -> Arc<Self> {
        let budget = Self {
            limits,
            start: Stopwatch::start(),
            memory_used: AtomicUsize::new(0),
            out_of_memory: AtomicBool::new(false),
            overflowed: AtomicBool::new(false),
            trace_too_long: AtomicBool::new(false),
        };
        budget.count_in(
            NODE_BYTES * (net.place_count() + net.transition_count()) + ARC_BYTES * net.arc_count(),
        );
        Arc::new(budget)
    }

    /// Counts memory that is taken for good. A net that alone passes the cap still gets a part of it.
    pub(crate) fn count_in(&self, bytes: usize) {
        let counted = |used: usize| {
            Some(used.saturating_add(bytes).min(self.limits.memory / 16 * 13).max(used))
        };
        let _ = self.memory_used.fetch_update(Relaxed, Relaxed, counted);
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub(crate) fn is_over(&self) -> bool {
        self.is_over_at(self.elapsed())
    }

    pub(super) fn is_over_at(&self, elapsed: Duration) -> bool {
        self.limits.cancel.is_cancelled() || elapsed >= self.limits.time
    }

    pub(crate) fn allows(&self, method: &str) -> bool {
        self.limits.methods.as_ref().is_none_or(|only| only.iter().any(|name| name == method))
    }

    /// Records that a reachable marking is too large to count.
    pub(crate) fn overflow(&self) -> Stop {
        self.overflowed.store(true, Relaxed);
        Stop
    }

    /// Records that a trace was found, but is too long to keep.
    pub(crate) fn trace_too_long(&self) {
        self.trace_too_long.store(true, Relaxed);
    }

    /// Takes memory from the cap, until it is [released](Self::release).
    pub(crate) fn charge(&self, bytes: usize) -> Result<(), Stop> {
        self.charge_leaving(bytes, 0)
    }

    pub(crate) fn release(&self, bytes: usize) {
        self.memory_used.fetch_sub(bytes, Relaxed);
        Tally::update(|tally| tally.bytes = tally.bytes.saturating_sub(bytes));
    }

    fn charge_leaving(&self, bytes: usize, reserve: usize) -> Result<(), Stop> {
        let within_cap = |used: usize| {
            used.checked_add(bytes).filter(|&sum| sum <= self.limits.memory - reserve)
        };
        if self.memory_used.fetch_update(Relaxed, Relaxed, within_cap).is_err() {
            self.lack_room();
            return Err(Stop);
        }
        Tally::update(|tally| {
            tally.bytes += bytes;
            tally.most_bytes = tally.most_bytes.max(tally.bytes);
        });
        Ok(())
    }

    /// The memory that large structures can still take.
    pub(crate) fn room(&self) -> usize {
        (self.limits.memory - self.limits.memory / 8).saturating_sub(self.memory_used.load(Relaxed))
    }

    /// Records that there was no room for a method.
    pub(crate) fn lack_room(&self) {
        self.out_of_memory.store(true, Relaxed);
    }

    pub(crate) fn could_hold(&self, bytes: usize) -> bool {
        bytes <= self.limits.memory
    }

    pub(crate) fn reserve(&self) -> Reservation<'_> {
        Reservation { budget: self, held: 0 }
    }

    /// Memory for a structure of a fixed size.
    pub(crate) fn reserve_for(&self, bytes: usize) -> Result<Reservation<'_>, Stop> {
        let mut memory = self.reserve();
        memory.hold(bytes).map(|()| memory)
    }

    /// What is to blame for questions left open.
    pub(crate) fn limit(&self) -> Limit {
        if self.limits.cancel.is_cancelled() {
            Limit::Cancelled
        } else if self.trace_too_long.load(Relaxed) {
            Limit::TraceLength
        } else if self.overflowed.load(Relaxed) {
            Limit::Overflow
        } else if self.out_of_memory.load(Relaxed) {
            Limit::Memory
        } else if self.limits.methods.is_some() && !self.is_over() {
            Limit::Methods
        } else {
            Limit::Time
        }
    }
}

/// The memory of one growing structure. It goes back to the cap when this is dropped.
pub(crate) struct Reservation<'a> {
    budget: &'a Budget,
    held: usize,
}

impl Reservation<'_> {
    pub(crate) fn bytes(&self) -> usize {
        self.held
    }

    /// Declares all that the structure holds, or is about to.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        const GRAIN: usize = 4 << 10;
        if bytes > self.held {
            // The last eighth is kept for small structures, witnesses and facts.
            let reserve = if bytes > self.budget.limits.memory / 64 {
                self.budget.limits.memory / 8
            } else {
                0
            };
            let rounded = bytes.saturating_add(GRAIN);
            self.budget.charge_leaving(rounded - self.held, reserve)?;
            self.held = rounded;
        } else if self.held - bytes > 2 * GRAIN {
            self.budget.release(self.held - bytes);
            self.held = bytes;
        }
        Ok(())
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.budget.release(self.held);
    }
}
