//! Breadth-first search of the reachable markings. Its witnesses are the shortest, and if it sees
//! every marking, all that it did not find is absent.

mod graph;
mod store;

pub(crate) use graph::Graph;

use crate::engine::{Board, Clock, Lookout, Question, Stop, test_cost};
use crate::{Proof, Reason};

/// A search that can go on after a [`Stop`].
pub(crate) struct Exhaustive<'a> {
    board: &'a Board,
    graph: Graph<'a>,
    lookout: Lookout,
    expanded: usize,
    edges: u64,
    /// Questions that were seen to hold, but whose witness the board could not keep.
    unposted: Vec<usize>,
}

impl<'a> Exhaustive<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        let (graph, lookout) = (Graph::new(board.shape(), 0), Lookout::new(board));
        Self { board, graph, lookout, expanded: 0, edges: 0, unposted: Vec::new() }
    }

    pub(crate) fn decide(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.explore(true, clock)?;
        let reason = Reason::of(Proof::AllMarkings(self.graph.len().into()));
        for id in self.board.open_questions().filter(|id| !self.unposted.contains(id)) {
            // The test for a group may miss one, so it proves no absence.
            if matches!(self.board.question(id), Question::Group(..)) {
                continue;
            }
            self.board.post_absent(id, reason.clone());
        }
        Ok(())
    }

    /// Visits every marking without looking at the questions.
    pub(crate) fn count(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.explore(false, clock)
    }

    /// The markings and edges so far.
    pub(crate) fn seen(&self) -> (usize, u64) {
        (self.graph.len(), self.edges)
    }

    fn explore(&mut self, answer: bool, clock: &mut Clock) -> Result<(), Stop> {
        while self.expanded < self.graph.len() {
            self.graph.focus(self.expanded, clock)?;
            if answer {
                self.inspect(clock)?;
            }
            for at in 0..self.graph.enabled().len() {
                self.graph.fire(self.graph.enabled()[at], clock)?;
            }
            self.edges += self.graph.enabled().len() as u64;
            self.expanded += 1;
        }
        if self.graph.overflowed() { Err(self.board.budget().overflow()) } else { Ok(()) }
    }

    fn inspect(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        let (board, graph) = (self.board, &self.graph);
        for &id in self.lookout.suspects(board, graph.marking(), graph.enabled()) {
            clock.tick(test_cost(board, id))?;
            if let Some(sighting) = board.question(id).sight(board.net(), graph.marking())
                && !self.unposted.contains(&id)
            {
                let trace = graph.trace();
                let work = 8 * trace.len() as usize;
                if !board.post_witness(id, trace, sighting) && board.is_open(id) {
                    self.unposted.push(id);
                }
                clock.tick(work)?;
            }
        }
        if board.open_count() == 0 { Err(Stop) } else { Ok(()) }
    }
}
