//! Runs and processes straight from their definitions, by listing everything.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use pnet_net::{Net, TransitionId};
use pnet_runs::Sequence;
use pnet_testing::{oracle, random};

pub(crate) struct Listing {
    pub(crate) net: Arc<Net>,
    /// Every firing sequence, with its marking.
    pub(crate) markings: BTreeMap<Sequence, oracle::Marking>,
    pub(crate) runs: Vec<BTreeSet<Sequence>>,
}

/// Random nets all of whose sequences end within a few firings.
pub(crate) fn finite_nets(seeds: u64) -> impl Iterator<Item = Listing> {
    (0..seeds)
        .map(random::net)
        .filter_map(Listing::new)
        .filter(|listing| listing.markings.len() > 2)
}

impl Listing {
    fn new(net: Arc<Net>) -> Option<Self> {
        let (mut markings, mut pending) =
            (BTreeMap::new(), vec![(vec![], net.initial().as_slice().to_vec())]);
        while let Some((sequence, marking)) = pending.pop() {
            if sequence.len() > 6 || markings.len() > 400 {
                return None;
            }
            let longer =
                |t| Some(([&sequence[..], &[t]].concat(), oracle::fire(&net, &marking, t)?));
            pending.extend(net.transitions().filter_map(longer));
            markings.insert(sequence, marking);
        }
        let mut listing = Self { net, markings, runs: Vec::new() };
        for sequence in listing.markings.keys() {
            if !listing.runs.iter().any(|run| run.contains(sequence)) {
                let (mut run, mut pending) = (BTreeSet::new(), vec![sequence.clone()]);
                while let Some(member) = pending.pop() {
                    if run.insert(member.clone()) {
                        pending.extend(listing.neighbours(&member));
                    }
                }
                listing.runs.push(run);
            }
        }
        Some(listing)
    }

    pub(crate) fn neighbours(&self, sequence: &Sequence) -> Vec<Sequence> {
        let exchange = |at: usize| {
            let mut step = oracle::single(&self.net, sequence[at], 1);
            step[sequence[at + 1].index()] += 1;
            let mut other = sequence.clone();
            other.swap(at, at + 1);
            oracle::is_enabled(&self.net, &self.markings[&sequence[..at]], &step).then_some(other)
        };
        (0..sequence.len().saturating_sub(1)).filter_map(exchange).collect()
    }

    pub(crate) fn run_of(&self, sequence: &Sequence) -> &BTreeSet<Sequence> {
        self.runs.iter().find(|run| run.contains(sequence)).unwrap()
    }

    pub(crate) fn is_prefix(&self, sequence: &[TransitionId], run: &BTreeSet<Sequence>) -> bool {
        run.iter().any(|member| member.starts_with(sequence))
    }

    pub(crate) fn maximal(&self) -> Vec<&BTreeSet<Sequence>> {
        let ends = |last: &Sequence| {
            self.net
                .transitions()
                .all(|t| oracle::fire(&self.net, &self.markings[last], t).is_none())
        };
        self.runs.iter().filter(|run| run.iter().all(ends)).collect()
    }

    pub(crate) fn holds_all_sides(
        &self,
        run: &BTreeSet<Sequence>,
        after: &[TransitionId],
        step: &[u64],
    ) -> bool {
        self.net
            .transitions()
            .all(|t| self.is_prefix(&[after, &vec![t; step[t.index()] as usize]].concat(), run))
    }

    pub(crate) fn is_conflict_free(&self, run: &BTreeSet<Sequence>) -> bool {
        self.markings.iter().filter(|entry| self.is_prefix(entry.0, run)).all(|(after, marking)| {
            !oracle::conflicts(&self.net, marking)
                .iter()
                .any(|step| self.holds_all_sides(run, after, step))
        })
    }

    /// Every choice of tokens in every sequence. A process is written as the least of the ways to
    /// number its events in firing order, which the run's sequences all reach.
    pub(crate) fn processes(&self, run: &BTreeSet<Sequence>) -> usize {
        let mut found = BTreeSet::new();
        for sequence in run {
            let initial =
                self.net.initial().as_slice().iter().map(|&tokens| vec![None; tokens as usize]);
            let mut partial = BTreeSet::from([(Vec::<Event>::new(), initial.collect::<Vec<_>>())]);
            for (event, &t) in sequence.iter().enumerate() {
                partial = partial
                    .into_iter()
                    .map(|(done, lying)| ([done, vec![(t, vec![])]].concat(), lying))
                    .collect();
                for place in
                    self.net.pre(t).iter().flat_map(|&(p, weight)| vec![p.index(); weight as usize])
                {
                    for (events, lying) in std::mem::take(&mut partial) {
                        for at in 0..lying[place].len() {
                            let (mut events, mut lying) = (events.clone(), lying.clone());
                            events[event].1.push((place, lying[place].remove(at)));
                            events[event].1.sort();
                            partial.insert((events, lying));
                        }
                    }
                }
                for (events, mut lying) in std::mem::take(&mut partial) {
                    self.net.post(t).iter().for_each(|&(p, weight)| {
                        lying[p.index()].extend(vec![Some(event); weight as usize])
                    });
                    partial.insert((events, lying));
                }
            }
            found.extend(
                partial.into_iter().map(|entry| least_numbering(&entry.0, &mut Vec::new())),
            );
        }
        found.len()
    }
}

/// A transition, and the place and producer of each token that it takes.
type Event = (TransitionId, Vec<(usize, Option<usize>)>);

fn least_numbering(events: &[Event], order: &mut Vec<usize>) -> Vec<Event> {
    let mut least = None;
    for (event, (transition, inputs)) in events.iter().enumerate() {
        let renumber = |&(place, producer): &(usize, Option<usize>)| match producer {
            None => Some((place, None)),
            Some(old) => order.iter().position(|&done| done == old).map(|new| (place, Some(new))),
        };
        if let Some(mut inputs) = inputs
            .iter()
            .map(renumber)
            .collect::<Option<Vec<_>>>()
            .filter(|_| !order.contains(&event))
        {
            inputs.sort();
            order.push(event);
            let numbering = [vec![(*transition, inputs)], least_numbering(events, order)].concat();
            order.pop();
            least = least.into_iter().chain([numbering]).min();
        }
    }
    least.unwrap_or_default()
}
