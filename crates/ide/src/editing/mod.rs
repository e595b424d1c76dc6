//! Changing the text: completion, renaming, and the edits that fixes are made of.

pub(crate) mod completion;
pub(crate) mod edit;
mod head;
mod rename;
