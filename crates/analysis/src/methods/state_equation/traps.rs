//! A trap is a set of places that gets a token back from each transition that takes one. Once
//! marked it stays marked, which the state equation does not know.

use pnet_net::{PlaceId, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::net::FlatNet;
use crate::work::{Meter, Stop};

pub(super) struct TrapFinder<'a> {
    flat: &'a FlatNet,
    is_member: Vec<bool>,
    /// For each transition, how many members it gives to.
    outlets: Vec<usize>,
}

impl<'a> TrapFinder<'a> {
    pub(super) fn new(flat: &'a FlatNet) -> Self {
        Self { flat, is_member: Vec::new(), outlets: Vec::new() }
    }

    /// A small trap that starts with a token, and has none after these firings.
    pub(super) fn emptied_by(
        &mut self,
        counts: &[(TransitionId, f64)],
        meter: &mut Meter,
    ) -> Result<Option<Vec<PlaceId>>, Stop> {
        const EMPTY: f64 = 1e-6;
        let (net, initial) = (&self.flat.net, self.flat.initial());
        let mut changed: FxHashMap<PlaceId, f64> = FxHashMap::default();
        for &(transition, count) in counts {
            for (place, effect) in self.flat.effect(transition) {
                *changed.entry(place).or_insert(initial[place.index()] as f64) +=
                    count * effect as f64;
            }
        }
        let emptied =
            changed.iter().filter(|entry| *entry.1 < EMPTY && initial[entry.0.index()] > 0);
        let mut emptied: Vec<_> = emptied.map(|entry| *entry.0).collect();
        if emptied.is_empty() {
            return Ok(None);
        }
        emptied.sort_unstable();
        meter.tick(2 * self.flat.size())?;
        self.is_member.clear();
        self.is_member.extend(initial.iter().map(|&tokens| tokens == 0));
        changed.iter().for_each(|(place, &tokens)| self.is_member[place.index()] = tokens < EMPTY);
        self.shrink_to_trap();
        let Some(&seed) = emptied.iter().find(|place| self.is_member[place.index()]) else {
            return Ok(None);
        };

        let (mut trap, mut chosen, mut done) = (vec![seed], FxHashSet::from_iter([seed]), 0);
        while let Some(&place) = trap.get(done) {
            done += 1;
            for &(transition, _) in net.consumers(place) {
                let outputs = || net.post(transition).iter().map(|arc| arc.0);
                if !outputs().any(|output| chosen.contains(&output)) {
                    let members = outputs().filter(|output| self.is_member[output.index()]);
                    let next = members.min_by_key(|&output| net.consumers(output).len());
                    chosen.extend(next);
                    trap.extend(next);
                }
            }
        }
        Ok(Some(trap))
    }

    /// Leaves the largest trap among the members.
    fn shrink_to_trap(&mut self) {
        let net = &self.flat.net;
        let outlets = |t| net.post(t).iter().filter(|arc| self.is_member[arc.0.index()]).count();
        self.outlets.clear();
        self.outlets.extend(net.transitions().map(outlets));
        let mut leaks: Vec<_> =
            net.transitions().filter(|t| self.outlets[t.index()] == 0).collect();
        while let Some(leak) = leaks.pop() {
            for &(place, _) in net.pre(leak) {
                if std::mem::take(&mut self.is_member[place.index()]) {
                    for &(producer, _) in net.producers(place) {
                        self.outlets[producer.index()] -= 1;
                        leaks.extend((self.outlets[producer.index()] == 0).then_some(producer));
                    }
                }
            }
        }
    }
}
