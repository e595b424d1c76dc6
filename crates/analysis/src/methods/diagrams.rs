//! Builds the reachable markings as a decision diagram, which then answers every kind of question.

use std::sync::Arc;

use crate::diagram::{Diagram, EMPTY, Reachable};
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::facts::{Fact, Refuter};
use crate::formula::Formula;
use crate::methods::in_rounds;
use crate::{Proof, Reason};

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let known = board.find_fact(|fact| match fact {
        Fact::Reachable(diagram) => Some(diagram.clone()),
        _ => None,
    });
    if let Some(diagram) = &known {
        refute(board, diagram, clock)?;
    }
    let mut reachable = Reachable::build(board, clock)?;
    let diagram = reachable.diagram().clone();
    if known.is_none() {
        board.post_fact(Fact::Maxima(reachable.maxima().into(), diagram.markings().clone()))?;
        board.post_fact(Fact::Reachable(diagram.clone()))?;
        refute(board, &diagram, clock)?;
    }
    let first = 100_000 + 4 * diagram.bytes() as u64;
    in_rounds(board, board.questions_to_work_on().collect(), first, |id, allowance| {
        Ok(clock.within(allowance, |clock| answer(board, id, &mut reachable, clock))?.is_some())
    })
}

fn all_markings(diagram: &Diagram) -> Reason {
    Reason::of(Proof::AllMarkings(diagram.markings().clone()))
}

/// Closes the questions whose cases or overdrafts no marking has.
fn refute(board: &Board, diagram: &Arc<Diagram>, clock: &mut Clock) -> Result<(), Stop> {
    let mut refuter = Refuter::new(board);
    for id in board.open_questions().filter(|&id| !board.is_global(id)) {
        board.open_case(id, &mut refuter, clock)?;
    }
    'questions: for id in board.open_questions() {
        let overdrafts = board.target(id).overdrafts(board.net());
        for overdraft in &overdrafts {
            if diagram.overdraws(board, overdraft, clock)? {
                continue 'questions;
            }
        }
        if !overdrafts.is_empty() {
            board.post_unreachable(id, all_markings(diagram));
        }
    }
    Ok(())
}

fn answer(
    board: &Board,
    id: QuestionId,
    reachable: &mut Reachable,
    clock: &mut Clock,
) -> Result<(), Stop> {
    const CASES: usize = 8;
    let (net, reason) = (board.net(), all_markings(reachable.diagram()));
    if let Some(goals) = board.target(id).goals() {
        let each = net.transitions().map(|t| (Some(t), Some(Formula::covers(net.pre(t)).into())));
        let goals: Vec<_> =
            goals.single().map_or_else(|| each.collect(), |goal| vec![(None, goal.formula(net))]);
        for (transition, goal) in goals {
            let Some(goal) = goal.filter(|_| board.is_open(id)) else { return Ok(()) };
            let meeting = reachable.filter(reachable.root(), &goal, false, clock)?;
            let leading = reachable.ancestors(meeting, clock)?;
            if leading != reachable.root() {
                let trace = reachable.trace_to(reachable.root(), leading, clock)?;
                return board.post_stuck(id, &trace, (transition, reason), clock).map(drop);
            }
        }
        board.post_unreachable(id, reason);
    } else if let Some(formula) = board.formula(id) {
        if !show(board, id, &formula, reachable, clock)? {
            board.post_unreachable(id, reason);
        }
    } else if board.target(id).has_cases() {
        let (mut at, mut refuter) = (board.first_open_case(id), Refuter::new(board));
        for _ in 0..CASES {
            let Some(demand) = board.next_case(id, &mut at, &mut refuter, clock)? else { break };
            show(board, id, &Formula::covers(&demand), reachable, clock)?;
        }
    }
    Ok(())
}

/// Says whether a marking meets the formula, and tries a trace to one on the question.
fn show(
    board: &Board,
    id: QuestionId,
    formula: &Formula,
    reachable: &mut Reachable,
    clock: &mut Clock,
) -> Result<bool, Stop> {
    let meeting = reachable.filter(reachable.root(), formula, true, clock)?;
    if meeting != EMPTY {
        board.post_shortened(id, &reachable.trace_to(meeting, EMPTY, clock)?, clock)?;
    }
    Ok(meeting != EMPTY)
}
