//! Ciardo's saturation: a node is closed under all transitions that touch no level above it,
//! before any node above it is built.

use std::collections::VecDeque;

use pnet_net::{PlaceId, Tokens};
use rustc_hash::FxHashMap;

use super::forest::{EMPTY, END, Edges, Forest, NodeId};
use crate::engine::{Board, Clock, Stop};

/// What a transition does at one level. Transitions that end alike share their links.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Link {
    level: usize,
    takes: Tokens,
    gives: Tokens,
    next: Option<u32>,
}

impl Link {
    /// Fails where a place would hold more than a diagram can count.
    fn apply(self, tokens: u32) -> Option<Result<u32, Stop>> {
        let left = Tokens::from(tokens).checked_sub(self.takes)?;
        Some(left.saturating_add(self.gives).try_into().map_err(|_| Stop))
    }
}

/// Work that can go on after a [`Stop`], with what its caches hold.
pub(super) struct Saturation<'a> {
    board: &'a Board,
    pub(super) order: Vec<PlaceId>,
    pub(super) forest: Forest<'a>,
    links: Vec<Link>,
    /// For each level, the first links of the transitions that start there.
    starting: Vec<Vec<Link>>,
    /// The saturated node for the initial marking from this level down.
    done: (usize, NodeId),
}

impl<'a> Saturation<'a> {
    pub(super) fn new(board: &'a Board, order: Vec<PlaceId>) -> Self {
        let (net, mut level_of) = (board.net(), vec![0; order.len()]);
        order.iter().enumerate().for_each(|(level, place)| level_of[place.index()] = level);
        let (mut links, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut starting = vec![Vec::new(); order.len()];
        for t in net.transitions().filter(|&t| board.shape().effect(t).next().is_some()) {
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
            starting[levels[0]].extend(next.map(|first| links[first as usize]));
        }
        let (forest, done) = (Forest::new(board.budget().lease()), (order.len(), END));
        Self { board, order, forest, links, starting, done }
    }

    pub(super) fn run(&mut self, clock: &mut Clock) -> Result<NodeId, Stop> {
        while let Some(level) = self.done.0.checked_sub(1) {
            let tokens = self.board.shape().initial()[self.order[level].index()];
            let edges = smallvec::smallvec![(tokens.try_into().map_err(|_| Stop)?, self.done.1)];
            self.done = (level, self.saturate(level, edges, clock)?);
        }
        Ok(self.done.1)
    }

    /// The edges lead to saturated nodes.
    fn saturate(
        &mut self,
        level: usize,
        mut edges: Edges,
        clock: &mut Clock,
    ) -> Result<NodeId, Stop> {
        if self.starting[level].is_empty() {
            return self.forest.node(&edges, clock);
        }
        let find = |edges: &Edges, tokens| edges.binary_search_by_key(&tokens, |edge| edge.0);
        let mut pending: VecDeque<u32> = edges.iter().map(|edge| edge.0).collect();
        while let Some(tokens) = pending.pop_front() {
            clock.tick(4 * self.starting[level].len() + edges.len())?;
            for at in 0..self.starting[level].len() {
                let link = self.starting[level][at];
                let (Some(after), Ok(from)) = (link.apply(tokens), find(&edges, tokens)) else {
                    continue;
                };
                let image = self.image(link.next, level + 1, edges[from].1, clock)?;
                if image == EMPTY {
                    continue;
                }
                let after = after?;
                let to = find(&edges, after).unwrap_or_else(|to| {
                    edges.insert(to, (after, EMPTY));
                    to
                });
                let union = self.forest.union(edges[to].1, image, clock)?;
                if std::mem::replace(&mut edges[to].1, union) != union && !pending.contains(&after)
                {
                    pending.push_back(after);
                }
            }
        }
        self.forest.node(&edges, clock)
    }

    /// What the rest of a transition makes of a saturated node, saturated again.
    fn image(
        &mut self,
        rest: Option<u32>,
        level: usize,
        node: NodeId,
        clock: &mut Clock,
    ) -> Result<NodeId, Stop> {
        let Some(number) = rest else { return Ok(node) };
        if let Some(known) = self.forest.images.get(node, number) {
            return Ok(known);
        }
        let link = self.links[number as usize];
        let mut edges = Edges::new();
        for at in 0..self.forest.edges(node).len() {
            let (tokens, child) = self.forest.edges(node)[at];
            let (after, rest) = match link.apply(tokens) {
                _ if link.level != level => (Ok(tokens), rest),
                Some(after) => (after, link.next),
                None => continue,
            };
            let image = self.image(rest, level + 1, child, clock)?;
            if image != EMPTY {
                edges.push((after?, image));
            }
        }
        let result = self.saturate(level, edges, clock)?;
        self.forest.images.put(node, number, result);
        Ok(result)
    }
}
