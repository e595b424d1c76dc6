//! Tests of single methods and of proof checking, which the public interface does not reach.

mod cut_off;
mod each_claim_method;
mod each_method;
mod false_proofs;

use std::sync::Arc;

use pnet_net::Net;

use crate::Options;
use crate::engine::{Board, Budget, Shape};
use crate::question::Question;

pub(crate) fn board(net: &Arc<Net>, questions: Vec<Question>) -> Board {
    let options = Options::default().with_budget(std::time::Duration::MAX);
    Board::new(Arc::new(Shape::new(net.clone())), questions, Budget::new(&options, net))
}
