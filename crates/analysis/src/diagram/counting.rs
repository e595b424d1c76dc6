//! How many markings a diagram holds, and how many firings they enable.

use num_bigint::BigUint;
use pnet_net::{Net, Tokens};
use rustc_hash::FxHashMap;

use super::Diagram;
use crate::work::{Budget, Meter, Stop};

impl Diagram {
    pub(super) async fn count_markings(&self, meter: &mut Meter) -> Result<BigUint, Stop> {
        let mut paths = vec![BigUint::from(1_u8)];
        for level in 0..self.level_of.len() {
            paths = self.descend(level, &paths, 0, meter)?;
            meter.pause().await;
        }
        Ok(paths.into_iter().sum())
    }

    /// One for each marking and enabled transition.
    pub(crate) async fn count_edges(
        &self,
        net: &Net,
        budget: &Budget,
        meter: &mut Meter,
    ) -> Result<BigUint, Stop> {
        let levels = self.level_of.len();
        let mut memory = budget.reserve();
        memory.hold(self.node_count() * (48 + self.markings.bits() as usize / 8))?;
        let mut below = vec![BigUint::from(1_u8); self.node_count()];
        for node in (0..self.node_count() - 1).rev() {
            let edges = self.edges(node as u32);
            below[node] = edges.iter().map(|edge| &below[edge.1 as usize]).sum();
            meter.tick(16 * edges.len())?;
            meter.pause().await;
        }

        let mut starting = vec![FxHashMap::<Vec<(usize, Tokens)>, u64>::default(); levels + 1];
        for transition in net.transitions() {
            let needs = self.by_level(net.pre(transition));
            *starting[needs.first().map_or(0, |need| need.0)].entry(needs).or_default() += 1;
        }
        let (mut total, mut above) = (BigUint::ZERO, vec![BigUint::from(1_u8)]);
        for (top, presets) in starting.iter().enumerate() {
            for (needs, transitions) in presets {
                let (mut paths, mut level) = (above.clone(), top);
                for &(needed_at, tokens) in needs {
                    while level <= needed_at {
                        paths = self.descend(
                            level,
                            &paths,
                            if level == needed_at { tokens } else { 0 },
                            meter,
                        )?;
                        level += 1;
                        meter.pause().await;
                    }
                }
                let through = paths
                    .iter()
                    .zip(self.nodes_at(level))
                    .map(|(p, node)| p * &below[node as usize]);
                total += through.sum::<BigUint>() * transitions;
            }
            if top < levels {
                above = self.descend(top, &above, 0, meter)?;
            }
        }
        Ok(total)
    }

    /// From the numbers of paths to the nodes of a level, those to the next, by edges with at
    /// least `least` tokens.
    fn descend(
        &self,
        level: usize,
        paths: &[BigUint],
        least: Tokens,
        meter: &mut Meter,
    ) -> Result<Vec<BigUint>, Stop> {
        let next = self.nodes_at(level + 1);
        let mut sums = vec![BigUint::ZERO; next.len()];
        for (node, count) in self.nodes_at(level).zip(paths) {
            for &(_, child) in self.edges(node).iter().filter(|edge| Tokens::from(edge.0) >= least)
            {
                sums[(child - next.start) as usize] += count;
            }
            meter.tick((8 + count.bits() as usize / 64) * self.edges(node).len())?;
        }
        Ok(sums)
    }
}
