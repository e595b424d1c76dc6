//! Runs methods side by side until the required questions are closed or the budget ends.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use super::turns::Turns;
use super::{Board, Clock, Stop};

const POLL: Duration = Duration::from_millis(20);

type Work<'a> = Box<dyn FnOnce(&mut Clock) -> Result<(), Stop> + Send + 'a>;

pub(crate) struct Entrant<'a> {
    name: &'static str,
    /// Its part of the time, against the others' parts.
    share: u32,
    work: Work<'a>,
}

impl<'a> Entrant<'a> {
    pub(crate) fn new(
        name: &'static str,
        share: u32,
        work: impl FnOnce(&mut Clock) -> Result<(), Stop> + Send + 'a,
    ) -> Self {
        Self { name, share, work: Box::new(work) }
    }
}

/// Calls `is_won` on this thread from time to time, and when the last required question closes.
pub(crate) fn race(board: &Board, entrants: Vec<Entrant>, mut is_won: impl FnMut() -> bool) {
    let budget = board.budget();
    if budget.is_over() {
        return;
    }
    let turns = Turns::new(entrants.len(), budget.threads());
    let (running, caller) = (AtomicUsize::new(0), thread::current());
    // Decision diagrams recurse a few frames for each place.
    let stack = (1 << 20) + 2048 * board.net().place_count();
    thread::scope(|scope| {
        for (number, Entrant { name, share, work }) in entrants.into_iter().enumerate() {
            running.fetch_add(1, Ordering::Relaxed);
            let (turns, leaving) = (&turns, Leaving(&running, &caller));
            let spawned = thread::Builder::new().name(name.into()).stack_size(stack).spawn_scoped(
                scope,
                move || {
                    let _leaving = leaving;
                    // A method that stops has posted all that it knows.
                    let _ = work(&mut Clock::seated(budget, turns.seat(number, share)));
                },
            );
            if spawned.is_err() {
                turns.withdraw(number);
            }
        }
        // Also when `is_won` panics, or the scope would wait out the budget.
        let _ending = Ending(board);
        while running.load(Ordering::Acquire) > 0 && !budget.is_over() && !is_won() {
            thread::park_timeout(POLL.min(budget.time_left()));
        }
    });
    budget.resume();
}

struct Leaving<'a>(&'a AtomicUsize, &'a thread::Thread);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Release);
        self.1.unpark();
    }
}

struct Ending<'a>(&'a Board);

impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.budget().end();
    }
}
