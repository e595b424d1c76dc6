//! Decides questions about a few transitions in the part of the net that bears on them.

use rustc_hash::FxHashMap;

use crate::board::{Board, Outcome, QuestionId};
use crate::methods::rounds::Rounds;
use crate::portfolio::{first_allowance, in_turn};
use crate::question::Question;
use crate::reduction::Cone;
use crate::work::{Meter, Stop};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    // The work that each question last had beside another.
    let mut had = FxHashMap::<QuestionId, u64>::default();
    let mut rounds = Rounds::new(board.questions_to_work_on(), first_allowance(board));
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        if had.get(&id) == Some(&allowance) {
            continue;
        }
        let transitions = board.target(id).transitions(board.net());
        meter.tick(transitions.as_ref().map_or(0, |_| 8 * board.flat().size()))?;
        let cone = transitions.map(|transitions| Cone::new(board.flat(), transitions));
        let cone = cone.filter(|cone| !cone.is_all_of(board.flat()));
        rounds.finish_if(cone.is_none());
        let Some(cone) = cone else { continue };
        let (ids, questions) = questions_within(board, &cone);
        let part = board.nested(&cone.flat(board.flat()), questions)?;
        in_turn(&part, allowance, meter).await?;
        for (&other, outcome) in ids.iter().zip(part.outcomes()) {
            match outcome {
                Outcome::Unreachable(reason) => {
                    board.post_unreachable(other, cone.lift_reason(reason))
                }
                Outcome::Witness(witness) => {
                    _ = board.post_trace(other, &cone.lift(witness.trace()), meter)?
                }
                _ => _ = had.insert(other, allowance),
            }
        }
    }
    Ok(())
}

fn questions_within(board: &Board, cone: &Cone) -> (Vec<QuestionId>, Vec<Question>) {
    let is_inside = |&id: &QuestionId| {
        let transitions = board.target(id).transitions(board.net());
        transitions.is_some_and(|all| all.iter().all(|&t| cone.names.transition(t).is_some()))
    };
    let renamed = |id| Some((id, Question::Reach(board.target(id).renamed(&cone.names)?)));
    board.questions_to_work_on().filter(is_inside).filter_map(renamed).unzip()
}
