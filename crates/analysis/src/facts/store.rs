use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::Fact;
use crate::answer::Invariant;
use crate::net::FlatNet;
use crate::work::{Budget, Stop};

/// The facts about one net, for all that is asked of it.
pub(crate) struct FactStore {
    pub(super) places: usize,
    budget: Arc<Budget>,
    kept: Mutex<Kept>,
    len: AtomicUsize,
}

#[derive(Default)]
struct Kept {
    /// Each rests only on those before it.
    all: Vec<Fact>,
    bounds: FxHashSet<Arc<Invariant>>,
    bytes: usize,
}

impl FactStore {
    /// `known` were checked against this same net.
    pub(crate) fn new(flat: &FlatNet, budget: &Arc<Budget>, known: &[Fact]) -> Arc<Self> {
        let kept = Mutex::new(Kept { all: known.to_vec(), ..Kept::default() });
        let places = flat.net.place_count();
        Arc::new(Self { places, budget: budget.clone(), kept, len: known.len().into() })
    }

    pub(crate) fn len(&self) -> usize {
        self.len.load(Acquire)
    }

    pub(crate) fn from(&self, first: usize) -> Vec<Fact> {
        if self.len() == first { Vec::new() } else { self.lock().all[first..].to_vec() }
    }

    pub(crate) fn has(&self, is_wanted: fn(&Fact) -> bool) -> bool {
        self.lock().all.iter().any(is_wanted)
    }

    pub(crate) fn find<T>(&self, pick: impl FnMut(&Fact) -> Option<T>) -> Option<T> {
        self.lock().all.iter().rev().find_map(pick)
    }

    /// Says whether it is news.
    pub(crate) fn add(&self, fact: Fact) -> Result<bool, Stop> {
        let mut kept = self.lock();
        if let Fact::Bound(bound) = &fact
            && !kept.bounds.insert(bound.invariant().clone())
        {
            return Ok(false);
        }
        self.budget.charge(fact.bytes())?;
        kept.bytes += fact.bytes();
        kept.all.push(fact);
        self.len.store(kept.all.len(), Release);
        Ok(true)
    }

    fn lock(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for FactStore {
    fn drop(&mut self) {
        self.budget.release(self.lock().bytes);
    }
}
