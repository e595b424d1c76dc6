//! Marks a diagnostic as intended.

use std::collections::BTreeSet;

use pnet_source::{Problem, Span};
use pnet_syntax::ast::{Item, ItemView};

use super::Fix;
use crate::diagnostics::Group;
use crate::diagnostics::codes::{
    DEAD_TRANSITION, DEADLOCK, SOURCE_TRANSITION, UNBOUNDED_PLACE, UNUSED_PLACE, VACUOUS_CLAIM,
};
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

pub(super) fn warning(document: &Document, problem: &Problem, all: &[Problem]) -> Option<Fix> {
    let is_about_node =
        [DEAD_TRANSITION, SOURCE_TRANSITION, UNUSED_PLACE, UNBOUNDED_PLACE].contains(&problem.code);
    // That one message is about all transitions, and would only move on to the next.
    let is_about_all = problem.code == DEAD_TRANSITION && document.cannot_start();
    let item = document.item_at(problem.span).filter(|_| is_about_node && !is_about_all)?;
    // The attribute covers the other places of the item too.
    let alike = all.iter().filter(|other| other.code == problem.code).map(|other| other.span);
    let hidden: BTreeSet<_> = alike.filter(|&span| item.span.contains(span)).collect();
    let names = list(hidden.into_iter().map(|span| code(document.slice(span))), 2);
    let line = format!("Allow {} for {names} (only hides it)", code(problem.code));
    Some(Fix::new(&line, vec![edit(document, item, problem.code)], problem.code, problem.span))
}

pub(super) fn vacuous_claim(document: &Document, problem: &Problem) -> Option<Fix> {
    let item = document.item_at(problem.span).filter(|_| problem.code == VACUOUS_CLAIM)?;
    let line = format!("Allow {} here (only hides it)", code(VACUOUS_CLAIM));
    Some(Fix::new(&line, vec![edit(document, item, VACUOUS_CLAIM)], VACUOUS_CLAIM, problem.span))
}

/// It goes on `net`, where there is one, because a deadlock is of the whole net.
pub(super) fn deadlock(document: &Document, problem: &Problem) -> Option<Fix> {
    let is_net = |item: &&Item| matches!(item.view(), ItemView::Net(_));
    let seat = document.item_at(problem.span).filter(|_| problem.code == DEADLOCK)?;
    let edits =
        vec![edit(document, document.parse.items().iter().find(is_net).unwrap_or(seat), DEADLOCK)];
    let line = format!("Allow {} in this net (only hides it)", code(DEADLOCK));
    Some(Fix::new(&line, edits, DEADLOCK, problem.span))
}

fn edit(document: &Document, item: &Item, code: &str) -> Edit {
    match item.attributes.iter().flat_map(|attribute| &attribute.codes).last() {
        Some(last) => Edit::insert(last.span.end, format!(", {code}")),
        None => document.insert_line_at(item.span.start, &format!("@allow({code})")),
    }
}
