//! The threads that slow work runs on. Each kind of work has a lane with a few of them, so no
//! kind can hold up another, however many files are open.

use std::future::pending;
use std::sync::LazyLock;
use std::time::Duration;

use tokio::sync::{Semaphore, SemaphorePermit, watch};
use tokio::task::JoinError;

use crate::memory;

pub(crate) static REQUESTS: LazyLock<Lane> = LazyLock::new(|| Lane::new(8));
/// Searches for runs, which take all the time and memory that they are given.
pub(crate) static RUNS: LazyLock<Lane> = LazyLock::new(|| Lane::new(2));
/// The start of the analysis of a text that the user has just changed.
pub(crate) static EDITED: LazyLock<Lane> = LazyLock::new(|| Lane::new(2));
/// The start of any other analysis.
pub(crate) static UNEDITED: LazyLock<Lane> = LazyLock::new(Lane::by_cores);
/// The analyses that did not end soon.
pub(crate) static LONG: LazyLock<Lane> = LazyLock::new(Lane::by_cores);

/// One for each slot, one for looking at the disk, and one for giving memory back.
pub(crate) fn threads() -> usize {
    [&REQUESTS, &RUNS, &EDITED, &UNEDITED, &LONG].iter().map(|lane| lane.width).sum::<usize>() + 2
}

pub(crate) struct Lane {
    width: usize,
    slots: Semaphore,
    waiting: watch::Sender<usize>,
}

/// The right to a thread.
pub(crate) struct Slot {
    lane: &'static Lane,
    _permit: SemaphorePermit<'static>,
}

impl Lane {
    fn new(width: usize) -> Self {
        Self { width, slots: Semaphore::new(width), waiting: watch::Sender::new(0) }
    }

    /// One analysis can use all cores, so a few at once are enough.
    fn by_cores() -> Self {
        Self::new(std::thread::available_parallelism().map_or(1, usize::from).clamp(2, 4))
    }

    /// Slots go in the order in which they were asked for.
    pub(crate) async fn enter(&'static self) -> Slot {
        struct Waiting(&'static Lane);
        impl Drop for Waiting {
            fn drop(&mut self) {
                self.0.waiting.send_modify(|count| *count -= 1);
            }
        }
        self.waiting.send_modify(|count| *count += 1);
        let _waiting = Waiting(self);
        Slot { lane: self, _permit: self.slots.acquire().await.expect("no lane is ever closed") }
    }

    /// Work that has begun keeps its slot to the end, even if nobody waits for it any more.
    pub(crate) async fn run<T: Send + 'static>(
        &'static self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, JoinError> {
        let slot = self.enter().await;
        tokio::task::spawn_blocking(move || (work(), drop(slot)).0).await
    }
}

impl Slot {
    /// After `start`, becomes a slot of [`LONG`] as soon as one is free. It returns if other work
    /// needs this slot before that.
    pub(crate) async fn outstay(&mut self, start: Duration) {
        if !std::ptr::eq(self.lane, &*LONG) {
            tokio::time::sleep(start).await;
            let mut waiting = self.lane.waiting.subscribe();
            tokio::select! {
                biased;
                long = LONG.enter() => *self = long,
                _ = waiting.wait_for(|&count| count > 0) => return,
            }
        }
        pending().await
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        memory::note_freed();
    }
}
