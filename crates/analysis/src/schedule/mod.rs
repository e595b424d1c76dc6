//! Which method runs when.
//!
//! The opening runs the cheap methods one after another, each for a fixed amount of work, so its
//! results are the same on every run. Only what it leaves open goes to the race between threads.

mod claims;
mod findings;
mod reports;
mod reuse;

pub(crate) use self::claims::decide_claims;
pub(crate) use self::findings::{FindingsRun, follow_up};
pub(crate) use self::reports::{Reporter, alongside};
pub(crate) use self::reuse::Reuse;
use crate::engine::{Board, Clock, Stop};
use crate::facts::Refuter;
use crate::methods::pumps;

/// Work for a part of the opening: a fixed amount, and more for each node and arc.
type Allowance = (u64, u64);

const INVARIANTS: Allowance = (300_000, 400);
/// For each method, on the questions that are not required.
const AFTERTHOUGHT: Allowance = (500_000, 20);

fn work_for(board: &Board, (fixed, each): Allowance) -> u64 {
    fixed + each * board.shape().size() as u64
}

pub(crate) fn little_work(board: &Board) -> u64 {
    work_for(board, AFTERTHOUGHT)
}

/// Tries the facts that are new on the open questions.
fn use_new_facts(board: &Board, refuter: &mut Refuter, clock: &mut Clock) -> Result<(), Stop> {
    if refuter.catch_up(board) { use_facts(board, refuter, clock) } else { Ok(()) }
}

fn use_facts(board: &Board, refuter: &mut Refuter, clock: &mut Clock) -> Result<(), Stop> {
    board.sweep(refuter, clock)?;
    pumps::refute_by_facts(board, refuter, clock)
}
