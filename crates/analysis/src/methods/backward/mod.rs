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
use super::walks::Walker;
use crate::board::{Board, QuestionId};
use crate::facts::{Exclusions, Fact, Refuter};
use crate::methods::rounds::Rounds;
use crate::net::Submarking;
use crate::work::{Meter, Stop, within};

const FIRST_ALLOWANCE: u64 = 200_000;

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (mut rounds, mut backward) =
        (Rounds::new(board.questions_with_cases(), FIRST_ALLOWANCE), None);
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        let backward = backward.get_or_insert_with(|| Backward::new(board));
        rounds.finish_if(backward.work_on(id, allowance, meter).await?);
    }
    Ok(())
}

pub(crate) struct Backward<'a> {
    board: &'a Board,
    refuter: Refuter,
    samples: Samples<'a>,
    walker: Walker<'a>,
    /// Demands that a reachable marking meets.
    met: FxHashSet<Submarking>,
}

impl<'a> Backward<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        Self {
            board,
            refuter: Refuter::new(board.facts()),
            samples: Samples::new(board),
            walker: Walker::new(board),
            met: FxHashSet::default(),
        }
    }

    /// Says whether more work could not help with the question.
    async fn work_on(
        &mut self,
        id: QuestionId,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        const MOST_GOALS: usize = 256;
        let board = self.board;
        if board.open_case(id, &mut self.refuter, meter).await?.is_none() {
            return Ok(true);
        }
        let mut at = board.first_open_case(id);
        while board.is_open(id) {
            let mut goals = Vec::new();
            while goals.len() < MOST_GOALS
                && let Some(demand) = board.next_case(id, &mut at, &mut self.refuter, meter).await?
            {
                goals.extend(Some(demand).filter(|demand| !self.met.contains(demand)));
            }
            if goals.is_empty() {
                break;
            }
            if within!(meter, allowance, self.settle(id, goals, meter).await)?.is_none() {
                return Ok(false);
            }
        }
        board.open_case(id, &mut self.refuter, meter).await?;
        Ok(true)
    }

    /// Walks to each goal that is reachable, and posts a fact that refutes the others.
    pub(crate) async fn settle(
        &mut self,
        id: QuestionId,
        goals: Vec<Submarking>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let board = self.board;
        self.refuter.catch_up();
        let mut search = Search::new(board, goals);
        while let Some((goal, sample)) =
            search.next_met(&mut self.samples, &mut self.refuter, meter).await?
        {
            meter.unlimited(|meter| self.visit(sample, meter))?;
            self.met.insert(goal);
            if !board.is_open(id) {
                return Ok(());
            }
        }
        let demands = search.into_exclusions();
        // Securing a result is not cut short.
        let limit = meter.lift_limit();
        let checked = Exclusions::check(board.flat(), demands, &mut self.refuter, meter).await;
        if let Some(exclusions) = meter.restore(Some(limit), checked)?.flatten() {
            board.post_fact(Fact::Exclusions(exclusions.into()))?;
            self.refuter.catch_up();
        }
        Ok(())
    }

    /// Walks to a sample, so that the walker posts what it shows.
    fn visit(&mut self, sample: usize, meter: &mut Meter) -> Result<(), Stop> {
        self.walker.restart(meter)?;
        for transition in self.samples.path(sample) {
            if !self.walker.fire(transition, 1, meter)? {
                break;
            }
        }
        Ok(())
    }
}
