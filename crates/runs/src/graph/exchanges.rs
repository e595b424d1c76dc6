//! From "these two sequences are one run" to the exchanges that lead from one to the other.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use pnet_analysis::Limit;
use pnet_net::TransitionId;
use rustc_hash::FxHashMap;

use super::{EdgeId, RunGraph};
use crate::budget::Budget;

/// Two ways `u t` and `t u` from one run to another, as their first and second edges.
type Square = [[EdgeId; 2]; 2];

enum Task {
    /// Make the sequence pass along this edge, changing nothing after it.
    Pass { position: usize, edge: EdgeId },
    /// Exchange the firings here and at the next position, for these.
    Exchange { position: usize, edges: [EdgeId; 2] },
}

impl RunGraph<'_> {
    /// The positions of the exchanges. The two sequences must belong to one run.
    pub(crate) fn exchanges(
        &self,
        from: &[TransitionId],
        to: &[TransitionId],
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Limit> {
        let (mut path, mut exchanges) = (self.path(from), Vec::new());
        let goal = self.path(to).into_iter().enumerate();
        let mut tasks: Vec<_> =
            goal.map(|(position, edge)| Task::Pass { position, edge }).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Pass { position, edge } => {
                    for [before, after] in self.squares_back(path[position], edge, budget)? {
                        tasks.push(Task::Exchange { position: position - 1, edges: after });
                        tasks.push(Task::Pass { position: position - 1, edge: before[0] });
                    }
                }
                Task::Exchange { position, edges } => {
                    path[position..position + 2].copy_from_slice(&edges);
                    exchanges.push(position);
                    budget.allow(self.bytes() + size_of_val(&exchanges[..]))?;
                }
            }
        }
        Ok(exchanges)
    }

    fn path(&self, sequence: &[TransitionId]) -> Vec<EdgeId> {
        let step = |run: &mut usize, &transition: &TransitionId| {
            let edge = self.exit(*run, transition)?;
            *run = self.edges[edge].target as usize;
            Some(edge)
        };
        sequence.iter().scan(0, step).collect()
    }

    /// The fewest squares that lead from one edge to another with the same target, last first.
    fn squares_back(
        &self,
        from: EdgeId,
        to: EdgeId,
        budget: &mut Budget,
    ) -> Result<Vec<Square>, Limit> {
        let mut came_by: FxHashMap<EdgeId, Option<Square>> = FxHashMap::from_iter([(from, None)]);
        let mut queue = VecDeque::from([from]);
        while let Some(second) = queue.pop_front().filter(|_| !came_by.contains_key(&to)) {
            let t = self.edges[second].transition;
            for first in self.entries(self.edges[second].source as usize) {
                let (corner, u) = (self.edges[first].source as usize, self.edges[first].transition);
                if self.net.enables_pair(self.state(corner), t, u)
                    && let Some(other_first) = self.exit(corner, t)
                    && let Some(other_second) =
                        self.exit(self.edges[other_first].target as usize, u)
                    && let Entry::Vacant(new) = came_by.entry(other_second)
                {
                    new.insert(Some([[first, second], [other_first, other_second]]));
                    queue.push_back(other_second);
                }
                budget.tick(32)?;
            }
        }
        budget.tick(32)?;
        Ok(std::iter::successors(came_by[&to], |square| came_by[&square[0][1]]).collect())
    }
}
