//! The work on a board that a method has set up, within that method's own turns.

use crate::board::{Board, Role};
use crate::work::{Meter, Stop, until, within};

/// The work that a board of this size should get at first.
pub(crate) fn first_allowance(board: &Board) -> u64 {
    750_000 + 375 * board.flat().size() as u64
}

/// Runs the methods one after another, and shares out this much work.
pub(crate) async fn in_turn(board: &Board, work: u64, meter: &mut Meter) -> Result<(), Stop> {
    until!(meter, board.closed(), share_out(board, work, meter).await).map(drop)
}

async fn share_out(board: &Board, work: u64, meter: &mut Meter) -> Result<(), Stop> {
    let total: u32 = board.methods().iter().map(|method| method.share(Role::Nested)).sum();
    for method in board.methods() {
        if board.has_new_facts() {
            board.use_facts(meter).await?;
        }
        let allowance = work / u64::from(total) * u64::from(method.share(Role::Nested));
        if allowance > 0 && method.may_start(board) {
            meter.tick(4 * board.flat().size())?;
            within!(meter, allowance, (method.run)(board, meter).await)?;
        }
    }
    if board.has_new_facts() { board.use_facts(meter).await } else { Ok(()) }
}
