//! A method is an `async fn`, so that it can pause and keep all its state. It waits for nothing
//! but its next turn, and so needs no runtime.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::task::{Context, Poll, Waker};

/// What a method's meter and its portfolio tell each other.
#[derive(Default)]
pub(crate) struct Turn {
    /// In nanoseconds from the start of the budget.
    pub(crate) ends: AtomicU64,
    /// The work after which it is to pause, counted from the method's start.
    pub(crate) allowance: AtomicU64,
    /// Whether it has done that much.
    pub(crate) is_spent: AtomicBool,
    /// Whether it is to stop as soon as no required question is open.
    pub(crate) is_racing: AtomicBool,
}

/// What the method on this thread has done. Its portfolio sets and takes it around each turn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) closed: usize,
    /// It is getting somewhere, and deserves more time.
    pub(crate) has_progress: bool,
    /// What it found may end the work, so its turn should end.
    pub(crate) is_decisive: bool,
    pub(crate) bytes: usize,
    pub(crate) most_bytes: usize,
}

thread_local! {
    static TALLY: Cell<Tally> = Cell::default();
}

impl Tally {
    pub(crate) fn update<T>(change: impl FnOnce(&mut Self) -> T) -> T {
        let mut tally = TALLY.get();
        let result = change(&mut tally);
        TALLY.set(tally);
        result
    }
}

/// Returns to whoever polls the work, once.
pub(crate) async fn give_way() {
    let mut is_back = false;
    std::future::poll_fn(move |_| match std::mem::replace(&mut is_back, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
    .await
}

/// Does the work to its end, on this thread.
pub(crate) fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = std::pin::pin!(work);
    loop {
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}
