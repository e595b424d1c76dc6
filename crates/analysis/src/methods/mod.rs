//! The ways to decide a question. Each posts what it finds on the board.

pub(crate) mod backward;
pub(crate) mod best_first;
pub(crate) mod components;
pub(crate) mod coverability;
pub(crate) mod diagrams;
pub(crate) mod directed;
mod exhaustive;
pub(crate) mod invariants;
pub(crate) mod pairs;
pub(crate) mod prover;
pub(crate) mod pumps;
pub(crate) mod recipes;
pub(crate) mod relaxed;
pub(crate) mod state_equation;
mod walks;

use pnet_net::Tokens;

pub(crate) use self::exhaustive::{Exhaustive, SMALL};
pub(crate) use self::walks::{Walker, Walks, leaps};
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::formula::Monitor;
use crate::question::Trigger;

/// Watches the open formulas, from this marking on.
fn monitor_of(board: &Board, marking: &[Tokens], clock: &mut Clock) -> Result<Monitor, Stop> {
    let open = board.open_with(Trigger::Formula).filter_map(|id| Some((id, board.formula(id)?)));
    let formulas: Vec<_> = open.collect();
    let monitor = Monitor::new(formulas.iter().map(|(id, formula)| (*id, &**formula)), marking);
    clock.unlimited(|clock| clock.tick(monitor.bytes() / 4)).map(|()| monitor)
}

/// Gives each question an allowance of work, and then three times as much, until `work_on` has
/// said of each that more work could not help.
pub(crate) fn in_rounds(
    board: &Board,
    mut questions: Vec<QuestionId>,
    mut allowance: u64,
    mut work_on: impl FnMut(QuestionId, u64) -> Result<bool, Stop>,
) -> Result<(), Stop> {
    while !questions.is_empty() {
        let mut unfinished = Vec::new();
        for id in questions.into_iter().filter(|&id| board.is_open(id)) {
            if !work_on(id, allowance)? {
                unfinished.push(id);
            }
        }
        // Work that ends for lack of memory is not tried for ever.
        let Some(more) = allowance.checked_mul(3).filter(|&more| more < 1 << 44) else { break };
        (questions, allowance) = (unfinished, more);
    }
    Ok(())
}
