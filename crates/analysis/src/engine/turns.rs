//! Shares the cores between methods. Each has a thread, but only as many run as there are cores,
//! so a method is straight-line code that only has to look at its clock.

use std::cell::Cell;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const TURN: Duration = Duration::from_millis(2);
/// After a success, a method's share is this many times its usual one, for this many of its turns.
const REWARD: (u32, u32) = (6, 12);

thread_local! {
    static REWARDED_TURNS: Cell<u32> = const { Cell::new(0) };
}

/// Gives the method on this thread more time, because it is getting somewhere.
pub(super) fn reward() {
    REWARDED_TURNS.set(REWARD.1);
}

pub(super) struct Turns {
    state: Mutex<State>,
    wakers: Vec<Condvar>,
}

struct State {
    /// Each method's time so far, divided by its share.
    used: Vec<Duration>,
    waiting: Vec<bool>,
}

impl State {
    fn neediest(&self) -> Option<usize> {
        (0..self.used.len()).filter(|&method| self.waiting[method]).min_by_key(|&m| self.used[m])
    }
}

impl Turns {
    /// The first `cores` methods start at once.
    pub(super) fn new(methods: usize, cores: usize) -> Self {
        let waiting = (0..methods).map(|method| method >= cores).collect();
        Self {
            state: Mutex::new(State { used: vec![Duration::ZERO; methods], waiting }),
            wakers: (0..methods).map(|_| Condvar::new()).collect(),
        }
    }

    /// Waits for the method's first turn.
    pub(super) fn seat(&self, method: usize, share: u32) -> Seat<'_> {
        self.wait(self.lock(), method);
        Seat { turns: self, method, share, since: Instant::now() }
    }

    /// Gives up the place of a method whose thread could not start.
    pub(super) fn withdraw(&self, method: usize) {
        let mut state = self.lock();
        if !std::mem::take(&mut state.waiting[method]) {
            self.pass_on(&mut state);
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait(&self, state: MutexGuard<'_, State>, method: usize) {
        drop(self.wakers[method].wait_while(state, |state| state.waiting[method]));
    }

    fn pass_on(&self, state: &mut State) {
        if let Some(next) = state.neediest() {
            state.waiting[next] = false;
            self.wakers[next].notify_one();
        }
    }
}

/// A method's right to a core. Dropping it hands the core on.
pub(super) struct Seat<'a> {
    turns: &'a Turns,
    method: usize,
    share: u32,
    since: Instant,
}

impl Seat<'_> {
    /// At the end of a turn, waits until no other method is further behind its share.
    pub(super) fn offer_turn(&mut self) {
        let spent = self.since.elapsed();
        if spent >= TURN {
            let mut state = self.turns.lock();
            let is_rewarded = REWARDED_TURNS.replace(REWARDED_TURNS.get().saturating_sub(1)) > 0;
            state.used[self.method] +=
                spent / (self.share * if is_rewarded { REWARD.0 } else { 1 });
            state.waiting[self.method] = true;
            self.turns.pass_on(&mut state);
            self.turns.wait(state, self.method);
            self.since = Instant::now();
        }
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.turns.pass_on(&mut self.turns.lock());
    }
}
