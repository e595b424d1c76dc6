//! Breadth-first search of the reachable markings. Its traces are the shortest, and if it sees
//! every marking, all that it did not find is unreachable.

mod triggers;

use pnet_net::Tokens;

use self::triggers::Triggers;
use crate::answer::{Proof, Reason};
use crate::board::{Board, QuestionId};
use crate::facts::Fact;
use crate::graph::Graph;
use crate::question::{At, Kind};
use crate::work::{Meter, Stop, within};

/// A net is small if this much work visits all its markings: some tens of thousands.
pub(crate) const SMALL: u64 = 2_000_000;

pub(crate) async fn initial(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut search = Search::new(board);
    search.graph.focus(0, meter)?;
    search.inspect(meter)
}

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut search = Search::new(board);
    search.explore(board.asks(Kind::Reach), Meter::forgo_allowance, meter).await?;
    let reason = Reason::of(Proof::AllMarkings(search.graph.len().into()));
    for id in board.open_questions().filter(|id| !search.unposted.contains(id)) {
        if board.target(id).is_test_complete() {
            board.post_unreachable(id, reason.clone());
        }
    }
    board.post_count(search.graph.len().into(), search.edges.into(), true);
    if !search.has_deadlock {
        board.post_fact(Fact::NoDeadlock(search.graph.len().into()))?;
    }
    board.post_fact(search.maxima())
}

/// The most that each place holds, if the net is small.
pub(crate) async fn survey(board: &Board, meter: &mut Meter) -> Result<Option<Fact>, Stop> {
    if board.flat().is_plainly_large() {
        return Ok(None);
    }
    let mut search = Search::new(board);
    let is_whole =
        within!(meter, u64::MAX, search.explore(false, |_| Err(Stop), meter).await)?.is_some();
    Ok(is_whole.then(|| search.maxima()))
}

struct Search<'a> {
    board: &'a Board,
    graph: Graph<'a>,
    triggers: Triggers,
    edges: u64,
    has_deadlock: bool,
    most: Vec<Tokens>,
    /// Questions that were seen to hold, but whose trace the board could not keep.
    unposted: Vec<QuestionId>,
}

impl<'a> Search<'a> {
    fn new(board: &'a Board) -> Self {
        let (graph, triggers) = (Graph::new(board.flat(), board.budget()), Triggers::new(board));
        let most = vec![0; board.net().place_count()];
        Self { board, graph, triggers, edges: 0, has_deadlock: false, most, unposted: Vec::new() }
    }

    fn maxima(&self) -> Fact {
        Fact::Maxima(self.most[..].into(), self.graph.len().into())
    }

    /// Sees every marking, and calls `if_large` once that is sure to take long. The work of answering
    /// is excused, so that what is asked has no bearing on how far the opening gets.
    async fn explore(
        &mut self,
        answer: bool,
        if_large: fn(&mut Meter) -> Result<(), Stop>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (mut expanded, mut start, mut if_large) = (0, meter.work(), Some(if_large));
        while expanded < self.graph.len() {
            self.graph.focus(expanded, meter)?;
            for place in self.graph.marked().iter().map(|place| place.index()) {
                self.most[place] = self.most[place].max(self.graph.marking()[place]);
            }
            if answer {
                let before = meter.work();
                self.inspect(meter)?;
                meter.excuse_since(before);
                start += meter.work() - before;
            }
            for at in 0..self.graph.enabled().len() {
                if let Some(then) =
                    if_large.take_if(|_| self.is_large(expanded, meter.work() - start))
                {
                    self.board.flat().set_large();
                    then(meter)?;
                }
                meter.pause().await;
                self.graph.fire(self.graph.enabled()[at], meter)?;
            }
            self.edges += self.graph.enabled().len() as u64;
            self.has_deadlock |= self.graph.enabled().is_empty();
            expanded += 1;
            if expanded % 64 == 1 && self.board.asks(Kind::Count) {
                self.board.post_count(self.graph.len().into(), self.edges.into(), false);
            }
        }
        if self.graph.overflowed() { Err(self.board.budget().overflow()) } else { Ok(()) }
    }

    /// Each marking that waits will cost about as much as one before it, and lead to a few more.
    fn is_large(&self, expanded: usize, work: u64) -> bool {
        let (done, waiting) = (expanded as u64 + 1, (self.graph.len() - expanded - 1) as u64);
        work >= SMALL / 8 && work.saturating_mul(done + 4 * waiting) >= SMALL * done
    }

    fn inspect(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (board, graph) = (self.board, &self.graph);
        for &id in self.triggers.suspects(board, graph, meter)? {
            if board.is_open(id)
                && board
                    .target(id)
                    .test(board.flat(), At::Marking(graph.marking()), meter)?
                    .is_some()
                && !self.unposted.contains(&id)
                && !board.post_trace(id, &graph.trace(), meter)?
                && board.is_open(id)
            {
                self.unposted.push(id);
            }
        }
        if board.open_count() == 0 { Err(Stop) } else { Ok(()) }
    }
}
