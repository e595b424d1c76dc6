//! Searches for one condition at a time, nearest marking first, and fires only a stubborn set in
//! each. If it runs out of markings, the condition is unreachable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::in_rounds;
use crate::Argument;
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::graph::{Graph, Stubborn};

const FIRST_ALLOWANCE: u64 = 100_000;

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let mut stubborn = Stubborn::new(board.shape());
    let questions = board.questions_to_work_on().collect();
    in_rounds(
        board,
        questions,
        FIRST_ALLOWANCE + 16 * board.shape().size() as u64,
        |id, allowance| {
            Ok(clock.within(allowance, |clock| search(board, id, &mut stubborn, clock))?.is_some())
        },
    )
}

fn search(
    board: &Board,
    id: QuestionId,
    stubborn: &mut Stubborn,
    clock: &mut Clock,
) -> Result<(), Stop> {
    let beside_deadlock = board.target(id).beside_deadlock();
    let Some(formula) = beside_deadlock.cloned().or_else(|| board.formula(id)) else {
        return Ok(());
    };
    clock.tick(4 * board.shape().size())?;
    let (mut graph, size) = (Graph::new(board), formula.size());
    let mut memory = board.budget().reserve();
    // By the distance of the marking before, and then the newest.
    let mut pending = BinaryHeap::from([(Reverse(0), 0)]);
    while let Some((_, index)) = pending.pop() {
        graph.focus(index, clock)?;
        clock.tick(size + 32)?;
        let marking = graph.marking();
        let distance = match beside_deadlock {
            Some(_) if graph.enabled().is_empty() => formula.distance(marking),
            Some(_) => graph.enabled().len() as u64,
            None => formula.distance(marking),
        };
        if distance == 0 {
            return board.post_shortened(id, &graph.trace(), clock).map(drop);
        } else if !board.is_open(id) {
            return Ok(());
        }
        let firings = match beside_deadlock {
            Some(_) => stubborn.strong(marking, graph.enabled(), clock)?,
            None => stubborn.towards(&formula, marking, clock)?,
        };
        for transition in firings {
            let known = graph.len();
            if graph.fire(transition, clock)? == Some(known) {
                pending.push((Reverse(distance), known));
            }
        }
        memory.hold(32 * pending.len())?;
    }
    if !graph.overflowed() {
        board.post_formula_unreachable(id, Argument::StubbornSearch.into());
    }
    Ok(())
}
