//! From a firing sequence to its processes.

use std::collections::{BTreeMap, VecDeque};

use pnet_analysis::{Limit, Options};
use pnet_net::{Net, PlaceId, Replay, Tokens, TransitionId};

use super::isomorphism::ProcessSet;
use super::{CONDITION_LIMIT, Condition, Process};
use crate::Error;
use crate::budget::Budget;
use crate::error::require_preplaces;

impl Process {
    /// The process of a firing sequence in which each firing takes the oldest tokens.
    ///
    /// # Errors
    /// When the sequence cannot fire, a transition of the net has no preplace, or the process
    /// would be too large.
    pub fn of(net: &Net, sequence: &[TransitionId]) -> Result<Self, Error> {
        require_preplaces(net)?;
        Replay::of(net, &sequence.iter().copied().collect())?;
        let given = sequence.iter().flat_map(|&t| net.post(t)).map(|arc| u128::from(arc.1));
        if net.initial().total() + given.sum::<u128>() > CONDITION_LIMIT as u128 {
            return Err(Error::TooLarge);
        }
        let mut process = Self { events: Vec::new(), conditions: Vec::new() };
        process.produce(None, net.places().zip(net.initial().as_slice().iter().copied()));
        let (mut lying, mut listed) = (vec![VecDeque::new(); net.place_count()], 0);
        for (event, &transition) in sequence.iter().enumerate() {
            for (number, condition) in process.conditions.iter().enumerate().skip(listed) {
                lying[condition.place.index()].push_back(number);
            }
            listed = process.conditions.len();
            for &(place, weight) in net.pre(transition) {
                let oldest = lying[place.index()].drain(..weight as usize);
                oldest.for_each(|number| process.conditions[number].consumer = Some(event));
            }
            process.add_event(net, transition);
        }
        Ok(process)
    }

    /// `Π(σ)`: the processes that have the sequence among their orders, up to isomorphism.
    ///
    /// # Errors
    /// As for [`of`](Self::of), and when they are too many for `options`.
    pub fn all_of(
        net: &Net,
        sequence: &[TransitionId],
        options: &Options,
    ) -> Result<Vec<Self>, Error> {
        let budget = &mut Budget::new(options);
        let mut processes = vec![Self::of(net, sequence)?.prefix(&[])];
        for &transition in sequence {
            let mut longer = ProcessSet::default();
            for mut partial in processes.into_iter().map(|process| vec![process]) {
                for &(place, weight) in net.pre(transition) {
                    let mut ways = Vec::new();
                    partial
                        .into_iter()
                        .try_for_each(|one| one.take(place, weight, &mut ways, budget))?;
                    partial = ways;
                }
                for mut process in partial {
                    process.add_event(net, transition);
                    longer.insert(process, budget)?;
                }
            }
            processes = longer.into_members();
        }
        Ok(processes)
    }

    fn produce(
        &mut self,
        producer: Option<usize>,
        tokens: impl Iterator<Item = (PlaceId, Tokens)>,
    ) {
        for (place, count) in tokens {
            self.conditions.extend((0..count).map(|_| Condition {
                place,
                producer,
                consumer: None,
            }));
        }
    }

    /// Its inputs have been marked as taken.
    fn add_event(&mut self, net: &Net, transition: TransitionId) {
        self.produce(Some(self.events.len()), net.post(transition).iter().copied());
        self.events.push(transition);
    }

    /// Adds each way for the next event to take tokens from a place. Tokens of one producer are alike.
    fn take(
        self,
        place: PlaceId,
        weight: Tokens,
        ways: &mut Vec<Self>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut by_producer: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
        for (number, condition) in self.conditions.iter().enumerate() {
            if condition.place == place && condition.consumer.is_none() {
                by_producer.entry(condition.producer).or_default().push(number);
            }
        }
        let groups: Vec<_> = by_producer.into_values().collect();
        for shares in
            super::counting::shares(groups.iter().map(|group| group.len() as u64).collect(), weight)
        {
            let mut way = self.clone();
            for &number in
                groups.iter().zip(shares).flat_map(|(group, share)| &group[..share as usize])
            {
                way.conditions[number].consumer = Some(self.events.len());
            }
            ways.push(way);
            budget.tick(self.size())?;
            budget.allow(ways.len() * 64 * self.size())?;
        }
        Ok(())
    }
}
