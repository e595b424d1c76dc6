//! What claims mean, read by brute force from a list of all reachable markings.

use std::collections::BTreeMap;

use pnet_net::{Claim, Comparison, Condition, Net, Trace};

use crate::oracle::{Marking, fire};

pub struct Space<'a> {
    net: &'a Net,
    /// Nearest first.
    pub markings: Vec<Marking>,
    predecessors: Vec<Vec<usize>>,
    /// False if the net has more markings than were listed.
    pub is_whole: bool,
}

pub fn meets(net: &Net, marking: &Marking, condition: &Condition) -> bool {
    match condition.unshared() {
        Condition::Compare(terms, comparison, value) => {
            let sum: i128 =
                terms.iter().map(|&(p, w)| i128::from(w) * i128::from(marking[p.index()])).sum();
            match comparison {
                Comparison::AtLeast => sum >= *value,
                Comparison::AtMost => sum <= *value,
                Comparison::Greater => sum > *value,
                Comparison::Less => sum < *value,
                Comparison::Equal => sum == *value,
                _ => sum != *value,
            }
        }
        Condition::Enabled(transition) => fire(net, marking, *transition).is_some(),
        Condition::Dead => net.transitions().all(|t| fire(net, marking, t).is_none()),
        Condition::Not(inner) => !meets(net, marking, inner),
        Condition::All(parts) => parts.iter().all(|part| meets(net, marking, part)),
        Condition::Any(parts) => parts.iter().any(|part| meets(net, marking, part)),
        other => unreachable!("{other:?}"),
    }
}

#[track_caller]
pub fn after(net: &Net, marking: &Marking, trace: &Trace) -> Marking {
    trace
        .firings()
        .try_fold(marking.clone(), |marking, t| fire(net, &marking, t))
        .expect("the trace fires")
}

impl<'a> Space<'a> {
    pub fn of(net: &'a Net) -> Self {
        Self::from(net, net.initial().as_slice().to_vec())
    }

    pub fn from(net: &'a Net, start: Marking) -> Self {
        const MOST: usize = 600;
        let (mut markings, mut predecessors) = (vec![start.clone()], vec![Vec::new()]);
        let (mut numbers, mut done) = (BTreeMap::from([(start, 0)]), 0);
        while done < markings.len().min(MOST) {
            for next in
                net.transitions().filter_map(|t| fire(net, &markings[done], t)).collect::<Vec<_>>()
            {
                let number = *numbers.entry(next.clone()).or_insert_with(|| {
                    markings.push(next);
                    predecessors.push(Vec::new());
                    markings.len() - 1
                });
                predecessors[number].push(done);
            }
            done += 1;
        }
        Self { net, is_whole: done == markings.len(), markings, predecessors }
    }

    /// The markings that `sound` is about.
    pub fn of_workflow(net: &'a Net) -> Option<Self> {
        let source = net.workflow().ok()?.source;
        Some(Self::from(net, net.places().map(|place| (place == source).into()).collect()))
    }

    pub fn reaches(&self, condition: &Condition) -> bool {
        self.markings.iter().any(|marking| meets(self.net, marking, condition))
    }

    pub fn always_reaches(&self, condition: &Condition) -> bool {
        let mut pending: Vec<_> = (0..self.markings.len())
            .filter(|&at| meets(self.net, &self.markings[at], condition))
            .collect();
        let mut has_way = vec![false; self.markings.len()];
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut has_way[at], true) {
                pending.extend(&self.predecessors[at]);
            }
        }
        !has_way.contains(&false)
    }

    pub fn most(&self) -> Vec<u64> {
        self.net
            .places()
            .map(|p| self.markings.iter().map(|m| m[p.index()]).max().unwrap())
            .collect()
    }

    /// The condition that only this marking meets.
    pub fn exactly(&self, marking: &Marking) -> Condition {
        let each = self.net.places().map(|p| {
            Condition::Compare(vec![(p, 1)], Comparison::Equal, marking[p.index()].into())
        });
        Condition::All(each.collect())
    }

    /// The condition that a workflow has ended properly.
    pub fn completion(&self) -> Condition {
        self.exactly(&self.net.places().map(|p| self.net.consumers(p).is_empty().into()).collect())
    }

    /// None if there are too many markings to tell.
    pub fn holds(&self, claim: &Claim, finals: &[Condition]) -> Option<bool> {
        let not = |condition: &Condition| Condition::Not(condition.clone().into());
        let mut each_enabled = self.net.transitions().map(Condition::Enabled);
        let holds = match claim {
            Claim::Always(condition) => !self.reaches(&not(condition)),
            Claim::Never(condition) => !self.reaches(condition),
            Claim::Reachable(condition) => self.reaches(condition),
            Claim::AlwaysReachable(condition) => self.always_reaches(condition),
            Claim::DeadlockFree => !self.reaches(&Condition::All(
                finals.iter().map(not).chain([Condition::Dead]).collect(),
            )),
            Claim::Bounded => true,
            Claim::Safe => self.most().iter().all(|&most| most < 2),
            Claim::QuasiLive => each_enabled.all(|enabled| self.reaches(&enabled)),
            Claim::Live => each_enabled.all(|enabled| self.always_reaches(&enabled)),
            Claim::Reversible => self.always_reaches(&self.exactly(&self.markings[0])),
            Claim::Sound => {
                let Some(own) = Self::of_workflow(self.net) else { return Some(false) };
                let sink = self.net.workflow().ok()?.sink.index();
                let is_proper =
                    own.markings.iter().all(|m| m[sink] == 0 || m.iter().sum::<u64>() == 1);
                let is_sound = is_proper
                    && own.always_reaches(&own.completion())
                    && each_enabled.all(|e| own.reaches(&e));
                return own.is_whole.then_some(is_sound);
            }
            other => unreachable!("{other:?}"),
        };
        self.is_whole.then_some(holds)
    }
}
