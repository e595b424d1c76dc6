//! Methods that pose questions of their own, on a board of their own, for the other methods.

pub(crate) mod cones;
pub(crate) mod draining;
pub(crate) mod escape;
pub(crate) mod reduced;

use crate::engine::{Board, Clock, Stop};
use crate::facts::{Fact, Refuter};
use crate::methods::{
    Exhaustive, Walks, backward, best_first, diagrams, directed, invariants, pairs, prover,
    state_equation,
};

type Method = fn(&Board, &mut Clock) -> Result<(), Stop>;

/// The work that a board of this size should get at first.
fn first_allowance(board: &Board) -> u64 {
    600_000 + 300 * board.shape().size() as u64
}

/// Runs the methods one after another on this thread, and shares out about this much work.
pub(crate) fn in_turn(board: &Board, work: u64, clock: &mut Clock) -> Result<(), Stop> {
    let sums: Method = |board, clock| {
        if board.has_fact(Fact::is_bound) {
            Ok(())
        } else {
            invariants::post_all(board, false, clock)
        }
    };
    let pairs: Method = |board, clock| {
        if board.has_fact(Fact::is_pairs) { Ok(()) } else { pairs::post(board, clock) }
    };
    let methods: [(u64, Method); 10] = [
        (4, sums),
        (1, |board, clock| Exhaustive::new(board).decide(clock)),
        (2, |board, clock| Walks::new(board).run(clock)),
        (4, pairs),
        (2, state_equation::run),
        (4, prover::run),
        (2, directed::run),
        (2, best_first::run),
        (3, backward::run),
        (6, diagrams::run),
    ];
    let mut refuter = Refuter::new(board);
    let all = |clock: &mut Clock| {
        board.sweep(&mut refuter, clock)?;
        for (share, method) in methods {
            if board.open_count() == 0 {
                break;
            }
            clock.tick(4 * board.shape().size())?;
            clock.within(work / 24 * share, |clock| method(board, clock))?;
            if refuter.catch_up(board) {
                board.sweep(&mut refuter, clock)?;
            }
        }
        Ok(())
    };
    clock.until(board.closed(), all).map(drop)
}
