//! Time, memory, cores and cancellation, shared by the methods of one call.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use pnet_net::Net;

use super::turns::Turns;
use crate::{Cancel, Limit, Options};

/// About what a net takes before any search: with its source map, its tables and its questions.
const NODE_BYTES: usize = 900;
const ARC_BYTES: usize = 130;

/// The method must return now. What it has not posted is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stop;

pub(crate) struct Budget {
    start: Instant,
    time: Duration,
    cancel: Cancel,
    turns: Turns,
    memory_cap: usize,
    memory_used: AtomicUsize,
    out_of_memory: AtomicBool,
    overflowed: AtomicBool,
    trace_too_long: AtomicBool,
}

impl Budget {
    pub(crate) fn new(options: &Options, net: &Net) -> Arc<Self> {
        let budget = Self {
            start: Instant::now(),
            time: options.budget,
            cancel: options.cancel.clone(),
            turns: Turns::new(options.threads),
            memory_cap: options.memory,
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
        let counted =
            |used: usize| Some(used.saturating_add(bytes).min(self.memory_cap / 16 * 13).max(used));
        let _ = self.memory_used.fetch_update(Relaxed, Relaxed, counted);
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub(super) fn turns(&self) -> &Turns {
        &self.turns
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.time.saturating_sub(self.elapsed())
    }

    pub(crate) fn is_over(&self) -> bool {
        self.cancel.is_cancelled() || self.elapsed() >= self.time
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
    }

    fn charge_leaving(&self, bytes: usize, reserve: usize) -> Result<(), Stop> {
        let within_cap =
            |used: usize| used.checked_add(bytes).filter(|&sum| sum <= self.memory_cap - reserve);
        self.memory_used.fetch_update(Relaxed, Relaxed, within_cap).map(drop).map_err(|_| {
            self.out_of_memory.store(true, Relaxed);
            Stop
        })
    }

    /// The memory that large structures can still take.
    pub(super) fn room(&self) -> usize {
        (self.memory_cap - self.memory_cap / 8).saturating_sub(self.memory_used.load(Relaxed))
    }

    /// Records that there was no room for a method.
    pub(super) fn lack_room(&self) {
        self.out_of_memory.store(true, Relaxed);
    }

    pub(crate) fn could_hold(&self, bytes: usize) -> bool {
        bytes <= self.memory_cap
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
        if self.cancel.is_cancelled() {
            Limit::Cancelled
        } else if self.trace_too_long.load(Relaxed) {
            Limit::TraceLength
        } else if self.overflowed.load(Relaxed) {
            Limit::Overflow
        } else if self.out_of_memory.load(Relaxed) {
            Limit::Memory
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
