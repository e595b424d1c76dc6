//! Decides formulas and deadlocks in reduced nets: first all formulas together, then each by itself,
//! as the fewer places are of interest, the more the rules take out.

use std::sync::Arc;

use super::{first_allowance, in_turn};
use crate::Argument;
use crate::engine::{Board, Clock, Outcome, QuestionId, Stop};
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::methods::relaxed::{NEVER, Relaxed};
use crate::question::{Deadlock, Meets, Question};
use crate::reduction::{RULES, Reduced, Rule};

/// With more formulas than this open, they are only tried together.
const FEW: usize = 24;

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let (mut refuter, mut relaxed) = (Refuter::new(board), Relaxed::new(board.shape()));
    relaxed.explore(board.shape().initial(), clock)?;
    let (mut allowance, mut left_alone) = (first_allowance(board) / 2, Vec::new());
    while allowance < 1 << 44 {
        refuter.catch_up(board);
        let mut is_dead = Vec::new();
        for t in board.net().transitions() {
            is_dead.push(relaxed.cost(t) == NEVER || refuter.refutes(board.net().pre(t), clock)?);
        }
        let is_deadlock = |id: &QuestionId| board.target(*id).beside_deadlock().is_some();
        let open = board
            .questions_to_work_on()
            .filter(|id| is_deadlock(id) || board.formula(*id).is_some());
        let (deadlocks, formulas): (Vec<_>, Vec<_>) = open.partition(is_deadlock);
        let mut may_help = formulas.len() > FEW;
        if formulas.len() > 4 {
            try_smaller(board, &formulas, &is_dead, allowance, clock)?;
        }
        for &id in deadlocks.iter().chain(formulas.iter().take(FEW)) {
            if !board.is_open(id) || left_alone.contains(&(id, board.formula_size(id))) {
                continue;
            } else if try_smaller(board, &[id], &is_dead, allowance, clock)? {
                may_help = true;
            } else {
                left_alone.push((id, board.formula_size(id)));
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
fn try_smaller(
    board: &Board,
    ids: &[QuestionId],
    is_dead: &[bool],
    allowance: u64,
    clock: &mut Clock,
) -> Result<bool, Stop> {
    let reduced = reduce(board, ids, is_dead, &RULES, clock)?;
    let is_smaller = 10 * reduced.shape.size() <= 9 * board.shape().size();
    if is_smaller {
        let unwanted = if let &[id] = ids { board.closing(id) } else { board.closed().clone() };
        let solve = |small: &Board, clock: &mut Clock| {
            clock.until(&unwanted, |clock| in_turn(small, allowance, clock)).map(drop)
        };
        decide(board, ids, &reduced, solve, clock)?;
    }
    Ok(is_smaller)
}

/// The questions must all have formulas, or all be about deadlocks.
pub(crate) fn reduce(
    board: &Board,
    ids: &[QuestionId],
    is_dead: &[bool],
    rules: &[Rule],
    clock: &mut Clock,
) -> Result<Reduced, Stop> {
    let keeps_deadlocks = ids.iter().all(|&id| board.target(id).beside_deadlock().is_some());
    let formula = |&id: &QuestionId| {
        if keeps_deadlocks {
            board.target(id).beside_deadlock().cloned()
        } else {
            board.formula(id)
        }
    };
    let formulas = ids.iter().map(formula).collect::<Option<Vec<_>>>().ok_or(Stop)?;
    let _draft = board.budget().reserve_for(200 * board.shape().size())?;
    Reduced::new(board.shape(), (&formulas, keeps_deadlocks), |t| is_dead[t.index()], rules, clock)
}

pub(crate) fn decide(
    board: &Board,
    ids: &[QuestionId],
    reduced: &Reduced,
    solve: impl FnOnce(&Board, &mut Clock) -> Result<(), Stop>,
    clock: &mut Clock,
) -> Result<(), Stop> {
    let question = |formula: &Formula| match Arc::new(formula.clone()) {
        formula if reduced.keeps_deadlocks => Question::new(Deadlock(formula), true),
        formula => Question::new(Meets::new(formula), true),
    };
    let small =
        board.nested(reduced.shape.clone(), reduced.formulas.iter().map(question).collect())?;
    // What it found before it stopped still counts.
    let _ = solve(&small, clock);
    for (&id, outcome) in ids.iter().zip(small.outcomes()) {
        match outcome {
            Outcome::Unreachable(_) => {
                board.post_formula_unreachable(id, Argument::RelevantPart.into())
            }
            Outcome::Trace(trace) => {
                _ = board.post_shortened(id, &reduced.lift(board.shape(), trace, clock)?, clock)?
            }
            _ => {}
        }
    }
    clock.tick(0)
}
