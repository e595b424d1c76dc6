//! Changing the text: completion, renaming, and the edits that fixes are made of.

pub(crate) mod completion;
pub(crate) mod edit;
mod extract;
mod head;
pub(crate) mod imports;
pub(crate) mod pins;
mod rename;
mod safety;
mod selection;
pub(crate) mod signature;
pub(crate) mod snippets;
