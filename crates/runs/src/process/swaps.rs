//! Swaps, and the BD-processes of Best and Devillers.

use fixedbitset::FixedBitSet;
use pnet_analysis::{Limit, Options};

use super::isomorphism::ProcessSet;
use super::{Condition, Process};
use crate::Error;
use crate::budget::Budget;

fn can_swap(a: Condition, b: Condition, pasts: &[FixedBitSet]) -> bool {
    let precedes = |first: Condition, second: Condition| {
        first.consumer.zip(second.producer).is_some_and(|(taker, maker)| pasts[maker][taker])
    };
    a.place == b.place && !precedes(a, b) && !precedes(b, a)
}

impl Process {
    /// The process in which two conditions have each other's consumers. None unless they lie on
    /// one place and are causally unrelated. Events may get other numbers.
    pub fn swap(&self, first: usize, second: usize) -> Option<Self> {
        let (&a, &b) = (self.conditions.get(first)?, self.conditions.get(second)?);
        can_swap(a, b, &self.pasts()).then(|| self.swapped(first, second))
    }

    fn swapped(&self, first: usize, second: usize) -> Self {
        let mut swapped = self.clone();
        swapped.conditions[first].consumer = self.conditions[second].consumer;
        swapped.conditions[second].consumer = self.conditions[first].consumer;
        swapped.with_events(&swapped.causal_order(0..self.events.len()))
    }

    /// The swaps that may give another process, without those that plainly repeat one.
    fn swaps(&self, budget: &mut Budget) -> Result<Vec<(usize, usize)>, Limit> {
        let (pasts, mut swaps) = (self.pasts(), Vec::new());
        let mut kinds: Vec<_> = self.conditions.iter().copied().zip(0..).collect();
        kinds.sort_unstable();
        kinds.dedup_by_key(|kind| kind.0);
        for on_place in kinds.chunk_by(|a, b| a.0.place == b.0.place) {
            for (at, &(a, first)) in on_place.iter().enumerate() {
                let differs = |b: Condition| a.producer != b.producer && a.consumer != b.consumer;
                let partners =
                    on_place[..at].iter().filter(|&&(b, _)| differs(b) && can_swap(a, b, &pasts));
                swaps.extend(partners.map(|partner| (first, partner.1)));
                budget.tick(8 + at)?;
                budget.allow(size_of_val(&swaps[..]))?;
            }
        }
        Ok(swaps)
    }
}

/// A class of processes under swaps.
#[derive(Clone, Debug)]
pub struct BdProcess(ProcessSet);

impl BdProcess {
    /// All that swaps make of a process.
    ///
    /// # Errors
    /// When they are too many for `options`.
    pub fn of(process: &Process, options: &Options) -> Result<Self, Error> {
        Ok(Self::closure(process.clone(), &mut Budget::new(options))?)
    }

    pub(super) fn closure(process: Process, budget: &mut Budget) -> Result<Self, Limit> {
        let (mut set, mut done) = (ProcessSet::default(), 0);
        set.insert(process, budget)?;
        while let Some(member) = set.members().get(done).cloned() {
            done += 1;
            for (first, second) in member.swaps(budget)? {
                set.insert(member.swapped(first, second), budget)?;
            }
        }
        Ok(Self(set))
    }

    /// Its processes, up to isomorphism. The one that it was made of comes first.
    pub fn members(&self) -> &[Process] {
        self.0.members()
    }

    /// Whether swaps lead to a process of the same net.
    ///
    /// # Errors
    /// When the search takes more than `options` allow.
    pub fn contains(&self, process: &Process, options: &Options) -> Result<bool, Error> {
        Ok(self.0.contains(process, &mut Budget::new(options))?)
    }

    /// Whether one of its processes is a prefix of one of the other's.
    ///
    /// # Errors
    /// When the search takes more than `options` allow.
    pub fn is_prefix_of(&self, other: &Self, options: &Options) -> Result<bool, Error> {
        let budget = &mut Budget::new(options);
        // A swap in a prefix is a swap in the whole, so any one member will do.
        for whole in other.members() {
            if self.members()[0].embeds(whole, None, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
