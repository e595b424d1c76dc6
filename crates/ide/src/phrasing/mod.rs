//! How things are put to the user, wherever they are shown.

pub(crate) mod judgements;
pub(crate) mod markings;
pub(crate) mod reasons;
pub(crate) mod replays;
pub(crate) mod rich_text;
pub(crate) mod traces;
pub(crate) mod wording;
