//! The prefix order of runs, and the conflicts that a run holds.

use pnet_analysis::Limit;
use pnet_net::{PlaceId, Step, TransitionId};
use rustc_hash::FxHashSet;

use super::{RunGraph, RunId};
use crate::budget::Budget;

impl RunGraph<'_> {
    /// The run and all its prefixes.
    pub(crate) fn prefixes(
        &self,
        run: RunId,
        budget: &mut Budget,
    ) -> Result<FxHashSet<RunId>, Limit> {
        let (mut found, mut pending) = (FxHashSet::from_iter([run]), vec![run]);
        while let Some(run) = pending.pop() {
            for source in self.entries(run).map(|edge| self.edges[edge].source as usize) {
                pending.extend(found.insert(source).then_some(source));
                budget.tick(8)?;
            }
        }
        Ok(found)
    }

    /// The first run that has all of these, at most 64, as prefixes.
    pub(crate) fn common_extension(&self, runs: &[RunId]) -> Option<RunId> {
        let mut below = vec![0_u64; self.level(self.depth()).end];
        runs.iter().enumerate().for_each(|(bit, &run)| below[run] |= 1 << bit);
        (0..below.len()).find(|&run| {
            below[run] = self
                .entries(run)
                .fold(below[run], |bits, edge| bits | below[self.edges[edge].source as usize]);
            below[run].count_ones() as usize == runs.len()
        })
    }

    /// The earliest conflict all of whose sides belong to the run, with the prefix that leads to it.
    pub(crate) fn conflict_within(
        &self,
        run: RunId,
        budget: &mut Budget,
    ) -> Result<Option<(RunId, PlaceId, Step)>, Limit> {
        let prefixes = self.prefixes(run, budget)?;
        let mut in_order: Vec<_> = prefixes.iter().copied().collect();
        in_order.sort_unstable();
        for prefix in in_order {
            let (net, state) = (self.net, self.state(prefix));
            let firings_within = |transition: TransitionId| {
                let longer = |&run: &RunId| {
                    self.after(run, transition).filter(|next| prefixes.contains(next))
                };
                let most = usize::try_from(net.degree(state, transition)).unwrap_or(usize::MAX);
                std::iter::successors(longer(&prefix), longer).take(most).count() as u64
            };
            let inputs =
                self.edges[self.exits(prefix)].iter().flat_map(|edge| net.pre(edge.transition));
            let mut shared: Vec<_> =
                inputs.map(|arc| arc.0).filter(|&p| net.consumers(p).len() > 1).collect();
            shared.sort_unstable();
            shared.dedup();
            budget.tick(8 + 4 * self.exits(prefix).len())?;
            for place in shared {
                budget.tick(16 * net.consumers(place).len())?;
                let sides =
                    net.consumers(place).iter().map(|&(t, weight)| (t, weight, firings_within(t)));
                if let Some(step) = Step::overdrawing(state[place.index()], sides) {
                    return Ok(Some((prefix, place, step)));
                }
            }
        }
        Ok(None)
    }
}
