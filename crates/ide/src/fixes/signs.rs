//! Changes a sign of another notation to pnet's, as `=` to `==`.

use pnet_source::{Problem, Span};

use super::Fix;
use crate::phrasing::rich_text::code;
use crate::{Document, Edit, apply};

/// What is written, and what may be meant. The first that the grammar takes there is offered.
const SLIPS: &[(&str, &str)] = &[
    ("=>", "->"),
    ("-->", "->"),
    ("=>", ">="),
    ("=<", "<="),
    ("=", "=="),
    ("and", "&&"),
    ("&", "&&"),
    ("or", "||"),
    ("|", "||"),
    ("#", "//"),
];

pub(super) fn fix(document: &Document, problem: &Problem) -> Option<Fix> {
    let (text, start) = (document.text(), problem.span.start);
    if problem.code != "syntax-error" || problem.origin.is_some() {
        return None;
    }
    SLIPS.iter().find_map(|&(written, meant)| {
        let span = Span::new(start, start + written.len());
        if !text[start..].starts_with(written) || !span.contains(problem.span) {
            return None;
        }
        let edits = vec![Edit::replace(span, meant)];
        let (after, new) = (apply(text, &edits), Span::new(start, start + meant.len()));
        let fits = pnet_syntax::parse(&after).problems().iter().all(|one| !one.span.touches(new));
        let line = format!("Change {} to {}", code(written), code(meant));
        fits.then(|| Fix { preferred: true, ..Fix::new(&line, edits, problem.code, problem.span) })
    })
}
