use std::sync::Arc;
use std::time::Duration;

use pnet_net::{Claim, Condition, Net};

use crate::analysis::Analysis;
use crate::answer::Effort;
use crate::work::{Budget, Cancel, Limits, Stats};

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
    /// What to decide beside the findings.
    pub claims: Vec<Claim>,
    /// A marking that meets one of these is an intended end, and no deadlock.
    pub finals: Vec<Condition>,
    /// The work for [`Analysis::deadlock_free`], unless a claim asks for it.
    pub deadlocks: Effort,
    /// The work for [`Analysis::bounded`] and [`Analysis::growths`], unless a claim asks for it.
    pub boundedness: Effort,
    /// Whether to find [`Analysis::place_bounds`] too.
    #[doc(hidden)]
    pub place_bounds: bool,
    /// The [names](crate::method_names) of the only methods to run.
    #[doc(hidden)]
    pub methods: Option<Vec<String>>,
    /// Is told what each method did.
    #[doc(hidden)]
    pub stats: Option<Stats>,
    /// Whether all work stays on the caller's thread.
    #[doc(hidden)]
    pub without_threads: bool,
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
            claims: Vec::new(),
            finals: Vec::new(),
            deadlocks: Effort::None,
            boundedness: Effort::None,
            place_bounds: false,
            methods: None,
            stats: None,
            without_threads: false,
        }
    }
}

impl Options {
    /// Starts the time for work on a net.
    pub(crate) fn start(&self, net: &Net) -> Arc<Budget> {
        let limits = Limits {
            time: self.budget,
            memory: self.memory,
            threads: (!self.without_threads).then_some(self.threads),
            cancel: self.cancel.clone(),
            methods: self.methods.clone(),
            stats: self.stats.clone(),
        };
        Budget::new(limits, net)
    }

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

    /// Sets [`claims`](Self::claims).
    #[must_use]
    pub fn with_claims(self, claims: Vec<Claim>) -> Self {
        Self { claims, ..self }
    }

    /// Sets [`finals`](Self::finals).
    #[must_use]
    pub fn with_finals(self, finals: Vec<Condition>) -> Self {
        Self { finals, ..self }
    }

    /// Sets [`deadlocks`](Self::deadlocks).
    #[must_use]
    pub fn with_deadlocks(self, deadlocks: Effort) -> Self {
        Self { deadlocks, ..self }
    }

    /// Sets [`boundedness`](Self::boundedness).
    #[must_use]
    pub fn with_boundedness(self, boundedness: Effort) -> Self {
        Self { boundedness, ..self }
    }

    /// Sets [`previous`](Self::previous).
    #[must_use]
    pub fn with_previous(self, previous: Option<Analysis>) -> Self {
        Self { previous, ..self }
    }
}
