//! Tests of single methods and of proof checking, which the public interface does not reach.

mod cut_off;
mod each_claim_method;
mod each_method;
mod false_proofs;

use std::sync::Arc;

use pnet_net::Net;

use crate::board::{Board, Context, Role};
use crate::net::FlatNet;
use crate::options::Options;
use crate::question::Question;
use crate::work::{Meter, Stop, finish, within};

pub(crate) fn context(net: &Arc<Net>) -> Context {
    let options = Options::default().with_budget(std::time::Duration::MAX);
    crate::checker::context(Arc::new(FlatNet::new(net.clone())), options.start(net), &[])
}

pub(crate) fn board(net: &Arc<Net>, questions: Vec<Question>) -> Board {
    Board::new(&context(net), Role::Claims, questions.into_iter().map(|one| (one, true)).collect())
}

/// Gives a method this much work.
pub(crate) fn run(
    board: &Board,
    work: u64,
    method: impl AsyncFnOnce(&Board, &mut Meter) -> Result<(), Stop>,
) {
    let meter = &mut Meter::new(board.budget());
    let _ = within!(meter, work, finish(method(board, meter)));
}
