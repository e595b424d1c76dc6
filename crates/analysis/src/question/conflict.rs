//! Firings that are each enabled need more tokens from a place than it holds.

use pnet_net::{FindingKind, Net, PlaceId, Step, TokenCounts, Tokens, TransitionId};
use smallvec::{SmallVec, smallvec};

use super::target::{At, CaseIndex, Shown, Target, Trigger, consumer_pair, consumers};
use crate::net::{FlatNet, Overdraft, Renaming, Submarking};
use crate::work::{Meter, Stop};

/// Between any consumers of the place.
#[derive(Debug)]
pub(crate) struct Conflict(pub(crate) PlaceId);

/// Between just these two, at the place or at another that they share.
#[derive(Debug)]
pub(crate) struct Rivals(pub(crate) PlaceId, pub(crate) TransitionId, pub(crate) TransitionId);

/// At the place, between the transition and at least two others.
#[derive(Debug)]
pub(crate) struct GroupConflict(pub(crate) PlaceId, pub(crate) TransitionId);

fn shown(place: PlaceId, step: Step) -> Shown {
    Shown::Step(FindingKind::Conflict, place, step)
}

impl Target for Conflict {
    fn trigger(&self) -> Trigger {
        Trigger::TwoConsumers(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        let (net, place) = (&flat.net, self.0);
        meter.tick(2 * flat.consumer_arcs(place))?;
        Ok(net.conflict_among(place, net.consumers(place), &at).map(|step| shown(place, step)))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        consumer_pair(net, self.0, 1, at).map(|(t, u)| Submarking::union(net.pre(t), net.pre(u)))
    }

    fn overdrafts(&self, net: &Net) -> SmallVec<[Overdraft; 1]> {
        smallvec![(self.0, net.consumers(self.0).into())]
    }

    fn transitions(&self, net: &Net) -> Option<Vec<TransitionId>> {
        Some(consumers(net, self.0))
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        Some(Box::new(Self(names.place(self.0)?)))
    }
}

impl Target for Rivals {
    fn trigger(&self) -> Trigger {
        Trigger::TwoConsumers(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        let (net, &Self(_, t, u)) = (&flat.net, self);
        meter.tick(2 * (net.pre(t).len() + net.pre(u).len()))?;
        if !net.enables(&at, u) || !net.enables(&at, t) {
            return Ok(None);
        }
        Ok(self.overdrafts(net).into_iter().find_map(|(place, consumers)| {
            Some(shown(place, net.conflict_among(place, &consumers, &at)?))
        }))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        (*at == CaseIndex::default()).then(|| Submarking::union(net.pre(self.1), net.pre(self.2)))
    }

    fn overdrafts(&self, net: &Net) -> SmallVec<[Overdraft; 1]> {
        let &Self(_, t, u) = self;
        let arcs = net.pre(t).iter().map(|&(place, weight)| (place, weight, net.takes(u, place)));
        arcs.filter(|arc| arc.2 > 0).map(|(p, v, w)| (p, smallvec![(t, v), (u, w)])).collect()
    }

    fn transitions(&self, _net: &Net) -> Option<Vec<TransitionId>> {
        Some(vec![self.1, self.2])
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        let (t, u) = (names.transition(self.1)?, names.transition(self.2)?);
        Some(Box::new(Self(names.place(self.0)?, t, u)))
    }
}

impl Target for GroupConflict {
    fn trigger(&self) -> Trigger {
        Trigger::TwoConsumers(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        meter.tick(2 * flat.consumer_arcs(self.0))?;
        Ok(group_conflict(&flat.net, self.0, self.1, &at).map(|step| shown(self.0, step)))
    }

    fn is_test_complete(&self) -> bool {
        false
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        (*at == CaseIndex::default()).then(|| net.pre(self.1).iter().copied().collect())
    }
}

/// A minimal conflict at `place` between `t` and two or more others, if a greedy choice finds one.
fn group_conflict(
    net: &Net,
    place: PlaceId,
    t: TransitionId,
    marking: &(impl TokenCounts + ?Sized),
) -> Option<Step> {
    if !net.enables(marking, t) {
        return None;
    }
    let mut others: Vec<_> = net.consumers(place).to_vec();
    others.retain(|&(u, _)| u != t && net.enables(marking, u));
    others.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    let held = u128::from(marking.tokens(place));
    let greedy = |others: &[(TransitionId, Tokens)]| {
        let members = || std::iter::once((t, net.takes(t, place))).chain(others.iter().copied());
        // One firing of each comes first, to take in as many transitions as possible.
        let further = members().map(|(u, weight)| (u, weight, net.degree(marking, u) - 1));
        let (mut needed, mut lightest, mut firings) = (0, u128::MAX, Vec::new());
        for (u, weight, most) in members().map(|(u, weight)| (u, weight, 1)).chain(further) {
            let weight = u128::from(weight);
            if needed <= held && most > 0 {
                let times = u128::from(most).min((held - needed) / weight + 1);
                needed += times * weight;
                lightest = lightest.min(weight);
                firings.push((u, u64::try_from(times).ok()?));
            }
        }
        let step: Step = firings.into_iter().collect();
        (needed > held && needed - lightest <= held && step.members().len() > 2).then_some(step)
    };
    const MOST_TRIES: usize = 8;
    (0..others.len().saturating_sub(1).min(MOST_TRIES)).find_map(|heavy| greedy(&others[heavy..]))
}
