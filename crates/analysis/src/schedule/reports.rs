//! When the caller hears of partial results.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crate::engine::{Budget, stack_size};

/// The least time between two reports of partial results, and the most.
const GAP: (Duration, Duration) = (Duration::from_millis(30), Duration::from_millis(250));
/// How long findings that are complete wait for the claims, so that both come as one report.
const GRACE: Duration = Duration::from_millis(3);

pub(crate) struct Reporter<'a> {
    budget: Arc<Budget>,
    report: &'a mut dyn FnMut(),
    last: Duration,
    open: usize,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(budget: &Arc<Budget>, report: &'a mut dyn FnMut()) -> Self {
        Self { budget: budget.clone(), report, last: Duration::ZERO, open: usize::MAX }
    }

    /// `open` counts what is undecided, and so shows whether there is news.
    pub(crate) fn report_if_due(&mut self, open: usize) {
        if self.budget.elapsed() >= self.last + if open == self.open { GAP.1 } else { GAP.0 } {
            self.report(open);
        }
    }

    fn report(&mut self, open: usize) {
        let before = self.budget.elapsed();
        (self.report)();
        // However long a report takes, reports get a tenth of the time at most.
        let after = self.budget.elapsed();
        (self.last, self.open) = (after + 9 * (after - before), open);
    }
}

/// Runs `work` on a thread of its own and `first` on this one, and then reports until both are done.
pub(crate) fn alongside(
    (work, places): (impl Fn() + Sync, usize),
    first: impl FnOnce(&mut Reporter),
    open: impl Fn() -> usize,
    reporter: &mut Reporter,
) {
    let (done, is_done) = std::sync::mpsc::channel::<()>();
    thread::scope(|scope| {
        let work = &work;
        let worker = thread::Builder::new().name("claims".into()).stack_size(stack_size(places));
        let has_started = worker.spawn_scoped(scope, move || (work(), drop(done))).is_ok();
        first(reporter);
        if !has_started {
            return work();
        }
        let goes_on =
            |wait| is_done.recv_timeout(wait) == Err(std::sync::mpsc::RecvTimeoutError::Timeout);
        if goes_on(GRACE) {
            reporter.report(open());
            while goes_on(GAP.0) {
                reporter.report_if_due(open());
            }
        }
    });
}
