//! Every reachable marking is `M0 + C·x` for some counts of firings `x`. Where no counts meet a
//! demand, the refutation is a new bound. Where some do, they show a walk the way.

mod branching;
pub(super) mod guide;
pub(super) mod system;
mod traps;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use self::branching::Branched;
use self::system::{InFractions, System};
use super::walks::Walker;
use crate::answer::{Proof, Reason};
use crate::board::{Board, QuestionId};
use crate::facts::{Fact, Refuter};
use crate::net::Submarking;
use crate::work::{Meter, Stop};

/// For each round, how many programs the search for whole numbers may solve for one question.
const BRANCHES: [usize; 5] = [0, 8, 64, 512, 4096];

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    if board.questions_with_cases().next().is_none() {
        return Ok(());
    }
    let Some(system) = System::new(board) else { return Ok(()) };
    let mut this = StateEquation {
        board,
        system,
        refuter: Refuter::new(board.facts()),
        walker: Walker::unhurried(board),
        rng: Rng::with_seed(1),
        solvable: FxHashSet::default(),
        whole: FxHashSet::default(),
    };
    for branches in BRANCHES {
        for id in board.questions_with_cases() {
            this.refute_cases(id, branches, meter).await?;
            if branches > 0 && board.is_open(id) {
                this.count_tokens(id, branches, meter).await?;
                this.try_other_cases(id, branches, meter).await?;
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
    solvable: FxHashSet<Submarking>,
    /// Demands that have one in whole numbers.
    whole: FxHashSet<Submarking>,
}

impl StateEquation<'_> {
    /// Goes on until a case has a solution.
    async fn refute_cases(
        &mut self,
        id: QuestionId,
        branches: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut common = self.board.target(id).common_demand(self.board.flat(), meter)?;
        while let Some(demand) = self.board.open_case(id, &mut self.refuter, meter).await? {
            if let Some(common) = common.take()
                && self.refute(&common, branches, meter).await?
            {
                continue;
            }
            if !self.refute(&demand, branches, meter).await? {
                break;
            }
        }
        Ok(())
    }

    /// Any case may hold the witness, not only the first that resists.
    async fn try_other_cases(
        &mut self,
        id: QuestionId,
        most: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut at = self.board.first_open_case(id);
        for _ in 0..most {
            self.refuter.catch_up();
            let Some(demand) = self.board.next_case(id, &mut at, &mut self.refuter, meter).await?
            else {
                break;
            };
            self.refute(&demand, 0, meter).await?;
        }
        Ok(())
    }

    /// Says whether it posted a fact that refutes the demand.
    async fn refute(
        &mut self,
        demand: &Submarking,
        branches: usize,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        if !self.solvable.contains(demand) {
            match self.system.relax(demand, meter).await? {
                InFractions::Refuted(bound) => {
                    return self.board.post_fact(Fact::Bound(bound.into())).map(|()| true);
                }
                InFractions::Counts(counts) => {
                    guide::follow(&mut self.walker, &counts, &mut self.rng, meter).await?
                }
                InFractions::Unknown => {}
            }
            self.solvable.insert(demand.clone());
        }
        if branches > 0 && !self.whole.contains(demand) {
            match self.system.meet_in_whole_numbers(demand, branches, meter).await? {
                Branched::Impossible => {
                    return self.board.post_fact(Fact::Unsolvable(demand.clone())).map(|()| true);
                }
                Branched::Counts(counts) => {
                    self.whole.insert(demand.clone());
                    guide::follow(&mut self.walker, &counts, &mut self.rng, meter).await?;
                }
                Branched::Unknown => {}
            }
        }
        Ok(false)
    }

    /// For a conflict whose transitions may well be enabled together: can the place fall short?
    async fn count_tokens(
        &mut self,
        id: QuestionId,
        branches: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let overdrafts = self.board.target(id).overdrafts(self.board.net());
        if overdrafts.is_empty() {
            return Ok(());
        }
        let mut reason = Reason::default();
        for overdraft in overdrafts {
            match self.system.overdraw(&overdraft, branches, &mut self.refuter, meter).await? {
                Branched::Impossible => reason.add(Proof::EnoughTokens(overdraft.0)),
                Branched::Counts(counts) => {
                    return guide::follow(&mut self.walker, &counts, &mut self.rng, meter).await;
                }
                Branched::Unknown => return Ok(()),
            }
        }
        self.board.post_unreachable(id, reason);
        Ok(())
    }
}
