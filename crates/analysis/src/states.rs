use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use pnet_net::Net;

use crate::diagram::Diagram;
use crate::engine::{Board, Clock, Entrant, Shape, race};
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
    let (mut search, exact) = (Exhaustive::new(&board), OnceLock::new());
    let seen = |search: &Exhaustive| (search.seen().0.into(), search.seen().1.into());
    if search.is_small(&mut Clock::new(board.budget())) {
        exact.get_or_init(|| seen(&search));
    } else {
        let by_diagram = Entrant::new("diagrams", 3, |clock| {
            let diagram = Diagram::reachable(&board, clock)?;
            let edges = diagram.count_edges(&board, clock)?;
            exact.get_or_init(|| (diagram.markings().clone(), edges));
            Ok(())
        });
        let one_by_one = Entrant::new("exhaustive", 1, |clock| {
            search.count(clock)?;
            exact.get_or_init(|| seen(&search));
            Ok(())
        });
        race(&board, vec![by_diagram, one_by_one], || exact.get().is_some());
    }
    let limit = exact.get().is_none().then(|| board.budget().limit());
    let (markings, edges) = exact.into_inner().unwrap_or_else(|| seen(&search));
    StateCount { markings, edges, limit }
}
