//! Watching the net work: its picture, the token game, its markings and its runs.

mod coverability;
mod dragging;
pub(crate) mod folding;
pub(crate) mod graph;
mod neighbourhood;
mod notes;
pub(crate) mod preview;
pub(crate) mod runs;
pub(crate) mod scenario;
mod scenes;
pub(crate) mod steps;
