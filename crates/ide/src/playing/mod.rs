//! Watching the net work: its picture, the token game, and its runs.

pub(crate) mod preview;
pub(crate) mod runs;
mod scenes;
