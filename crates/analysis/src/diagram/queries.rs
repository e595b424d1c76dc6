//! Whether a diagram holds a marking of some kind.

use pnet_net::{Net, Tokens};
use rustc_hash::FxHashSet;

use super::Diagram;
use super::forest::NodeId;
use crate::net::{Need, Overdraft};
use crate::work::{Budget, Meter, Stop};

/// Marks on nodes, kept from one query to the next.
#[derive(Default)]
pub(crate) struct Visited {
    stamps: Vec<u64>,
    stamp: u64,
}

/// What the levels so far say about a conflict.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tally {
    /// For each consumer, how many of its firings they allow at once.
    degrees: Vec<u32>,
    /// What the consumers that they have settled want, less what the place holds.
    lack: i128,
}

impl Diagram {
    pub(super) fn by_level(&self, demand: &[Need]) -> Vec<(usize, Tokens)> {
        let mut needs: Vec<_> =
            demand.iter().map(|need| (self.level_of[need.0.index()], need.1)).collect();
        needs.sort_unstable();
        needs
    }

    pub(crate) fn meets(
        &self,
        demand: &[Need],
        visited: &mut Visited,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let needs = self.by_level(demand);
        let Some(&(top, _)) = needs.first() else { return Ok(true) };
        visited.stamps.resize(self.node_count(), 0);
        visited.stamp += 1;
        let mut pending = Vec::new();
        for start in self.nodes_at(top) {
            pending.push((start, top, 0));
            while let Some((node, level, met)) = pending.pop() {
                let Some(&(needed_at, tokens)) = needs.get(met) else { return Ok(true) };
                let (least, met) = if needed_at == level { (tokens, met + 1) } else { (0, met) };
                for &(_, child) in
                    self.edges(node).iter().filter(|edge| Tokens::from(edge.0) >= least)
                {
                    if std::mem::replace(&mut visited.stamps[child as usize], visited.stamp)
                        != visited.stamp
                    {
                        pending.push((child, level + 1, met));
                    }
                }
                meter.tick(2 + 2 * self.edges(node).len())?;
            }
        }
        Ok(false)
    }

    /// Whether in some marking the enabled consumers want more than the place holds.
    pub(crate) async fn overdraws(
        &self,
        net: &Net,
        budget: &Budget,
        (place, consumers): &Overdraft,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        // For each arc: its level, its consumer, its weight, and whether it is the consumer's last.
        let mut arcs = Vec::new();
        for (consumer, &(transition, _)) in consumers.iter().enumerate() {
            let needs = self.by_level(net.pre(transition));
            arcs.extend(
                needs.iter().map(|need| (need.0, consumer, need.1, Some(need) == needs.last())),
            );
        }
        arcs.sort_unstable();
        let Some(&(top, ..)) = arcs.first() else { return Ok(false) };
        let start = Tally { degrees: vec![u32::MAX; consumers.len()], lack: 0 };
        let mut front: FxHashSet<(NodeId, Tally)> =
            self.nodes_at(top).map(|node| (node, start.clone())).collect();
        let (mut rest, mut memory) = (&arcs[..], budget.reserve());
        for level in top..=arcs[arcs.len() - 1].0 {
            let here;
            (here, rest) = rest.split_at(rest.partition_point(|arc| arc.0 == level));
            let mut next = FxHashSet::default();
            for (node, before) in &front {
                for &(tokens, child) in self.edges(*node) {
                    let mut tally = before.clone();
                    if level == self.level_of[place.index()] {
                        tally.lack -= i128::from(tokens);
                    }
                    for &(_, consumer, weight, is_last) in here {
                        let degree = &mut tally.degrees[consumer];
                        *degree = (*degree).min((Tokens::from(tokens) / weight) as u32);
                        if is_last {
                            tally.lack += i128::from(std::mem::take(degree))
                                * i128::from(consumers[consumer].1);
                        }
                    }
                    next.insert((child, tally));
                    meter.tick(32 + consumers.len())?;
                }
                memory.hold((front.len() + next.len()) * (128 + 4 * consumers.len()))?;
                meter.pause().await;
            }
            front = next;
        }
        Ok(front.iter().any(|entry| entry.1.lack > 0))
    }
}
