//! Saturation backwards, within the reachable markings: those from which a set can be reached.

use std::collections::VecDeque;

use super::Reachable;
use super::forest::{EMPTY, Edges, NodeId};
use crate::work::{Meter, Recursion, Stop};

impl Reachable<'_> {
    pub(crate) async fn ancestors(
        &mut self,
        set: NodeId,
        meter: &mut Meter,
    ) -> Result<NodeId, Stop> {
        self.before(None, 0, (self.root, set), meter).await
    }

    /// The part of `within` from which the rest of a transition leads to `set`, and all of `within`
    /// from which transitions that start no higher lead to that part.
    fn before<'s>(
        &'s mut self,
        rest: Option<u32>,
        level: usize,
        (within, set): (NodeId, NodeId),
        meter: &'s mut Meter,
    ) -> Recursion<'s, NodeId> {
        if set == EMPTY || (rest.is_none() && within == set) {
            return Recursion::known(set);
        }
        match self.known.0.get(&(rest, within, set)) {
            Some(&known) => Recursion::known(known),
            None => Recursion::deeper(self.work_back(rest, level, (within, set), meter)),
        }
    }

    async fn work_back(
        &mut self,
        rest: Option<u32>,
        level: usize,
        (within, set): (NodeId, NodeId),
        meter: &mut Meter,
    ) -> Result<NodeId, Stop> {
        meter.pause().await;
        let link = rest
            .map(|number| self.saturation.links[number as usize])
            .filter(|link| link.level == level);
        let mut edges = Edges::new();
        for at in 0..self.saturation.forest.edges(set).len() {
            let (after, child) = self.saturation.forest.edges(set)[at];
            let (tokens, rest) =
                link.map_or((Some(after), rest), |link| (link.undo(after), link.next));
            if let Some((tokens, allowed)) = self.edge(within, tokens) {
                let child = self.before(rest, level + 1, (allowed, child), meter).await?;
                edges.extend((child != EMPTY).then_some((tokens, child)));
            }
        }
        let mut pending: VecDeque<u32> = edges.iter().map(|edge| edge.0).collect();
        while let Some(after) = pending.pop_front() {
            meter.tick(8 + 8 * self.saturation.starting[level].len())?;
            for at in 0..self.saturation.starting[level].len() {
                let link = self.saturation.starting[level][at].0;
                let (Some((tokens, allowed)), Ok(from)) = (
                    self.edge(within, link.undo(after)),
                    edges.binary_search_by_key(&after, |edge| edge.0),
                ) else {
                    continue;
                };
                if edges.binary_search(&(tokens, allowed)).is_ok() {
                    continue;
                }
                let more =
                    self.before(link.next, level + 1, (allowed, edges[from].1), meter).await?;
                if self.saturation.forest.merge(&mut edges, (tokens, more), meter)?
                    && !pending.contains(&tokens)
                {
                    pending.push_back(tokens);
                }
            }
        }
        let result = self.saturation.forest.node(&edges, meter)?;
        self.known.0.insert((rest, within, set), result);
        self.known.1.hold(56 * self.known.0.len())?;
        Ok(result)
    }

    fn edge(&self, node: NodeId, tokens: Option<u32>) -> Option<(u32, NodeId)> {
        Some((tokens?, self.saturation.forest.child(node, tokens?))).filter(|edge| edge.1 != EMPTY)
    }
}
