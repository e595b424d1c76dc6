//! Backward coverability, with guesses.
//!
//! To refute a demand, the search refutes all that could come just before it. It widens each such
//! demand to a small part that no known reachable marking meets, and guesses that none does. A
//! wrong guess is traced to a reachable marking, which corrects the next guess. So it ends either
//! with an inductive set of exclusions, or with a marking that meets the demand.

mod samples;
mod search;

use rustc_hash::FxHashSet;

use self::samples::Samples;
use self::search::Search;
use super::{Walker, in_rounds};
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::facts::{Demand, Exclusions, Fact, Refuter};

const FIRST_ALLOWANCE: u64 = 200_000;

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let mut backward = Backward::new(board);
    let questions = board.questions_with_cases().collect();
    in_rounds(board, questions, FIRST_ALLOWANCE, |id, allowance| {
        backward.work_on(id, allowance, clock)
    })
}

pub(crate) struct Backward<'a> {
    board: &'a Board,
    refuter: Refuter,
    samples: Samples<'a>,
    walker: Walker<'a>,
    /// Demands that a reachable marking meets.
    met: FxHashSet<Demand>,
}

impl<'a> Backward<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        Self {
            board,
            refuter: Refuter::new(board),
            samples: Samples::new(board),
            walker: Walker::new(board),
            met: FxHashSet::default(),
        }
    }

    /// Says whether more work could not help with the question.
    fn work_on(&mut self, id: QuestionId, allowance: u64, clock: &mut Clock) -> Result<bool, Stop> {
        const MOST_GOALS: usize = 256;
        let board = self.board;
        if board.open_case(id, &mut self.refuter, clock)?.is_none() {
            return Ok(true);
        }
        let mut at = board.first_open_case(id);
        while board.is_open(id) {
            let mut goals = Vec::new();
            while goals.len() < MOST_GOALS
                && let Some(demand) = board.next_case(id, &mut at, &mut self.refuter, clock)?
            {
                goals.extend(Some(demand).filter(|demand| !self.met.contains(demand)));
            }
            if goals.is_empty() {
                break;
            }
            if clock.within(allowance, |clock| self.settle(id, goals, clock))?.is_none() {
                return Ok(false);
            }
        }
        board.open_case(id, &mut self.refuter, clock)?;
        Ok(true)
    }

    /// Walks to each goal that is reachable, and posts a fact that refutes the others.
    pub(crate) fn settle(
        &mut self,
        id: QuestionId,
        goals: Vec<Demand>,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let board = self.board;
        self.refuter.catch_up(board);
        let mut search = Search::new(board, goals);
        while let Some((goal, sample)) =
            search.next_met(&mut self.samples, &mut self.refuter, clock)?
        {
            clock.unlimited(|clock| self.visit(sample, clock))?;
            self.met.insert(goal);
            if !board.is_open(id) {
                return Ok(());
            }
        }
        let demands = search.into_exclusions();
        let checked = clock.unlimited(|clock| {
            Exclusions::check(board.shape(), demands, &mut self.refuter, clock)
        })?;
        if let Some(exclusions) = checked {
            board.post_fact(Fact::Exclusions(exclusions.into()))?;
            self.refuter.catch_up(board);
        }
        Ok(())
    }

    /// Walks to a sample, so that the walker posts what it shows.
    fn visit(&mut self, sample: usize, clock: &mut Clock) -> Result<(), Stop> {
        self.walker.restart(clock)?;
        for transition in self.samples.path(sample) {
            if !self.walker.fire(transition, 1, clock)? {
                break;
            }
        }
        Ok(())
    }
}
