use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Collects what each method did. Clones share one list.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Stats(Arc<Mutex<Vec<MethodStats>>>);

/// What a method did, with all that it had other methods do for it.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MethodStats {
    /// As in [`method_names`](crate::method_names), or `facts` or `extras`, which always run.
    pub name: &'static str,
    /// On any core.
    pub time: Duration,
    /// Its longest time without a pause.
    pub longest_turn: Duration,
    /// The most bytes that were counted for it at once.
    pub memory: usize,
    /// How many questions it closed.
    pub closed: usize,
}

impl Stats {
    /// The methods that ran, in the order of their first turns.
    pub fn methods(&self) -> Vec<MethodStats> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn add(&self, name: &'static str, time: Duration, memory: usize, closed: usize) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let at = all.iter().position(|one| one.name == name).unwrap_or_else(|| {
            all.push(MethodStats { name, ..MethodStats::default() });
            all.len() - 1
        });
        let own = &mut all[at];
        (own.time, own.longest_turn) = (own.time + time, own.longest_turn.max(time));
        (own.memory, own.closed) = (own.memory.max(memory), own.closed + closed);
    }
}
