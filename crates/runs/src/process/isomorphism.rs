//! Whether two processes are the same but for the numbers of their nodes.

use std::hash::{BuildHasher, Hash};

use pnet_analysis::{Limit, Options};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Process;
use crate::Error;
use crate::budget::Budget;

/// Mixed well enough that a sum of these stands for a multiset.
fn scramble(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    let hash = (hash ^ hash >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    hash ^ hash >> 29
}

impl Process {
    /// Whether a bijection between two processes of one net keeps all arcs and labels.
    ///
    /// # Errors
    /// When the search takes more than `options` allow.
    pub fn is_isomorphic(&self, other: &Self, options: &Options) -> Result<bool, Error> {
        let (mut set, budget) = (ProcessSet::default(), &mut Budget::new(options));
        set.insert(self.clone(), budget)?;
        Ok(set.contains(other, budget)?)
    }

    /// Whether this is isomorphic to a prefix of another process of the same net.
    ///
    /// # Errors
    /// When the search takes more than `options` allow.
    pub fn is_prefix_of(&self, other: &Self, options: &Options) -> Result<bool, Error> {
        Ok(self.embeds(other, None, &mut Budget::new(options))?)
    }

    /// A number for each event that every isomorphism keeps, refined by its past and its future.
    fn colours(&self, budget: &mut Budget) -> Result<Vec<u64>, Limit> {
        let mut links = self.conditions.clone();
        links.retain(|link| link.producer.is_some() || link.consumer.is_some());
        links.sort_unstable_by_key(|link| link.consumer.unwrap_or(usize::MAX));
        let (mut colours, mut distinct): (Vec<_>, _) =
            (self.events.iter().map(scramble).collect(), 0);
        loop {
            for link in &links {
                if let Some(consumer) = link.consumer {
                    let past = scramble((0, link.place, link.producer.map(|event| colours[event])));
                    colours[consumer] = colours[consumer].wrapping_add(past);
                }
            }
            for link in links.iter().rev() {
                if let Some(producer) = link.producer {
                    let future =
                        scramble((1, link.place, link.consumer.map(|event| colours[event])));
                    colours[producer] = colours[producer].wrapping_add(future);
                }
            }
            budget.tick(16 * self.size())?;
            let now = colours.iter().collect::<FxHashSet<_>>().len();
            if now == colours.len() || now <= std::mem::replace(&mut distinct, now) {
                return Ok(colours);
            }
        }
    }

    /// Maps the events one by one, each to one with its label and the images of its inputs.
    pub(super) fn embeds(
        &self,
        other: &Self,
        colours: Option<[&[u64]; 2]>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (order, own_inputs, other_inputs) =
            (self.causal_order((0..self.events.len()).rev()), self.inputs(), other.inputs());
        let (mut images, mut is_taken) =
            (vec![0; self.events.len()], vec![false; other.events.len()]);
        let (mut mapped, mut from) = (0, 0);
        while let Some(&event) = order.get(mapped) {
            let inputs = own_inputs[event]
                .iter()
                .map(|&(place, producer)| (place, producer.map(|e| images[e])));
            let mut inputs: Vec<_> = inputs.collect();
            inputs.sort_unstable();
            let fits = |&image: &usize| {
                !is_taken[image]
                    && other.events[image] == self.events[event]
                    && colours.is_none_or(|[own, others]| own[event] == others[image])
                    && other_inputs[image] == inputs
            };
            budget.tick(32 + other.events.len())?;
            if let Some(image) = (from..other.events.len()).find(fits) {
                (images[event], is_taken[image], mapped, from) = (image, true, mapped + 1, 0);
            } else if let Some(before) = mapped.checked_sub(1) {
                let image = images[order[before]];
                (is_taken[image], mapped, from) = (false, before, image + 1);
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Processes of one net, up to isomorphism.
#[derive(Clone, Debug, Default)]
pub(super) struct ProcessSet {
    members: Vec<Process>,
    colours: Vec<Vec<u64>>,
    by_colours: FxHashMap<(usize, u64), Vec<usize>>,
}

fn key(colours: &[u64]) -> (usize, u64) {
    (colours.len(), colours.iter().map(scramble).fold(0, u64::wrapping_add))
}

impl ProcessSet {
    pub(super) fn members(&self) -> &[Process] {
        &self.members
    }

    pub(super) fn into_members(self) -> Vec<Process> {
        self.members
    }

    pub(super) fn contains(&self, process: &Process, budget: &mut Budget) -> Result<bool, Limit> {
        self.has(process, &process.colours(budget)?, budget)
    }

    fn has(&self, process: &Process, colours: &[u64], budget: &mut Budget) -> Result<bool, Limit> {
        for &member in self.by_colours.get(&key(colours)).into_iter().flatten() {
            if process.embeds(
                &self.members[member],
                Some([colours, &self.colours[member]]),
                budget,
            )? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn insert(&mut self, process: Process, budget: &mut Budget) -> Result<(), Limit> {
        let colours = process.colours(budget)?;
        if !self.has(&process, &colours, budget)? {
            budget.allow((self.members.len() + 1) * (256 + 64 * process.size()))?;
            self.by_colours.entry(key(&colours)).or_default().push(self.members.len());
            self.members.push(process);
            self.colours.push(colours);
        }
        Ok(())
    }
}
