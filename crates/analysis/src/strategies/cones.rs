//! Decides questions about a few transitions in the part of the net that bears on them.

use rustc_hash::FxHashMap;

use super::{first_allowance, in_turn};
use crate::engine::{Board, Clock, Outcome, QuestionId, Stop};
use crate::methods::in_rounds;
use crate::question::Question;
use crate::reduction::Cone;

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    // The work that each question last had beside another.
    let mut had = FxHashMap::<QuestionId, u64>::default();
    let questions = board.questions_to_work_on().collect();
    in_rounds(board, questions, first_allowance(board), |id, allowance| {
        let Some(transitions) = board.target(id).transitions(board.net()) else { return Ok(true) };
        if had.get(&id) == Some(&allowance) {
            return Ok(false);
        }
        clock.tick(8 * board.shape().size())?;
        let cone = Cone::new(board.shape(), transitions);
        if cone.is_all_of(board.shape()) {
            return Ok(true);
        }
        let is_inside = |&other: &QuestionId| {
            let transitions = board.target(other).transitions(board.net());
            transitions.is_some_and(|all| all.iter().all(|&t| cone.names.transition(t).is_some()))
        };
        let renamed = |other| {
            Some((
                other,
                Question { target: board.target(other).renamed(&cone.names)?, is_required: true },
            ))
        };
        let (ids, questions): (Vec<_>, _) =
            board.questions_to_work_on().filter(is_inside).filter_map(renamed).unzip();
        let part = board.nested(cone.shape(board.shape()), questions)?;
        in_turn(&part, allowance, clock)?;
        for (&other, outcome) in ids.iter().zip(part.outcomes()) {
            match outcome {
                Outcome::Unreachable(reason) => {
                    board.post_unreachable(other, cone.lift_reason(reason))
                }
                Outcome::Witness(witness) => {
                    _ = board.post_trace(other, &cone.lift(witness.trace()), clock)?
                }
                _ => _ = had.insert(other, allowance),
            }
        }
        Ok(false)
    })
}
