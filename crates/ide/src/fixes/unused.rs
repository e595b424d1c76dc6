//! Removes an unused place, or an `@allow` that silences nothing.

use pnet_net::PlaceId;
use pnet_source::{Problem, Span};
use pnet_syntax::TokenKind;
use pnet_syntax::ast::ItemView;

use super::Fix;
use crate::diagnostics::codes::{UNUSED_ALLOW, UNUSED_PLACE};
use crate::phrasing::rich_text::code;
use crate::phrasing::wording::in_all;
use crate::{Document, Edit};

pub(super) fn fix(document: &Document, problem: &Problem) -> Option<Fix> {
    let (span, written) = (problem.span, code(document.slice(problem.span)));
    let (line, edits) = match problem.code {
        UNUSED_PLACE => {
            let unused: Vec<_> =
                document.unused().filter(|&place| document.span(place) == span).collect();
            let is_counted = document
                .model
                .counted
                .iter()
                .chain(&document.model.joined_places)
                .any(|one| document.span(one.0) == span);
            let is_whole = unused.len() == document.instances(span).len() && !is_counted;
            (
                format!("Remove the unused place {written}{}", in_all(unused.len())),
                removal(document, *unused.first().filter(|_| is_whole)?)?,
            )
        }
        UNUSED_ALLOW => {
            let attribute =
                document.item_at(span)?.attributes.iter().find(|a| a.span.contains(span))?;
            let codes: Vec<_> = attribute.codes.iter().map(|code| code.span).collect();
            let edits = match codes[..] {
                [_] => document.delete_whole(attribute.span),
                _ => document.delete_entry(&codes, codes.iter().position(|&code| code == span)?),
            };
            (format!("Remove the unused {} of {written}", code("@allow")), edits)
        }
        _ => return None,
    };
    Some(Fix { preferred: true, ..Fix::new(&line, edits, problem.code, span) })
}

/// Deletes a place's declaration.
pub(super) fn removal(document: &Document, place: PlaceId) -> Option<Vec<Edit>> {
    let (item, syntax) = document.place_syntax(place)?;
    let ItemView::Places(places) = item.view() else { return None };
    if places.len() > 1 {
        let entries: Vec<_> = places.iter().map(|place| place.span).collect();
        return Some(
            document.delete_entry(&entries, entries.iter().position(|&span| span == syntax.span)?),
        );
    }
    // Its doc comment becomes a plain one, or it would pass to the next item.
    let trivia = document.trivia_before(item).chain(document.tokens_in(item.span));
    let docs = trivia.filter(|token| token.kind == TokenKind::DocComment);
    let slashes = docs.map(|doc| Edit::replace(Span::new(doc.span.start, doc.span.start + 1), ""));
    Some(slashes.chain(document.delete_whole(item.span)).collect())
}
