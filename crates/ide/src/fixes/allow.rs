//! Marks a diagnostic as intended.

use std::collections::BTreeSet;

use pnet_source::{Problem, Span};
use pnet_syntax::ast::Item;

use super::Fix;
use crate::diagnostics::Group;
use crate::diagnostics::codes::{DEAD_TRANSITION, SOURCE_TRANSITION, UNUSED_PLACE};
use crate::phrasing::rich_text::code;
use crate::phrasing::wording::{list, noun};
use crate::{Analysed, Document, Edit, finding_code};

pub(super) fn finding(Analysed { document, analysis }: Analysed, group: &Group) -> Option<Fix> {
    let places = group.places();
    let mut items = places
        .iter()
        .map(|&place| document.item_at(document.span(place)))
        .collect::<Option<Vec<_>>>()?;
    items.sort_by_key(|item| item.span);
    items.dedup_by_key(|item| item.span);
    let is_covered = |span: Span| items.iter().any(|item| item.span.contains(span));
    let mut hidden: Vec<_> =
        analysis.findings().filter(|w| w.kind() == group.kind).map(|w| w.place()).collect();
    hidden.retain(|&place| is_covered(document.span(place)) && !document.hides(group.kind, place));
    let line = format!(
        "Mark the {} at {} as intended ({} only hides it)",
        noun(group.kind),
        document.say_all(&hidden, 2),
        code("@allow"),
    );
    Some(Fix::of(
        group,
        &line,
        items.iter().map(|item| edit(document, item, finding_code(group.kind))).collect(),
    ))
}

pub(super) fn warning(document: &Document, problem: &Problem) -> Option<Fix> {
    let is_about_node = [DEAD_TRANSITION, SOURCE_TRANSITION, UNUSED_PLACE].contains(&problem.code);
    let item = document.item_at(problem.span).filter(|_| is_about_node)?;
    // The attribute covers the other places of the item too.
    let mut hidden = BTreeSet::from([problem.span]);
    if problem.code == UNUSED_PLACE {
        let unused = document.unused().map(|place| document.span(place));
        hidden.extend(unused.filter(|&span| item.span.contains(span)));
    }
    let names = list(hidden.into_iter().map(|span| code(document.slice(span))), 2);
    let line = format!("Allow {} for {names} (only hides it)", code(problem.code));
    Some(Fix::new(&line, vec![edit(document, item, problem.code)], problem.code, problem.span))
}

fn edit(document: &Document, item: &Item, code: &str) -> Edit {
    match item.attributes.last().and_then(|attribute| attribute.codes.last()) {
        Some(last) => Edit::insert(last.span.end, format!(", {code}")),
        None => document.insert_line_at(item.span.start, &format!("@allow({code})")),
    }
}
