//! Every reachable marking is `M0 + C·x` for some counts of firings `x`. Where no counts meet a
//! demand, the refutation is a new bound. Where some do, they show a walk the way.

mod branching;
pub(super) mod guide;
pub(super) mod system;
mod traps;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use self::branching::Branched;
use self::system::{Relaxed, System};
use super::walks::Walker;
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::facts::{Demand, Fact, Refuter};
use crate::{Proof, Reason};

/// For each round, how many programs the search for whole numbers may solve for one question.
const BRANCHES: [usize; 5] = [0, 8, 64, 512, 4096];

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    if board.questions_with_cases().next().is_none() {
        return Ok(());
    }
    let Some(system) = System::new(board) else { return Ok(()) };
    let mut this = StateEquation {
        board,
        system,
        refuter: Refuter::new(board),
        walker: Walker::unhurried(board),
        rng: Rng::with_seed(1),
        solvable: FxHashSet::default(),
        whole: FxHashSet::default(),
    };
    for branches in BRANCHES {
        for id in board.questions_with_cases() {
            this.refute_cases(id, branches, clock)?;
            if branches > 0 && board.is_open(id) {
                this.count_tokens(id, branches, clock)?;
                this.try_other_cases(id, branches, clock)?;
            }
        }
    }
    Ok(())
}

struct StateEquation<'a> {
    board: &'a Board,
    system: System<'a>,
    refuter: Refuter,
    walker: Walker<'a>,
    rng: Rng,
    /// Demands that have a solution in fractions.
    solvable: FxHashSet<Demand>,
    /// Demands that have one in whole numbers.
    whole: FxHashSet<Demand>,
}

impl StateEquation<'_> {
    /// Goes on until a case has a solution.
    fn refute_cases(
        &mut self,
        id: QuestionId,
        branches: usize,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let mut common = self.board.target(id).common_demand(self.board.shape(), clock)?;
        while let Some(demand) = self.board.open_case(id, &mut self.refuter, clock)? {
            if let Some(common) = common.take()
                && self.refute(&common, branches, clock)?
            {
                continue;
            }
            if !self.refute(&demand, branches, clock)? {
                break;
            }
        }
        Ok(())
    }

    /// Any case may hold the witness, not only the first that resists.
    fn try_other_cases(
        &mut self,
        id: QuestionId,
        most: usize,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let mut at = self.board.first_open_case(id);
        for _ in 0..most {
            self.refuter.catch_up(self.board);
            let Some(demand) = self.board.next_case(id, &mut at, &mut self.refuter, clock)? else {
                break;
            };
            self.refute(&demand, 0, clock)?;
        }
        Ok(())
    }

    /// Says whether it posted a fact that refutes the demand.
    fn refute(
        &mut self,
        demand: &Demand,
        branches: usize,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        if !self.solvable.contains(demand) {
            match self.system.relax(demand, clock)? {
                Relaxed::Refuted(bound) => return self.board.post_bound(bound).map(|()| true),
                Relaxed::Counts(counts) => {
                    guide::follow(&mut self.walker, &counts, &mut self.rng, clock)?
                }
                Relaxed::Unknown => {}
            }
            self.solvable.insert(demand.clone());
        }
        if branches > 0 && !self.whole.contains(demand) {
            match self.system.meet_in_whole_numbers(demand, branches, clock)? {
                Branched::Impossible => {
                    return self.board.post_fact(Fact::Unsolvable(demand.clone())).map(|()| true);
                }
                Branched::Counts(counts) => {
                    self.whole.insert(demand.clone());
                    guide::follow(&mut self.walker, &counts, &mut self.rng, clock)?;
                }
                Branched::Unknown => {}
            }
        }
        Ok(false)
    }

    /// For a conflict whose transitions may well be enabled together: can the place fall short?
    fn count_tokens(
        &mut self,
        id: QuestionId,
        branches: usize,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let overdrafts = self.board.target(id).overdrafts(self.board.net());
        if overdrafts.is_empty() {
            return Ok(());
        }
        let mut reason = Reason::default();
        for overdraft in overdrafts {
            match self.system.overdraw(&overdraft, branches, &mut self.refuter, clock)? {
                Branched::Impossible => reason.add(Proof::EnoughTokens(overdraft.0)),
                Branched::Counts(counts) => {
                    return guide::follow(&mut self.walker, &counts, &mut self.rng, clock);
                }
                Branched::Unknown => return Ok(()),
            }
        }
        self.board.post_unreachable(id, reason);
        Ok(())
    }
}
