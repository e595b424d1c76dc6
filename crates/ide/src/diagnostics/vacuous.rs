//! Claims that say nothing.

use pnet_source::Problem;

use super::codes::VACUOUS_CLAIM;
use crate::Document;

impl Document {
    /// The warnings about claims that say nothing, but for those that `@allow` hides.
    #[doc(hidden)]
    pub fn vacuous_claims(&self) -> Vec<Problem> {
        let is_allowed = |problem: &Problem| {
            let in_library = problem.origin.as_ref().is_some_and(|origin| {
                let mut libraries = self.libraries().zip(&self.library_allows);
                libraries.any(|(file, allows)| {
                    file.path == origin.file.path && allows.cover(VACUOUS_CLAIM, origin.span)
                })
            });
            in_library || self.allows.cover(VACUOUS_CLAIM, problem.span)
        };
        self.model.vacuous.iter().filter(|problem| !is_allowed(problem)).cloned().collect()
    }
}
