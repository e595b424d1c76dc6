//! The one place that starts threads: one for each core, which take the turns from a queue.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};
use std::time::Duration;

use super::queue::Queue;
use super::task::Task;

struct Pool<'q, 'a> {
    state: Mutex<State<'q, 'a>>,
    /// For the workers: a turn has ended.
    has_changed: Condvar,
    /// For the caller: a board is done.
    has_news: Condvar,
    /// With 0, one for each core.
    threads: usize,
    stack_size: usize,
}

struct State<'q, 'a> {
    queue: &'q mut Queue<'a>,
    first: Option<Task<'a>>,
    is_over: bool,
}

/// Runs `first`, and then the rest of the queue, while this thread calls `watch`. Gives `first` back
/// if no thread can be started.
pub(super) fn work_off<'a>(
    queue: &mut Queue<'a>,
    first: Task<'a>,
    (threads, places): (usize, usize),
    watch: &mut dyn FnMut(bool) -> Duration,
) -> Option<Task<'a>> {
    let pool = Pool {
        state: Mutex::new(State { queue, first: Some(first), is_over: false }),
        has_changed: Condvar::new(),
        has_news: Condvar::new(),
        threads,
        // Decision diagrams recurse a few frames for each place.
        stack_size: (8 << 20) + 4096 * places,
    };
    thread::scope(|scope| {
        // Also when `watch` panics, or the scope would wait out the budget.
        let _ending = Ending(&pool);
        let mut is_first_done = pool.lock().queue.is_first_done();
        if !pool.start(scope, 1) {
            return;
        }
        loop {
            let (wait, seen) = (watch(is_first_done), is_first_done);
            let is_unchanged =
                |state: &mut State| !state.is_over && state.queue.is_first_done() == seen;
            let waited = pool.has_news.wait_timeout_while(pool.lock(), wait, is_unchanged);
            let state = waited.unwrap_or_else(PoisonError::into_inner).0;
            if state.is_over {
                break;
            }
            is_first_done = state.queue.is_first_done();
        }
    });
    pool.lock().first.take()
}

impl<'q, 'a> Pool<'q, 'a> {
    fn lock(&self) -> MutexGuard<'_, State<'q, 'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start<'s>(&'s self, scope: &'s Scope<'s, '_>, number: usize) -> bool {
        let worker = thread::Builder::new().name("method".into()).stack_size(self.stack_size);
        worker.spawn_scoped(scope, move || self.work(scope, number)).is_ok()
    }

    /// Each worker starts the next at its own first turn in a race, so short work makes few threads.
    fn work<'s>(&'s self, scope: &'s Scope<'s, '_>, number: usize) {
        let _ending = Ending(self);
        let (mut last, mut has_started_next) = (None, false);
        while let Some(mut task) = self.exchange(last.take()) {
            if task.is_racing() && !std::mem::replace(&mut has_started_next, true) {
                let cores = || thread::available_parallelism().map_or(1, usize::from);
                if number < if self.threads == 0 { cores() } else { self.threads } {
                    self.start(scope, number + 1);
                }
            }
            task.run();
            last = Some(task);
        }
    }

    /// Waits for the next turn. None once the work is over.
    fn exchange(&self, last: Option<Task<'a>>) -> Option<Task<'a>> {
        let mut state = self.lock();
        last.into_iter().for_each(|task| state.queue.give_back(task));
        while !state.is_over {
            let was_first_done = state.queue.is_first_done();
            let task = state.first.take().or_else(|| state.queue.take());
            if state.queue.is_first_done() != was_first_done {
                self.has_news.notify_one();
            }
            if task.is_some() || state.queue.is_done() {
                self.has_changed.notify_one();
                return task;
            }
            state = self.has_changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}

/// Whoever leaves the pool, by a panic too, ends the work of all.
struct Ending<'p, 'q, 'a>(&'p Pool<'q, 'a>);

impl Drop for Ending<'_, '_, '_> {
    fn drop(&mut self) {
        self.0.lock().is_over = true;
        self.0.has_changed.notify_all();
        self.0.has_news.notify_all();
    }
}
