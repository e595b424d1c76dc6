//! Thousands of claims can share one long trace, which is then replayed and spelt only once.

use std::sync::{Arc, Mutex, PoisonError};

use pnet_net::{Marking, Trace};

/// A shorter trace is replayed faster than a whole marking is stored.
const LONG: u64 = 256;
const MOST_KEPT: usize = 16;

/// What is said of the way, and where it ends.
pub(crate) type Replayed = Arc<(String, Marking)>;

/// The long traces that were asked for last.
#[derive(Debug, Default)]
pub(crate) struct Replays(Mutex<Vec<(Arc<Trace>, Option<Replayed>)>>);

impl Replays {
    /// None for a trace that is short, or that has not come before.
    pub(crate) fn repeated(
        &self,
        trace: &Arc<Trace>,
        replay: impl FnOnce() -> Option<(String, Marking)>,
    ) -> Option<Replayed> {
        if trace.len() < LONG {
            return None;
        }
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|one| Arc::ptr_eq(&one.0, trace));
        let replayed = known.and_then(|at| kept.remove(at).1.or_else(|| replay().map(Arc::new)));
        kept.insert(0, (trace.clone(), replayed.clone()));
        kept.truncate(MOST_KEPT);
        replayed
    }
}
