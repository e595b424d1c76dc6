//! Sets of markings as decision diagrams, with one level for each place and no level skipped.

mod ancestors;
mod counting;
mod filter;
mod forest;
mod order;
mod queries;
mod reachable;
mod saturation;
mod traces;

use std::ops::Range;

use num_bigint::BigUint;
use pnet_net::PlaceId;
use rustc_hash::FxHashMap;

pub(crate) use self::forest::EMPTY;
use self::forest::{Edge, Forest, NodeId};
pub(crate) use self::queries::Visited;
pub(crate) use self::reachable::Reachable;
use crate::work::{Meter, Stop};

/// A finished diagram. Its nodes are numbered level by level from the root, and every node lies
/// on a path from the root to the end.
pub(crate) struct Diagram {
    level_of: Vec<usize>,
    /// The first node of each level. The last level holds only the end.
    level_starts: Vec<u32>,
    edge_starts: Vec<u32>,
    edges: Vec<Edge>,
    markings: BigUint,
}

impl Diagram {
    async fn new(
        forest: &Forest<'_>,
        root: NodeId,
        order: &[PlaceId],
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut level_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(level, place)| level_of[place.index()] = level);
        let (mut level_starts, mut edge_starts, mut edges) = (vec![0], vec![0], Vec::new());
        let mut nodes = vec![root];
        for level in 0..=order.len() {
            let (these, mut numbers) =
                (level_starts[level] as usize..nodes.len(), FxHashMap::default());
            level_starts.push(nodes.len() as u32);
            for at in these {
                for &(tokens, child) in forest.edges(nodes[at]) {
                    let number = *numbers.entry(child).or_insert_with(|| {
                        nodes.push(child);
                        nodes.len() as u32 - 1
                    });
                    edges.push((tokens, number));
                    meter.tick(8)?;
                }
                edge_starts.push(edges.len() as u32);
                meter.pause().await;
            }
        }
        let mut diagram =
            Self { level_of, level_starts, edge_starts, edges, markings: BigUint::ZERO };
        diagram.markings = diagram.count_markings(meter).await?;
        Ok(diagram)
    }

    pub(crate) fn markings(&self) -> &BigUint {
        &self.markings
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.edges[..]) + size_of_val(&self.edge_starts[..])
    }

    fn node_count(&self) -> usize {
        self.edge_starts.len() - 1
    }

    fn nodes_at(&self, level: usize) -> Range<u32> {
        self.level_starts[level]..self.level_starts[level + 1]
    }

    fn edges(&self, node: NodeId) -> &[Edge] {
        &self.edges
            [self.edge_starts[node as usize] as usize..self.edge_starts[node as usize + 1] as usize]
    }
}
