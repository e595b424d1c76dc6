use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use pnet_analysis::Options;

use super::Process;
use crate::budget::Budget;
use crate::{Error, Sequence};

impl Process {
    /// `Lin(P)`: the firing sequences that order the events in keeping with causality, sorted.
    ///
    /// # Errors
    /// When they are too many for `options`.
    pub fn linearisations(&self, options: &Options) -> Result<Vec<Sequence>, Error> {
        let (mut budget, pasts, count) = (Budget::new(options), self.pasts(), self.events.len());
        let mut partial = BTreeSet::from([(Sequence::new(), FixedBitSet::with_capacity(count))]);
        for _ in 0..count {
            for (sequence, done) in std::mem::take(&mut partial) {
                for event in
                    done.zeroes().filter(|&event| pasts[event].difference_count(&done) == 1)
                {
                    let mut done = done.clone();
                    done.insert(event);
                    partial.insert(([&sequence[..], &[self.events[event]]].concat(), done));
                    budget.tick(32 + 4 * count)?;
                }
                budget.allow(partial.len() * (256 + 8 * count))?;
            }
        }
        Ok(partial.into_iter().map(|entry| entry.0).collect())
    }
}
