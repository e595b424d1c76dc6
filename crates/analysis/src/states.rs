use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::Net;

use crate::engine::{Board, Clock, Shape};
use crate::methods::Exhaustive;
use crate::{Limit, Options};

/// The size of a reachability graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StateCount {
    /// The reachable markings; a lower bound if there is a `limit`.
    pub markings: BigUint,
    /// One for each marking and enabled transition; a lower bound if there is a `limit`.
    pub edges: BigUint,
    /// What cut the count short. With none, it is exact.
    pub limit: Option<Limit>,
}

/// Counts the reachable markings, and the firings between them.
pub fn count_states(net: &Arc<Net>, options: &Options) -> StateCount {
    let board = Board::new(Arc::new(Shape::new(net.clone())), Vec::new(), options);
    let mut search = Exhaustive::new(&board);
    let complete = search.count(&mut Clock::new(board.budget())).is_ok();
    let (markings, edges) = search.seen();
    let limit = (!complete).then(|| board.budget().limit());
    StateCount { markings: markings.into(), edges: edges.into(), limit }
}
