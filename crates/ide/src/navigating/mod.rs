//! Finding one's way: from a name to its node, its declaration and its uses, and the outline.

mod collector;
mod lookup;
pub(crate) mod members;
pub(crate) mod occurrences;
pub(crate) mod printed;
mod references;
mod sequences;
mod shortened;
pub(crate) mod structure;
mod subject;
