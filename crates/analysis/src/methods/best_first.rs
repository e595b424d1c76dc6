//! Searches for one condition at a time, nearest marking first, and fires only a stubborn set in
//! each. If it runs out of markings, the condition is unreachable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::answer::Argument;
use crate::board::{Board, QuestionId, work};
use crate::graph::{Graph, Stubborn};
use crate::methods::rounds::Rounds;
use crate::work::{Meter, Stop, within};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut stubborn = Stubborn::new(board.flat());
    let mut rounds = Rounds::new(board.questions_to_work_on(), work(board, 100_000, 16));
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        rounds.finish_if(
            within!(meter, allowance, search(board, id, &mut stubborn, meter).await)?.is_some(),
        );
    }
    Ok(())
}

async fn search(
    board: &Board,
    id: QuestionId,
    stubborn: &mut Stubborn<'_>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let beside_deadlock = board.target(id).beside_deadlock();
    let Some(formula) = beside_deadlock.cloned().or_else(|| board.formula(id)) else {
        return Ok(());
    };
    meter.tick(4 * board.flat().size())?;
    let (mut graph, size) = (Graph::new(board.flat(), board.budget()), formula.size());
    let mut memory = board.budget().reserve();
    // By the distance of the marking before, and then the newest.
    let mut pending = BinaryHeap::from([(Reverse(0), 0)]);
    while let Some((_, index)) = pending.pop() {
        graph.focus(index, meter)?;
        meter.tick(size + 32)?;
        meter.pause().await;
        let marking = graph.marking();
        let distance = match beside_deadlock {
            Some(_) if graph.enabled().is_empty() => formula.distance(marking),
            Some(_) => graph.enabled().len() as u64,
            None => formula.distance(marking),
        };
        if distance == 0 {
            return board.post_shortened(id, &graph.trace(), meter).map(drop);
        } else if !board.is_open(id) {
            return Ok(());
        }
        let firings = match beside_deadlock {
            Some(_) => stubborn.strong(marking, graph.enabled(), meter)?,
            None => stubborn.towards(&formula, marking, meter)?,
        };
        for transition in firings {
            let known = graph.len();
            if graph.fire(transition, meter)? == Some(known) {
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
