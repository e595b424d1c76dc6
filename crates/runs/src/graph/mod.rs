//! The finite runs of a net, as a graph with one node for each run and one edge for each way to
//! extend it by a firing.
//!
//! A run of `n + 1` firings is a class of edges out of runs of `n`. Two edges end alike when they
//! close a square `t u = u t` whose step `{t, u}` is enabled, so no sequence is ever listed.

mod exchanges;
mod prefixes;

use std::ops::Range;

use num_bigint::BigUint;
use pnet_analysis::Limit;
use pnet_net::{Net, Tokens, TransitionId};

use crate::Sequence;
use crate::budget::Budget;

/// Runs are numbered by length, and within a length by their first sequences.
pub(crate) type RunId = usize;
pub(crate) type EdgeId = usize;

#[derive(Clone, Copy)]
struct Edge {
    source: u32,
    transition: TransitionId,
    /// Not yet known for the edges out of the longest runs.
    target: u32,
    /// The next edge with the same target.
    sibling: Option<std::num::NonZeroU32>,
}

struct Node {
    /// The first edge into it, or 0 for the empty run.
    entry: u32,
    exits_end: u32,
    sequences: BigUint,
}

pub(crate) struct RunGraph<'a> {
    net: &'a Net,
    /// If given, runs fire each transition at most this often.
    most: Option<Vec<u64>>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// For each run, its marking, and then the firings that `most` leaves it.
    states: Vec<Tokens>,
    level_ends: Vec<usize>,
    /// What the counts of sequences take.
    digit_bytes: usize,
}

impl<'a> RunGraph<'a> {
    pub(crate) fn new(net: &'a Net, most: Option<Vec<u64>>) -> Self {
        let states = [net.initial().as_slice(), most.as_deref().unwrap_or_default()].concat();
        let mut graph = Self {
            net,
            most,
            nodes: Vec::new(),
            edges: Vec::new(),
            states,
            level_ends: vec![1],
            digit_bytes: 0,
        };
        graph.add_node(0, 1_u8.into());
        graph
    }

    fn width(&self) -> usize {
        self.net.place_count() + self.most.as_ref().map_or(0, Vec::len)
    }

    fn state(&self, run: RunId) -> &[Tokens] {
        &self.states[run * self.width()..][..self.width()]
    }

    /// Its state has been stored.
    fn add_node(&mut self, entry: EdgeId, sequences: BigUint) {
        let (net, source) = (self.net, self.nodes.len());
        self.digit_bytes += sequences.bits() as usize / 4;
        for transition in net.transitions() {
            let state = self.state(source);
            if state.get(net.place_count() + transition.index()) != Some(&0)
                && net.enables(state, transition)
            {
                self.edges.push(Edge {
                    source: source as u32,
                    transition,
                    target: u32::MAX,
                    sibling: None,
                });
            }
        }
        self.nodes.push(Node {
            entry: entry as u32,
            exits_end: self.edges.len() as u32,
            sequences,
        });
    }

    /// The length of the longest runs so far.
    pub(crate) fn depth(&self) -> usize {
        self.level_ends.len() - 1
    }

    pub(crate) fn level(&self, length: usize) -> Range<RunId> {
        length.checked_sub(1).map_or(0, |shorter| self.level_ends[shorter])..self.level_ends[length]
    }

    fn exits(&self, run: RunId) -> Range<EdgeId> {
        run.checked_sub(1).map_or(0, |before| self.nodes[before].exits_end as usize)
            ..self.nodes[run].exits_end as usize
    }

    fn exits_of_level(&self, length: usize) -> Range<EdgeId> {
        let level = self.level(length);
        self.exits(level.start).start..self.exits(level.end - 1).end
    }

    fn exit(&self, run: RunId, transition: TransitionId) -> Option<EdgeId> {
        let exits = self.exits(run);
        self.edges[exits.clone()]
            .binary_search_by_key(&transition, |edge| edge.transition)
            .ok()
            .map(|at| exits.start + at)
    }

    fn entries(&self, run: RunId) -> impl Iterator<Item = EdgeId> {
        let first = (run > 0).then(|| self.nodes[run].entry as usize);
        std::iter::successors(first, |&edge| {
            self.edges[edge].sibling.map(|next| next.get() as usize)
        })
    }

    /// The run that a firing makes of another, if the graph has it.
    pub(crate) fn after(&self, run: RunId, transition: TransitionId) -> Option<RunId> {
        let target = self.edges[self.exit(run, transition)?].target as usize;
        (target < self.level(self.depth()).end).then_some(target)
    }

    pub(crate) fn run_of(&self, sequence: &[TransitionId]) -> Option<RunId> {
        sequence.iter().try_fold(0, |run, &transition| self.after(run, transition))
    }

    pub(crate) fn is_maximal(&self, run: RunId) -> bool {
        self.exits(run).is_empty()
    }

    /// Whether the graph has every run.
    pub(crate) fn is_whole(&self) -> bool {
        self.exits_of_level(self.depth()).is_empty()
    }

    pub(crate) fn sequences(&self, run: RunId) -> &BigUint {
        &self.nodes[run].sequences
    }

    /// The first of a run's sequences, in the order of declaration.
    pub(crate) fn representative(&self, mut run: RunId) -> Sequence {
        let mut sequence = Vec::new();
        while let Some(entry) = self.entries(run).next() {
            sequence.push(self.edges[entry].transition);
            run = self.edges[entry].source as usize;
        }
        sequence.reverse();
        sequence
    }

    pub(crate) fn bytes(&self) -> usize {
        self.digit_bytes
            + size_of_val(&self.edges[..])
            + size_of_val(&self.states[..])
            + 2 * size_of_val(&self.nodes[..])
    }

    /// Adds the runs that are one firing longer. The graph must not be whole. After an error the
    /// shorter runs can still be read, but it cannot grow again.
    pub(crate) fn grow(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let fresh = self.exits_of_level(self.depth());
        let firsts = self.classes(fresh.clone(), budget)?;
        let mut sums: Vec<(EdgeId, BigUint)> = Vec::new();
        for (edge, first) in
            fresh.clone().zip(firsts.into_iter().map(|first| fresh.start + first as usize))
        {
            if edge == first {
                self.edges[edge].target = (self.nodes.len() + sums.len()) as u32;
                sums.push((edge, BigUint::ZERO));
            } else {
                self.edges[edge].target = self.edges[first].target;
                self.edges[edge].sibling = self.edges[first].sibling;
                self.edges[first].sibling = std::num::NonZeroU32::new(edge as u32);
            }
            let Edge { source, target, .. } = self.edges[edge];
            sums[target as usize - self.nodes.len()].1 += &self.nodes[source as usize].sequences;
            budget.tick(16)?;
        }
        for (entry, sequences) in sums {
            self.push_state_after(self.edges[entry])?;
            self.add_node(entry, sequences);
            budget.tick(self.width() + 4 * self.net.transition_count())?;
            budget.allow(self.bytes())?;
            u32::try_from(2 * self.edges.len()).map_err(|_| Limit::Memory)?;
        }
        self.level_ends.push(self.nodes.len());
        Ok(())
    }

    fn push_state_after(&mut self, Edge { source, transition, .. }: Edge) -> Result<(), Limit> {
        let (start, width) = (self.states.len(), self.width());
        self.states.extend_from_within(source as usize * width..(source as usize + 1) * width);
        let state = &mut self.states[start..];
        self.net.pre(transition).iter().for_each(|&(place, weight)| state[place.index()] -= weight);
        for &(place, weight) in self.net.post(transition) {
            state[place.index()] =
                state[place.index()].checked_add(weight).ok_or(Limit::Overflow)?;
        }
        if let Some(left) = state.get_mut(self.net.place_count() + transition.index()) {
            *left -= 1;
        }
        Ok(())
    }

    /// For each fresh edge, the first that ends in the same run, counted from the start of the range.
    fn classes(&self, fresh: Range<EdgeId>, budget: &mut Budget) -> Result<Vec<u32>, Limit> {
        let mut parents: Vec<u32> = (0..fresh.len() as u32).collect();
        let root = |parents: &mut [u32], mut at: usize| {
            while parents[at] as usize != at {
                parents[at] = parents[parents[at] as usize];
                at = parents[at] as usize;
            }
            at
        };
        for run in self.depth().checked_sub(1).map_or(0..0, |length| self.level(length)) {
            let (exits, state) = (&self.edges[self.exits(run)], self.state(run));
            for (at, t) in exits.iter().enumerate() {
                for u in exits[..at]
                    .iter()
                    .filter(|u| self.net.enables_pair(state, t.transition, u.transition))
                {
                    let sides = [
                        self.exit(t.target as usize, u.transition),
                        self.exit(u.target as usize, t.transition),
                    ];
                    if let [Some(a), Some(b)] =
                        sides.map(|side| Some(root(&mut parents, side? - fresh.start)))
                    {
                        parents[a.max(b)] = a.min(b) as u32;
                    }
                }
                budget.tick(8 * at)?;
            }
        }
        Ok((0..fresh.len()).map(|at| root(&mut parents, at) as u32).collect())
    }
}
