//! Requests that are answered from one revision, each as a plain function.

pub(crate) mod annotations;
pub(crate) mod code_actions;
pub(crate) mod completion;
mod edits;
mod extraction;
pub(crate) mod figures;
pub(crate) mod formatting;
pub(crate) mod game;
pub(crate) mod hover;
pub(crate) mod moves;
pub(crate) mod navigation;
pub(crate) mod positions;
pub(crate) mod preview;
pub(crate) mod runs;
pub(crate) mod semantic_tokens;
pub(crate) mod structure;
