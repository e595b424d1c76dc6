//! The definitions, read by brute force: every marking, and every multiset of transitions.
//!
//! It shares no code with the product but the lists of arcs.

use std::collections::{BTreeMap, BTreeSet};

use pnet_net::{FindingKind, Net, PlaceId, TransitionId};

pub type Marking = Vec<u64>;
/// How often each transition fires.
pub type Multiset = Vec<u64>;

#[derive(Debug, Default)]
pub struct Truth {
    pub markings: usize,
    pub edges: usize,
    /// Each finding, with the fewest firings that lead to it.
    pub findings: BTreeMap<(FindingKind, PlaceId), u64>,
    /// Both ways round.
    pub rivals: BTreeSet<(TransitionId, TransitionId)>,
    pub concurrent: BTreeSet<(TransitionId, TransitionId)>,
    pub fires: BTreeSet<TransitionId>,
}

pub fn single(net: &Net, transition: TransitionId, times: u64) -> Multiset {
    net.transitions().map(|t| if t == transition { times } else { 0 }).collect()
}

fn needs(net: &Net, step: &Multiset, place: PlaceId) -> u64 {
    net.transitions().map(|t| step[t.index()] * net.takes(t, place)).sum()
}

pub fn is_enabled(net: &Net, marking: &Marking, step: &Multiset) -> bool {
    net.places().all(|place| needs(net, step, place) <= marking[place.index()])
}

pub fn fire(net: &Net, marking: &Marking, t: TransitionId) -> Option<Marking> {
    net.places()
        .map(|p| Some(marking[p.index()].checked_sub(net.takes(t, p))? + net.gives(t, p)))
        .collect()
}

/// Every multiset that is not enabled, although the firings of each of its transitions are.
pub fn conflicts(net: &Net, marking: &Marking) -> Vec<Multiset> {
    let mut multisets = vec![Vec::new()];
    for t in net.transitions() {
        let alone: Vec<u64> =
            (0..).take_while(|&k| is_enabled(net, marking, &single(net, t, k))).collect();
        let longer = |start: &Multiset| {
            alone.iter().map(|&k| [&start[..], &[k]].concat()).collect::<Vec<_>>()
        };
        multisets = multisets.iter().flat_map(longer).collect();
    }
    multisets.retain(|step| !is_enabled(net, marking, step));
    multisets
}

/// None if the net has more than a few hundred markings, or many tokens on a place.
pub fn truth(net: &Net) -> Option<Truth> {
    let mut markings = vec![(net.initial().as_slice().to_vec(), 0)];
    let (mut truth, mut seen) = (Truth::default(), BTreeSet::from([markings[0].0.clone()]));
    while let Some((marking, depth)) = markings.get(truth.markings).cloned() {
        truth.markings += 1;
        if truth.markings > 300 || marking.iter().any(|&tokens| tokens > 7) {
            return None;
        }
        for t in net.transitions() {
            if let Some(next) = fire(net, &marking, t) {
                truth.edges += 1;
                truth.fires.insert(t);
                markings.extend(seen.insert(next.clone()).then_some((next, depth + 1)));
            }
        }
    }
    markings.iter().for_each(|(marking, depth)| truth.examine(net, marking, *depth));
    Some(truth)
}

impl Truth {
    fn examine(&mut self, net: &Net, marking: &Marking, depth: u64) {
        for (t, u) in net.transitions().flat_map(|t| net.transitions().map(move |u| (t, u))) {
            let mut step = single(net, t, 1);
            step[u.index()] += 1;
            for place in net.places().filter(|&p| net.takes(t, p) > 0 && net.takes(u, p) > 0) {
                if is_enabled(net, marking, &step) {
                    self.concurrent.insert((t, u));
                    self.findings.entry((FindingKind::Violation, place)).or_insert(depth);
                }
            }
        }
        for step in conflicts(net, marking) {
            for place in net.places().filter(|&p| needs(net, &step, p) > marking[p.index()]) {
                self.findings.entry((FindingKind::Conflict, place)).or_insert(depth);
            }
            if let [t, u] =
                net.transitions().filter(|t| step[t.index()] > 0).collect::<Vec<_>>()[..]
            {
                self.rivals.extend([(t, u), (u, t)]);
            }
        }
    }
}
