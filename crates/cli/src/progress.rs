//! Shows long work on standard error, if that is a terminal.

use std::io::{self, IsTerminal};
use std::sync::{OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use pnet_analysis::Analysis;
use pnet_source::clipped;

/// Work that ends sooner shows nothing, so that quick commands do not flicker.
const QUIET: Duration = Duration::from_millis(300);

pub(crate) struct Progress {
    start: Instant,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self { start: Instant::now(), bar: OnceLock::new() }
    }

    pub(crate) fn show(&self, file: &str, state: impl FnOnce() -> String) {
        if self.start.elapsed() >= QUIET && io::stderr().is_terminal() {
            let bar = self.bar.get_or_init(ProgressBar::new_spinner);
            bar.set_message(format!("{}: {}", clipped(file), state()));
            bar.tick();
        }
    }

    pub(crate) fn show_analysis(&self, file: &str, partial: &Analysis) {
        let progress = partial.progress();
        self.show(file, || format!("{} of {} questions decided", progress.decided, progress.total));
    }

    /// For work that cannot say how far it has come.
    pub(crate) fn during<T>(self, file: &str, activity: &str, work: impl FnOnce() -> T) -> T {
        if !io::stderr().is_terminal() {
            return work();
        }
        thread::scope(|scope| {
            let (_running, ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                while ended.recv_timeout(QUIET / 3) == Err(mpsc::RecvTimeoutError::Timeout) {
                    self.show(file, || activity.to_owned());
                }
            });
            work()
        })
    }

    /// Hides the progress while something else is printed.
    pub(crate) fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
