//! Corrects a keyword, a claim, a code or an imported module to the word that its error suggests.

use pnet_source::Problem;
use pnet_syntax::spell_name;

use super::Fix;
use crate::diagnostics::codes::INVALID_ATTRIBUTE;
use crate::navigating::occurrences::Role;
use crate::phrasing::rich_text::code;
use crate::{Document, Edit};

pub(super) fn fix(document: &Document, problem: &Problem) -> Option<Fix> {
    let hint = problem.hint.as_ref().filter(|_| problem.origin.is_none())?;
    let meant = hint.strip_prefix("did you mean `")?.strip_suffix("`?")?;
    let edits = if matches!(problem.code, "syntax-error" | INVALID_ATTRIBUTE) {
        vec![Edit::replace(problem.span, meant)]
    } else {
        document.item_at(problem.span)?.import()?;
        // The instances may repeat the slip.
        let mentions = document.mentions(&document.occurrence_at(problem.span.start)?.entity);
        let uses = mentions.filter(|one| one.role == Role::Used);
        uses.map(|one| Edit::replace(one.name.span, spell_name(meant))).collect()
    };
    let line = format!("Change {} to {}", code(document.slice(problem.span)), code(meant));
    Some(Fix { preferred: true, ..Fix::new(&line, edits, problem.code, problem.span) })
}
