//! Shares the cores between methods. Each has a thread, but only as many run as there are cores,
//! so a method is straight-line code that only has to look at its clock.

use std::cell::Cell;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A method's first turn, which doubles up to the longest.
const TURN: (Duration, Duration) = (Duration::from_micros(500), Duration::from_millis(2));
/// After a success, a method's share is this many times its usual one, for this many of its turns.
const REWARD: (u32, u32) = (6, 12);

thread_local! {
    static REWARDED_TURNS: Cell<u32> = const { Cell::new(0) };
}

/// Gives the method on this thread more time, because it is getting somewhere.
pub(crate) fn reward() {
    REWARDED_TURNS.set(REWARD.1);
}

pub(super) struct Turns(Mutex<State>);

struct State {
    /// The cores that no method runs on. It is counted when the first method asks.
    idle: Option<usize>,
    threads: usize,
    methods: Vec<Entry>,
}

struct Entry {
    /// The method's time so far, divided by its share.
    used: Duration,
    is_waiting: bool,
    waker: Arc<Condvar>,
}

impl State {
    /// Gives a core that has come free to the method that is furthest behind its share.
    fn pass_on(&mut self) {
        let waiting = self.methods.iter_mut().filter(|method| method.is_waiting);
        match waiting.min_by_key(|method| method.used) {
            Some(next) => {
                next.is_waiting = false;
                next.waker.notify_one();
            }
            None => self.idle = self.idle.map(|idle| idle + 1),
        }
    }
}

impl Turns {
    /// With 0 threads, there is one for each core.
    pub(super) fn new(threads: usize) -> Self {
        Self(Mutex::new(State { idle: None, threads, methods: Vec::new() }))
    }

    /// Joins the queue. The seat must be [taken](Seat::take) before the method runs. The method
    /// starts as if it had had `delay` already.
    pub(super) fn seat(&self, share: u32, delay: Duration) -> Seat<'_> {
        let mut state = self.lock();
        let idle = state.idle.unwrap_or_else(|| match state.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        });
        state.idle = Some(idle.saturating_sub(1));
        let waiting = state.methods.iter().filter(|method| method.is_waiting);
        let used = waiting.map(|method| method.used).min().unwrap_or_default() + delay;
        state.methods.push(Entry { used, is_waiting: idle == 0, waker: Arc::default() });
        Seat {
            turns: self,
            method: state.methods.len() - 1,
            share,
            since: Instant::now(),
            turn: TURN.0,
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A method's right to a core. Dropping it hands the core on.
pub(super) struct Seat<'a> {
    turns: &'a Turns,
    method: usize,
    share: u32,
    since: Instant,
    turn: Duration,
}

impl Seat<'_> {
    /// Waits for the method's first turn.
    pub(super) fn take(mut self) -> Self {
        self.wait(self.turns.lock());
        self
    }

    /// At the end of a turn, waits until no other method is further behind its share.
    pub(super) fn offer_turn(&mut self) {
        let spent = self.since.elapsed();
        if spent >= self.turn {
            self.turn = TURN.1.min(2 * self.turn);
            let mut state = self.turns.lock();
            let is_rewarded = REWARDED_TURNS.replace(REWARDED_TURNS.get().saturating_sub(1)) > 0;
            let own = &mut state.methods[self.method];
            own.used += spent / (self.share * if is_rewarded { REWARD.0 } else { 1 });
            own.is_waiting = true;
            state.pass_on();
            self.wait(state);
        }
    }

    fn wait(&mut self, state: MutexGuard<'_, State>) {
        let waker = state.methods[self.method].waker.clone();
        drop(waker.wait_while(state, |state| state.methods[self.method].is_waiting));
        self.since = Instant::now();
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        let mut state = self.turns.lock();
        if !std::mem::take(&mut state.methods[self.method].is_waiting) {
            state.pass_on();
        }
    }
}
