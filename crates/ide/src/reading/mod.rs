//! What is shown with the text, unasked: colours, inlay hints and lenses.

pub(crate) mod annotations;
pub(crate) mod highlight;
pub(crate) mod marks;
mod repeats;
