//! Ciardo's saturation: a node is closed under all transitions that touch no level above it,
//! before any node above it is built.

use std::collections::VecDeque;

use pnet_net::{PlaceId, Tokens, TransitionId};
use rustc_hash::FxHashMap;

use super::forest::{EMPTY, END, Edge, Edges, Forest, NodeId};
use crate::net::FlatNet;
use crate::work::{Budget, Meter, Recursion, Stop};

/// What a transition does at one level. Transitions that end alike share their links.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Link {
    pub(super) level: usize,
    takes: Tokens,
    gives: Tokens,
    pub(super) next: Option<u32>,
}

impl Link {
    /// Fails where a place would hold more than a diagram can count.
    fn apply(self, tokens: u32) -> Option<Result<u32, Stop>> {
        let left = Tokens::from(tokens).checked_sub(self.takes)?;
        Some(left.saturating_add(self.gives).try_into().map_err(|_| Stop))
    }

    /// The tokens before a firing that leaves these.
    pub(super) fn undo(self, tokens: u32) -> Option<u32> {
        Tokens::from(tokens).checked_sub(self.gives)?.checked_add(self.takes)?.try_into().ok()
    }
}

/// A firing that added markings to a node.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) transition: TransitionId,
    pub(super) rest: Option<u32>,
    pub(super) source: Edge,
    pub(super) image: Edge,
}

/// Work that can go on after a [`Stop`], with what its caches hold.
pub(super) struct Saturation<'a> {
    flat: &'a FlatNet,
    pub(super) budget: &'a Budget,
    pub(super) order: Vec<PlaceId>,
    pub(super) forest: Forest<'a>,
    pub(super) links: Vec<Link>,
    /// For each level, the first links of the transitions that start there.
    pub(super) starting: Vec<Vec<(Link, TransitionId)>>,
    /// From the end up, the saturated node for the initial marking from each level down.
    pub(super) done: Vec<NodeId>,
}

impl<'a> Saturation<'a> {
    pub(super) fn new(flat: &'a FlatNet, budget: &'a Budget, order: Vec<PlaceId>) -> Self {
        let (net, mut level_of) = (&flat.net, vec![0; order.len()]);
        order.iter().enumerate().for_each(|(level, place)| level_of[place.index()] = level);
        let (mut links, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut starting = vec![Vec::new(); order.len()];
        for t in net.transitions().filter(|&t| flat.effect(t).next().is_some()) {
            let mut levels: Vec<_> =
                net.pre(t).iter().chain(net.post(t)).map(|arc| level_of[arc.0.index()]).collect();
            levels.sort_unstable();
            levels.dedup();
            let mut next = None;
            for &level in levels.iter().rev() {
                let link = Link {
                    level,
                    takes: net.takes(t, order[level]),
                    gives: net.gives(t, order[level]),
                    next,
                };
                next = Some(*numbers.entry(link).or_insert_with(|| {
                    links.push(link);
                    links.len() as u32 - 1
                }));
            }
            starting[levels[0]].extend(next.map(|first| (links[first as usize], t)));
        }
        // The caller has reserved memory for no more than these hold.
        starting.iter_mut().for_each(Vec::shrink_to_fit);
        links.shrink_to_fit();
        let (forest, done) = (Forest::new(budget.reserve()), vec![END]);
        Self { flat, budget, order, forest, links, starting, done }
    }

    pub(super) async fn run(&mut self, meter: &mut Meter) -> Result<NodeId, Stop> {
        loop {
            let below = self.done[self.done.len() - 1];
            let Some(level) = self.order.len().checked_sub(self.done.len()) else {
                return Ok(below);
            };
            let mut edges = smallvec::smallvec![(self.initial(level)?, below)];
            self.close(level, &mut edges, |_| {}, meter).await?;
            self.done.push(self.forest.node(&edges, meter)?);
        }
    }

    pub(super) fn initial(&self, level: usize) -> Result<u32, Stop> {
        self.flat.initial()[self.order[level].index()].try_into().map_err(|_| Stop)
    }

    /// Fires the transitions that start at a level until they add nothing. The edges lead to
    /// saturated nodes.
    pub(super) async fn close(
        &mut self,
        level: usize,
        edges: &mut Edges,
        mut log: impl FnMut(Step),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut pending: VecDeque<u32> = edges.iter().map(|edge| edge.0).collect();
        while let Some(tokens) = pending.pop_front() {
            meter.tick(4 * self.starting[level].len() + edges.len())?;
            meter.pause().await;
            for at in 0..self.starting[level].len() {
                let (link, transition) = self.starting[level][at];
                let Some(after) = link.apply(tokens) else { continue };
                let Ok(from) = edges.binary_search_by_key(&tokens, |edge| edge.0) else { continue };
                let source = edges[from];
                let child = self.image(link.next, level + 1, source.1, meter).await?;
                if child == EMPTY {
                    continue;
                }
                let image = (after?, child);
                if self.forest.merge(edges, image, meter)? {
                    log(Step { transition, rest: link.next, source, image });
                    if !pending.contains(&image.0) {
                        pending.push_back(image.0);
                    }
                }
            }
        }
        Ok(())
    }

    /// What the rest of a transition makes of a saturated node, saturated again.
    #[inline]
    fn image<'s>(
        &'s mut self,
        rest: Option<u32>,
        level: usize,
        node: NodeId,
        meter: &'s mut Meter,
    ) -> Recursion<'s, NodeId> {
        let Some(number) = rest else { return Recursion::known(node) };
        if let Some(known) = self.forest.images.get(node, number) {
            return Recursion::known(known);
        }
        Recursion::deeper(async move {
            let mut edges = self.image_edges(number, level, node, meter).await?;
            if self.starting[level].is_empty() {
                meter.pause().await;
            } else {
                self.close(level, &mut edges, |_| {}, meter).await?;
            }
            let result = self.forest.node(&edges, meter)?;
            self.forest.images.put(node, number, result);
            Ok(result)
        })
    }

    pub(super) async fn image_edges(
        &mut self,
        number: u32,
        level: usize,
        node: NodeId,
        meter: &mut Meter,
    ) -> Result<Edges, Stop> {
        let (link, mut edges) = (self.links[number as usize], Edges::new());
        for at in 0..self.forest.edges(node).len() {
            let (tokens, child) = self.forest.edges(node)[at];
            let (after, rest) = match link.apply(tokens) {
                _ if link.level != level => (Ok(tokens), Some(number)),
                Some(after) => (after, link.next),
                None => continue,
            };
            let image = self.image(rest, level + 1, child, meter).await?;
            if image != EMPTY {
                edges.push((after?, image));
            }
        }
        Ok(edges)
    }
}
