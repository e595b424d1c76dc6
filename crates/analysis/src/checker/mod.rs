//! The calls of the engine. Each poses its questions, has the portfolio work on them, and reads the answers.

mod analyse;
mod earlier;
mod measures;
mod relations;
mod reports;
mod verify;

use std::sync::Arc;

pub use self::analyse::{Slices, analyse, analyse_streaming};
pub use self::measures::{StateCount, count_states, place_bounds};
pub use self::relations::{Neighbour, Relations};
pub use self::verify::{verify, verify_streaming};
use crate::board::Context;
use crate::facts::{Fact, FactStore};
use crate::methods::METHODS;
use crate::net::FlatNet;
use crate::portfolio::{Client, decide};
use crate::work::{Budget, finish};

/// `known` are facts about this same net.
pub(crate) fn context(flat: Arc<FlatNet>, budget: Arc<Budget>, known: &[Fact]) -> Context {
    Context { facts: FactStore::new(&flat, &budget, known), flat, budget, methods: METHODS }
}

/// For a caller who wants no partial results.
fn decide_quietly(client: &dyn Client) {
    finish(decide(&[client], &mut |_| std::time::Duration::MAX));
}
