//! Which diagnostics say much the same about one item.

use pnet_source::{Problem, Span};

use crate::Document;
use crate::diagnostics::codes::{
    CONFLICT, DEAD_TRANSITION, SOURCE_TRANSITION, UNBOUNDED_PLACE, UNUSED_PLACE, VIOLATION,
};

/// Their message says all, and their hint is always the same.
const ALIKE: [&str; 6] =
    [CONFLICT, VIOLATION, DEAD_TRANSITION, SOURCE_TRANSITION, UNBOUNDED_PLACE, UNUSED_PLACE];

impl Document {
    /// Diagnostics of one code can be shown as one if they have the same item here. It is the
    /// outermost around them, within any module.
    #[doc(hidden)]
    pub fn folding_item(&self, problem: &Problem) -> Option<Span> {
        let items = ALIKE.contains(&problem.code).then(|| self.local_items_around(problem.span))?;
        items.first().map(|item| item.span)
    }
}
