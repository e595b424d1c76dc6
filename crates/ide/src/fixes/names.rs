//! Mends an undefined name: corrects its spelling, or declares it.

use pnet_source::{Problem, nearest};
use pnet_syntax::ast::{Argument, Factor, ItemView};
use pnet_syntax::{spell_name, spell_node};

use super::Fix;
use crate::diagnostics::codes::UNDEFINED_NAME;
use crate::navigating::members::Members;
use crate::navigating::occurrences::{Entity, Occurrence, Role};
use crate::phrasing::rich_text::code;
use crate::phrasing::wording::{in_all, list};
use crate::{Document, Edit, apply};

pub(super) fn fixes(document: &Document, problem: &Problem) -> Vec<Fix> {
    let occurrence = document
        .occurrences()
        .iter()
        .find(|one| one.whole == problem.span)
        .or_else(|| document.occurrence_at(problem.span.start))
        .filter(|_| problem.code == UNDEFINED_NAME && problem.origin.is_none());
    let Some(occurrence) = occurrence else { return Vec::new() };
    let fix = |line: &str, edit| Fix::new(line, vec![edit], problem.code, problem.span);
    // Any part of a name with dots may be the misspelt one.
    let is_part = |one: &&Occurrence| {
        std::ptr::eq(*one, occurrence)
            || one.role == Role::Entered && problem.span.contains(one.whole)
    };
    let respelt = document.occurrences().iter().filter(is_part).find_map(|part| {
        let (wrong, near) = (document.parse.text_of(part.name.symbol), respelling(document, part)?);
        let edit = Edit::replace(part.name.span, spell_name(&near));
        mended(document, problem, &edit)?;
        let is_meant =
            document.mentions(&part.entity).nth(1).is_some() || are_siblings(wrong, &near);
        Some((fix(&format!("Change {} to {}", code(wrong), code(&near)), edit), is_meant))
    });
    let mut ways = declarations(document, occurrence).into_iter().flatten();
    let declared = ways.find_map(|(line, edit)| {
        let places = |document: &Document| document.partial_net().place_count();
        let gained = places(&mended(document, problem, &edit)?).saturating_sub(places(document));
        Some(fix(&(line + &in_all(gained)), edit))
    });
    let mut fixes = Vec::from_iter(declared.or_else(|| {
        let (line, edit) = other_argument(document, occurrence)?;
        Some(fix(&line, edit))
    }));
    if let Some((respelt, is_meant)) = respelt {
        fixes.insert(if is_meant { fixes.len() } else { 0 }, respelt);
    }
    fixes.iter_mut().take(1).for_each(|first| first.preferred = true);
    fixes
}

/// Whether two names differ as those of a series do: in their numbers, or in a last letter.
fn are_siblings(a: &str, b: &str) -> bool {
    let letters = |name: &str| name.replace(|c: char| c.is_numeric() || c == '_', "");
    let (a, b) = (letters(a), letters(b));
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    let is_case = a != b && a.to_lowercase() == b.to_lowercase();
    !is_case && [a, b].iter().all(|name| name.chars().count() <= shared + 1)
}

/// Declares the transition or the constant that an instance is given.
fn other_argument(document: &Document, missing: &Occurrence) -> Option<(String, Edit)> {
    let (items, name) = (document.local_items_around(missing.whole), document.slice(missing.whole));
    let arguments = &items.last()?.instance()?.arguments;
    arguments.iter().find(|one| one.span() == missing.name.span)?;
    let (noun, item) = match missing.role {
        _ if document.mentions(&missing.entity).any(|one| one.role.declares()) => return None,
        Role::Extended => ("transition", format!("transition {name}: () -> ()")),
        Role::Evaluated => ("constant", format!("const {name} = 1")),
        _ => return None,
    };
    Some((
        format!("Declare the {noun} {}", code(name)),
        document.insert_before(items.first()?, &item),
    ))
}

/// The text after the edit, if that ends this error and brings no other.
pub(super) fn mended(document: &Document, problem: &Problem, edit: &Edit) -> Option<Document> {
    let moved = |offset: usize| match offset < edit.span.end
        || (offset == edit.span.start && !edit.span.range().is_empty())
    {
        true => offset,
        false => offset + edit.text.len() - edit.span.range().len(),
    };
    let in_head = document.item_at(problem.span).is_some_and(|item| item.blocks().next().is_some());
    let before = document.model.loaded.problems.iter().filter(|other| other.span != problem.span);
    let before: std::collections::HashSet<_> =
        before.map(|other| moved(other.span.start)).collect();
    document.sibling(apply(document.text(), std::slice::from_ref(edit))).filter(|after| {
        // A range that can be evaluated at last may uncover errors in its block, which are not new.
        let is_uncovered = |left: &Problem| {
            in_head && left.code == UNDEFINED_NAME && left.span.start > moved(problem.span.end)
        };
        after
            .model
            .loaded
            .problems
            .iter()
            .all(|left| before.contains(&left.span.start) || is_uncovered(left))
    })
}

fn respelling(document: &Document, wrong: &Occurrence) -> Option<String> {
    let text = |occurrence: &Occurrence| document.parse.text_of(occurrence.name.symbol);
    let kind = match wrong.role {
        Role::Tested | Role::Extended => Role::Transition,
        Role::Entered => Role::Instance,
        _ => Role::Place,
    };
    let may_be_value = wrong.role == Role::Counted && wrong.whole == wrong.name.span;
    let fits = |other: &&Occurrence| match (&wrong.entity, &other.entity) {
        (Entity::Nodes(wrong), Entity::Nodes(family)) => {
            other.role == kind && family.indexed == wrong.indexed && family.owner == wrong.owner
        }
        (_, Entity::Module(_) | Entity::Alias(_)) => wrong.role == Role::Used,
        (Entity::Undeclared(_), Entity::Value(_)) => other.role.declares(),
        (_, Entity::Value(_)) => may_be_value && other.role.declares(),
        _ => false,
    };
    let mut candidates: Vec<_> = document.occurrences().iter().filter(fits).map(text).collect();
    let mut members = Members::new(document);
    if let Entity::Nodes(wrong) = &wrong.entity
        && let Some(id) = wrong.owner.as_ref().and_then(|key| document.module_by(key))
    {
        let fitting = members.of(0, Some(id)).iter();
        let fitting =
            fitting.filter(|(family, all)| family.indexed == wrong.indexed && all[0].role == kind);
        candidates.extend(fitting.map(|(family, _)| &*family.base));
    }
    candidates.retain(|&other| other != text(wrong));
    nearest(text(wrong), candidates).map(str::to_owned)
}

/// Ways to declare a missing place, the most general first.
pub(super) fn declarations(
    document: &Document,
    missing: &Occurrence,
) -> Option<Vec<(String, Edit)>> {
    let names = document.model.undeclared.get(&missing.whole)?;
    let items = document.local_items_around(missing.whole);
    let (place, factors) = match (items.last()?.arcs(), items.last()?.instance()) {
        (Some(arcs), _) => {
            let term = arcs.terms().find(|term| term.span.contains(missing.whole))?;
            (term.place.as_ref()?, &term.factors[..])
        }
        (_, instance) => {
            match instance?.arguments.iter().find(|one| one.span() == missing.whole)? {
                Argument::Name(name) => (name, &[][..]),
                _ => return None,
            }
        }
    };
    let written = document.slice(missing.whole);
    let in_place =
        factors.iter().rev().fold(format!("place {written}"), |inner, factor| match factor {
            Factor::Sum(binders, _) => {
                format!("for {} {{ {inner} }}", document.slice(binders.span))
            }
            Factor::Weight(_) => inner,
        });
    let general = (
        format!("Declare the place {}", code(written)),
        document.insert_before(items.last()?, &in_place),
    );
    // In a loop of several variables, only those that the indices use may be repeated over.
    let mut used = Vec::new();
    place
        .indices
        .iter()
        .for_each(|index| index.for_each_variable(&mut |name| used.push(name.symbol)));
    let binders = items.iter().filter_map(|item| match item.view() {
        ItemView::For(binders, _) => Some(&binders.list),
        _ => None,
    });
    let binders = binders.flatten().filter(|binder| used.contains(&binder.name.symbol));
    let binders: Vec<_> =
        binders.map(|binder| document.slice(binder.name.span.to(binder.to.span))).collect();
    let own_loop = format!("for {} {{ {in_place} }}", binders.join(", "));
    let own_loop = (general.0.clone(), document.insert_before(items.first()?, &own_loop));
    let spelt: Vec<_> = names.iter().map(|name| spell_node(name)).collect();
    let literal = (
        format!(
            "Declare the place{} {}",
            if names.len() > 1 { "s" } else { "" },
            list(names.iter().map(|name| code(name)), 3)
        ),
        document.insert_before(items.first()?, &format!("place {}", spelt.join(", "))),
    );
    Some(if place.indices.is_empty() { vec![literal] } else { vec![general, own_loop, literal] })
}
