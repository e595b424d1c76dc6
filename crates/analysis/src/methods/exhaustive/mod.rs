//! Breadth-first search of the reachable markings. Its witnesses are the shortest, and if it sees
//! every marking, all that it did not find is absent.

mod graph;
mod store;

use self::graph::Graph;

use crate::engine::{Board, Clock, Lookout, Question, Stop};
use crate::{Proof, Reason};

/// A net is small if this much work visits all its markings: some tens of thousands.
const SMALL: u64 = 2_000_000;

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
        let (graph, lookout) = (Graph::new(board), Lookout::new(board));
        Self { board, graph, lookout, expanded: 0, edges: 0, unposted: Vec::new() }
    }

    pub(crate) fn inspect_initial(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.graph.focus(0, clock)?;
        self.inspect(clock)
    }

    /// Decides everything if the net is small, and otherwise what lies near the initial marking.
    pub(crate) fn probe(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.decide_within(SMALL, clock)
    }

    pub(crate) fn decide(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.decide_within(u64::MAX, clock)
    }

    fn decide_within(&mut self, work: u64, clock: &mut Clock) -> Result<(), Stop> {
        if !self.explore(true, work, clock)? {
            return Ok(());
        }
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
        self.explore(false, u64::MAX, clock).map(drop)
    }

    pub(crate) fn is_small(&mut self, clock: &mut Clock) -> bool {
        self.explore(false, SMALL, clock) == Ok(true)
    }

    /// The markings and edges so far.
    pub(crate) fn seen(&self) -> (usize, u64) {
        (self.graph.len(), self.edges)
    }

    /// Says whether it saw every marking. The work of answering does not count against `work`.
    fn explore(&mut self, answer: bool, work: u64, clock: &mut Clock) -> Result<bool, Stop> {
        let mut limit = clock.work().saturating_add(work);
        while self.expanded < self.graph.len() {
            self.graph.focus(self.expanded, clock)?;
            if answer {
                let before = clock.work();
                self.inspect(clock)?;
                limit = limit.saturating_add(clock.work() - before);
            }
            for at in 0..self.graph.enabled().len() {
                self.graph.fire(self.graph.enabled()[at], clock)?;
                if clock.work() > limit {
                    return Ok(false);
                }
            }
            self.edges += self.graph.enabled().len() as u64;
            self.expanded += 1;
        }
        if self.graph.overflowed() { Err(self.board.budget().overflow()) } else { Ok(true) }
    }

    fn inspect(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        let (board, graph) = (self.board, &self.graph);
        for &id in self.lookout.suspects(board, graph.marking(), graph.enabled()) {
            if let Some(sighting) = board.sight(id, graph.marking(), clock)?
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
