//! Watching the net work: its picture, the token game, and its runs.

pub(crate) mod folding;
mod neighbourhood;
mod notes;
pub(crate) mod preview;
pub(crate) mod runs;
pub(crate) mod scenario;
mod scenes;
