//! Decides formulas and deadlocks in reduced nets: first all formulas together, then each by itself,
//! as the fewer places are of interest, the more the rules take out.

use crate::answer::Argument;
use crate::board::{Board, Outcome, QuestionId};
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::methods::relaxed::{DeleteRelaxation, NEVER};
use crate::portfolio::{first_allowance, in_turn};
use crate::question::{Deadlock, Meets, Question, Trigger};
use crate::reduction::{RULES, Reduced, Rule};
use crate::work::{Meter, Stop, until, within};

/// With more formulas than this open, they are only tried together.
const FEW: usize = 24;

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (mut refuter, mut relaxed) =
        (Refuter::new(board.facts()), DeleteRelaxation::new(board.flat()));
    relaxed.explore(board.flat().initial(), meter)?;
    let (mut allowance, mut left_alone) = (first_allowance(board) / 2, Vec::new());
    while allowance < 1 << 44 {
        refuter.catch_up();
        let mut is_dead = Vec::new();
        for t in board.net().transitions() {
            is_dead.push(relaxed.cost(t) == NEVER || refuter.refutes(board.net().pre(t), meter)?);
        }
        let (mut deadlocks, mut formulas) = (Vec::new(), Vec::new());
        for id in board.questions_to_work_on() {
            if board.target(id).beside_deadlock().is_some() {
                deadlocks.push(id);
            } else if let Some(formula) = board.formula(id) {
                meter.tick(16 + formula.own_size())?;
                meter.pause().await;
                formulas.push(id);
            }
        }
        let mut may_help = formulas.len() > FEW;
        if formulas.len() > 4 {
            try_smaller(board, &formulas, &is_dead, allowance, meter).await?;
        }
        formulas.truncate(FEW);
        for id in [deadlocks, formulas].concat() {
            let size = if board.target(id).trigger() == Trigger::Formula {
                board.formula(id)
            } else {
                None
            };
            let size = size.map(|formula| formula.size());
            if !board.is_open(id) || left_alone.contains(&(id, size)) {
                continue;
            } else if try_smaller(board, &[id], &is_dead, allowance, meter).await? {
                may_help = true;
            } else {
                left_alone.push((id, size));
            }
        }
        if !may_help {
            break;
        }
        allowance *= 3;
    }
    Ok(())
}

/// Says whether the rules made the net notably smaller.
async fn try_smaller(
    board: &Board,
    ids: &[QuestionId],
    is_dead: &[bool],
    allowance: u64,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let Some(reduced) = within!(meter, u64::MAX, reduce(board, ids, is_dead, &RULES, meter).await)?
    else {
        return Ok(false);
    };
    let is_smaller = 10 * reduced.flat.size() <= 9 * board.flat().size();
    if is_smaller {
        let unwanted = if let &[id] = ids { board.closing(id) } else { board.closed().clone() };
        let small = pose(board, &reduced)?;
        // What it found before it stopped still counts.
        let _ = until!(meter, &unwanted, in_turn(&small, allowance, meter).await);
        lift(board, ids, &reduced, &small, meter)?;
    }
    Ok(is_smaller)
}

/// The questions must all have formulas, or all be about deadlocks.
pub(crate) async fn reduce(
    board: &Board,
    ids: &[QuestionId],
    is_dead: &[bool],
    rules: &[Rule],
    meter: &mut Meter,
) -> Result<Reduced, Stop> {
    let keeps_deadlocks = ids.iter().all(|&id| board.target(id).beside_deadlock().is_some());
    let formula = |&id: &QuestionId| {
        if keeps_deadlocks {
            board.target(id).beside_deadlock().cloned()
        } else {
            board.formula(id)
        }
    };
    let (mut formulas, mut size, mut draft) =
        (Vec::new(), board.flat().size(), board.budget().reserve());
    for id in ids {
        // A finding's formula is made when it is asked for, so each needs room before the next.
        let formula = formula(id).ok_or(Stop)?;
        size += formula.size();
        draft.hold(size.saturating_mul(200))?;
        formulas.push(formula);
    }
    meter.tick(4 * size)?;
    Reduced::new(board.flat(), (&formulas, keeps_deadlocks), is_dead, rules, meter).await
}

pub(crate) fn pose(board: &Board, reduced: &Reduced) -> Result<Board, Stop> {
    let question = |formula: &Formula| match reduced.keeps_deadlocks {
        true => Question::reach(Deadlock(formula.clone())),
        false => Question::reach(Meets::new(formula.clone())),
    };
    board.nested(&reduced.flat, reduced.formulas.iter().map(question).collect())
}

/// Posts what the reduced net has shown.
pub(crate) fn lift(
    board: &Board,
    ids: &[QuestionId],
    reduced: &Reduced,
    small: &Board,
    meter: &mut Meter,
) -> Result<(), Stop> {
    for (&id, outcome) in ids.iter().zip(small.outcomes()) {
        match outcome {
            Outcome::Unreachable(_) => {
                board.post_formula_unreachable(id, Argument::RelevantPart.into())
            }
            Outcome::Trace(trace) => {
                _ = board.post_shortened(id, &reduced.lift(board.flat(), trace, meter)?, meter)?
            }
            _ => {}
        }
    }
    meter.tick(0)
}
