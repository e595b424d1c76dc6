//! The ways to decide a question. Each posts what it finds on the board.

pub(crate) mod backward;
pub(crate) mod diagrams;
pub(crate) mod directed;
mod exhaustive;
pub(crate) mod invariants;
pub(crate) mod pairs;
pub(crate) mod state_equation;
mod walks;

pub(crate) use exhaustive::Exhaustive;
pub(crate) use walks::Walks;
