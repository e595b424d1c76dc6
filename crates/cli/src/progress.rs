//! Shows long work on standard error, if that is a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use pnet_analysis::{Analysis, Judgement, Verdict};
use pnet_ide::count;
use pnet_source::clipped;

/// Work that ends sooner shows nothing, so that quick commands do not flicker.
const QUIET: Duration = Duration::from_millis(300);

pub(crate) struct Progress(Option<Spinner>);

/// It turns on a thread of its own, because a search may have no news for a long time.
struct Spinner {
    bar: ProgressBar,
    running: mpsc::Sender<()>,
    thread: JoinHandle<()>,
}

impl Spinner {
    fn start() -> Option<Self> {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").ok()?;
        let (bar, (running, ended)) = (ProgressBar::hidden().with_style(style), mpsc::channel());
        let shown = bar.clone();
        let turn = move || {
            let goes_on = |time| ended.recv_timeout(time) == Err(mpsc::RecvTimeoutError::Timeout);
            if goes_on(QUIET) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(QUIET / 3) {
                    shown.tick();
                }
            }
        };
        Some(Self { bar, running, thread: thread::Builder::new().spawn(turn).ok()? })
    }
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self(io::stderr().is_terminal().then(Spinner::start).flatten())
    }

    pub(crate) fn show(&self, file: &str, state: impl FnOnce() -> String) {
        if let Some(spinner) = &self.0 {
            spinner.bar.set_message(format!("{}: {}", clipped(file), state()));
        }
    }

    pub(crate) fn show_analysis(&self, file: &str, partial: &Analysis) {
        let progress = partial.progress();
        if progress.decided == progress.total && !partial.claims().is_empty() {
            return self.show_claims(file, partial.claims());
        }
        self.show(file, || format!("{} of {} questions decided", progress.decided, progress.total));
    }

    pub(crate) fn show_claims(&self, file: &str, partial: &[Judgement]) {
        self.show(file, || {
            let decided = partial.iter().filter(|one| one.verdict != Verdict::Unknown).count();
            format!("{decided} of {} decided", count(partial.len(), "claim"))
        });
    }

    /// For work that cannot say how far it has come.
    pub(crate) fn during<T>(self, file: &str, activity: &str, work: impl FnOnce() -> T) -> T {
        self.show(file, || activity.to_owned());
        work()
    }

    /// Hides the progress while something else is printed.
    pub(crate) fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(spinner) => spinner.bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Spinner { bar, running, thread }) = self.0.take() {
            drop(running);
            let _ = thread.join();
            bar.finish_and_clear();
        }
    }
}
