//! Runs methods side by side until the caller has what it wants, or the budget ends.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Scope};
use std::time::Duration;

use super::turns::Seat;
use super::{Board, Clock, Stop};
use crate::Cancel;

const POLL: Duration = Duration::from_millis(20);
/// Each method starts this much behind the one before it, so that an easy question needs only the
/// first few.
const STAGGER: Duration = Duration::from_micros(60);
/// About what a method's tables take for each node and arc. What grows with the search is charged apart.
const TABLE_BYTES: usize = 110;
const FEWEST_RUNNING: usize = 2;

type Work<'a> = Box<dyn FnOnce(&mut Clock) -> Result<(), Stop> + Send + 'a>;

pub(crate) struct Method<'a> {
    name: &'static str,
    /// Its part of the time, against the others' parts.
    share: u32,
    work: Work<'a>,
}

impl<'a> Method<'a> {
    pub(crate) fn new(
        name: &'static str,
        share: u32,
        work: impl FnOnce(&mut Clock) -> Result<(), Stop> + Send + 'a,
    ) -> Self {
        Self { name, share, work: Box::new(work) }
    }
}

/// Decision diagrams recurse a few frames for each place.
pub(crate) fn stack_size(places: usize) -> usize {
    (8 << 20) + 2048 * places
}

/// Calls `is_won` on this thread from time to time, and whenever the board wakes it. Where there is
/// no room for all the methods, the later ones wait for an earlier one to end.
pub(crate) fn race<'a>(
    board: &'a Board,
    methods: Vec<Method<'a>>,
    mut is_won: impl FnMut() -> bool,
) {
    let budget = board.budget();
    if budget.is_over() {
        return;
    }
    board.wake_this_thread_from_now_on();
    let (running, caller, over) = (AtomicUsize::new(0), thread::current(), Cancel::new());
    // A third of the room is left for what the methods find.
    let (tables, room) = (TABLE_BYTES * board.shape().size(), budget.room() / 3 * 2);
    let most_running =
        (room / tables.max(1)).clamp(FEWEST_RUNNING, methods.len().max(FEWEST_RUNNING));
    let _tables = budget.reserve_for(room.min(most_running * tables));
    let mut waiting = methods.into_iter();
    thread::scope(|scope| {
        // Also when `is_won` panics, or the scope would wait out the budget.
        let ending = Ending(&over);
        loop {
            // All queue up first, so that the order of their first turns does not depend on the system.
            let starting = waiting.by_ref().take(most_running - running.load(Ordering::Acquire));
            let seat = |(at, method): (u32, Method<'a>)| {
                running.fetch_add(1, Ordering::Relaxed);
                let seat = budget.turns().seat(method.share, at * STAGGER);
                (method, seat, Leaving(&running, &caller))
            };
            start(scope, board, (0..).zip(starting).map(seat).collect(), ending.0);
            if running.load(Ordering::Acquire) + waiting.len() == 0 || is_won() {
                break;
            } else if budget.is_over() {
                waiting.for_each(|_| budget.lack_room());
                break;
            }
            thread::park_timeout(POLL.min(budget.time_left()));
        }
    });
}

/// Each method starts the next one's thread at its own first turn, so a short race makes few threads.
fn start<'scope, 'a: 'scope>(
    scope: &'scope Scope<'scope, '_>,
    board: &'a Board,
    mut seated: VecDeque<(Method<'a>, Seat<'a>, Leaving<'scope>)>,
    over: &'scope Cancel,
) {
    let Some((Method { name, work, .. }, seat, leaving)) = seated.pop_front() else { return };
    let stack = stack_size(board.net().place_count());
    // A method that cannot start, or that stops, has posted all that it knows.
    let _ =
        thread::Builder::new().name(name.into()).stack_size(stack).spawn_scoped(scope, move || {
            let _leaving = leaving;
            let mut clock = Clock::seated(board.budget(), seat.take());
            let run = |clock: &mut Clock| {
                start(scope, board, seated, over);
                work(clock)
            };
            let _ = clock.until(over, |clock| clock.until(board.closed(), run));
        });
}

struct Leaving<'a>(&'a AtomicUsize, &'a thread::Thread);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Release);
        self.1.unpark();
    }
}

struct Ending<'a>(&'a Cancel);

impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
