//! How things are put to the user, wherever they are shown.

pub(crate) mod reasons;
pub(crate) mod rich_text;
pub(crate) mod wording;
