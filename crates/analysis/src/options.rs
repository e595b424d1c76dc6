use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Analysis;

/// Stops work from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not yet raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this flag to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What one call of the engine may spend, and what it may start from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Wall time, counted from the call. The default is 10 seconds.
    pub budget: Duration,
    /// Bytes for markings, diagrams, proofs and witnesses. The default is 1 GiB.
    pub memory: usize,
    /// How many methods run at once. The default, 0, is one for each core.
    pub threads: usize,
    /// Ends the work early.
    pub cancel: Cancel,
    /// The result for an earlier version of the net. Its witnesses and proofs are matched by name
    /// and rechecked before any search.
    pub previous: Option<Analysis>,
    /// Whether to spend the budget on dead transitions too. By default they get only a little
    /// more time once the findings are decided.
    pub dead_transitions: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            budget: Duration::from_secs(10),
            memory: 1 << 30,
            threads: 0,
            cancel: Cancel::new(),
            previous: None,
            dead_transitions: false,
        }
    }
}

impl Options {
    /// Sets [`budget`](Self::budget).
    #[must_use]
    pub fn with_budget(self, budget: Duration) -> Self {
        Self { budget, ..self }
    }

    /// Sets [`memory`](Self::memory).
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Sets [`threads`](Self::threads).
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets [`cancel`](Self::cancel).
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Sets [`dead_transitions`](Self::dead_transitions).
    #[must_use]
    pub fn with_dead_transitions(self, dead_transitions: bool) -> Self {
        Self { dead_transitions, ..self }
    }

    /// Sets [`previous`](Self::previous).
    #[must_use]
    pub fn with_previous(self, previous: Option<Analysis>) -> Self {
        Self { previous, ..self }
    }
}
