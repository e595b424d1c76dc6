//! Breadth-first search of the reachable markings. Its traces are the shortest, and if it sees
//! every marking, all that it did not find is unreachable.

mod triggers;

use pnet_net::Tokens;

use self::triggers::Triggers;
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::facts::Fact;
use crate::graph::Graph;
use crate::question::At;
use crate::{Proof, Reason};

/// A net is small if this much work visits all its markings: some tens of thousands.
pub(crate) const SMALL: u64 = 2_000_000;

/// A search that can go on after a [`Stop`].
pub(crate) struct Exhaustive<'a> {
    board: &'a Board,
    graph: Graph<'a>,
    triggers: Triggers,
    expanded: usize,
    edges: u64,
    most: Vec<Tokens>,
    /// Questions that were seen to hold, but whose trace the board could not keep.
    unposted: Vec<QuestionId>,
}

impl<'a> Exhaustive<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        let (graph, triggers) = (Graph::new(board), Triggers::new(board));
        let most = vec![0; board.net().place_count()];
        Self { board, graph, triggers, expanded: 0, edges: 0, most, unposted: Vec::new() }
    }

    pub(crate) fn inspect_initial(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.graph.focus(0, clock)?;
        self.inspect(clock)
    }

    pub(crate) fn decide(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        self.probe(u64::MAX, clock).map(drop)
    }

    /// Decides what lies near the initial marking, and says whether that was every marking.
    pub(crate) fn probe(&mut self, work: u64, clock: &mut Clock) -> Result<bool, Stop> {
        if !self.explore(true, work, clock)? {
            return Ok(false);
        }
        let reason = Reason::of(Proof::AllMarkings(self.graph.len().into()));
        for id in self.board.open_questions().filter(|id| !self.unposted.contains(id)) {
            if self.board.target(id).is_test_complete() {
                self.board.post_unreachable(id, reason.clone());
            }
        }
        self.post_maxima().map(|()| true)
    }

    /// Goes on without looking at the questions, and says whether it saw every marking.
    pub(crate) fn count(
        mut self,
        work: u64,
        clock: &mut Clock,
    ) -> (Result<bool, Stop>, (usize, u64)) {
        let is_whole = self.explore(false, work, clock);
        if is_whole == Ok(true) {
            let _ = self.post_maxima();
        }
        (is_whole, (self.graph.len(), self.edges))
    }

    pub(crate) fn is_small(board: &Board, clock: &mut Clock) -> bool {
        !board.shape().is_plainly_large()
            && Exhaustive::new(board).explore(false, SMALL, clock) == Ok(true)
    }

    fn post_maxima(&self) -> Result<(), Stop> {
        self.board.post_fact(Fact::Maxima(self.most[..].into(), self.graph.len().into()))
    }

    /// Says whether it saw every marking. The work of answering does not count against `work`.
    fn explore(&mut self, answer: bool, work: u64, clock: &mut Clock) -> Result<bool, Stop> {
        let mut limit = clock.work().saturating_add(work);
        while self.expanded < self.graph.len() {
            self.graph.focus(self.expanded, clock)?;
            for place in self.graph.marked().iter().map(|place| place.index()) {
                self.most[place] = self.most[place].max(self.graph.marking()[place]);
            }
            if answer {
                let before = clock.work();
                self.inspect(clock)?;
                limit = limit.saturating_add(clock.work() - before);
            }
            for at in 0..self.graph.enabled().len() {
                self.graph.fire(self.graph.enabled()[at], clock)?;
                if clock.work() > limit {
                    if work >= SMALL {
                        self.board.shape().set_large();
                    }
                    return Ok(false);
                }
            }
            self.edges += self.graph.enabled().len() as u64;
            self.expanded += 1;
        }
        if self.graph.overflowed() { Err(self.board.budget().overflow()) } else { Ok(true) }
    }

    fn inspect(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        // A formula that turned true is given once, so after a stop it must be found anew.
        self.test_suspects(clock).inspect_err(|_| self.triggers.forget())?;
        if self.board.open_count() == 0 { Err(Stop) } else { Ok(()) }
    }

    fn test_suspects(&mut self, clock: &mut Clock) -> Result<(), Stop> {
        let (board, graph) = (self.board, &self.graph);
        for &id in self.triggers.suspects(board, graph, clock)? {
            if board.is_open(id)
                && board
                    .target(id)
                    .test(board.shape(), At::Marking(graph.marking()), clock)?
                    .is_some()
                && !self.unposted.contains(&id)
                && !board.post_trace(id, &graph.trace(), clock)?
                && board.is_open(id)
            {
                self.unposted.push(id);
            }
        }
        Ok(())
    }
}
