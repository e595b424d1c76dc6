//! Ends a conflict between readers of a place by giving each its own copy.

use std::collections::BTreeMap;

use pnet_net::{Net, PlaceId, TokenCounts, TransitionId};
use pnet_syntax::ast::{ExprKind, Term};

use super::Fix;
use super::trial::{Bench, Trial};
use crate::diagnostics::Group;
use crate::navigating::occurrences::Family;
use crate::{Document, Edit};

pub(super) fn fix(bench: &Bench, group: &Group) -> Option<Fix> {
    let (document, net) = (bench.document, bench.analysis.net());
    let witness = document.one_for_each_instance(group)?;
    let place = witness.place();
    let reads = |transition| net.takes(transition, place) == net.gives(transition, place);
    if !witness.step().members().iter().all(|member| reads(member.0)) {
        return None;
    }
    let users = net.consumers(place).iter().chain(net.producers(place));
    // The instances of a declaration are all changed alike, so they must all play one part.
    let mut declarations = BTreeMap::new();
    for &(user, _) in users {
        if reads(*declarations.entry(document.span(user)).or_insert(user)) != reads(user) {
            return None;
        }
    }
    let (mut readers, writers): (Vec<_>, Vec<_>) =
        declarations.into_values().partition(|&t| reads(t));
    let keeper = readers
        .iter()
        .position(|&reader| {
            document.is_alone(reader) && document.owner(reader) == document.owner(place)
        })
        .map(|at| readers.remove(at));

    let (item, syntax) = document.place_syntax(place)?;
    let is_top_level = document.local_items_around(item.span).len() == 1;
    let tokens = match &syntax.tokens {
        Some(expr) if is_top_level || matches!(expr.kind, ExprKind::Number(_)) => {
            document.slice(expr.span).to_owned()
        }
        _ => net.initial().tokens(place).to_string(),
    };
    let (mut edits, mut copies, mut taken) = (Vec::new(), Vec::new(), Vec::new());
    for &reader in &readers {
        let (reader_item, transition) = document.transition_syntax(reader)?;
        let wanted =
            format!("{}_{}", document.stem(place), Family::of(document.local_name(reader)).base);
        let copy = document
            .indexed_like(&document.fresh_name(&wanted, &mut taken), transition.name.as_ref()?);
        let declaration = format!("place {copy} = {tokens}");
        let is_beside = document.local_items_around(reader_item.span).len() == 1
            && document.are_declared_together([place.into(), reader.into()]);
        edits.push(if is_beside && is_top_level {
            document.insert_after(item, &declaration)
        } else {
            document.insert_before(reader_item, &declaration)
        });
        for term in terms_of(document, reader, place)? {
            edits.push(Edit::replace(term.place.as_ref()?.span, &copy));
        }
        copies.push(copy);
    }
    // A writer changes every copy, so that they all stay equal.
    if !writers.is_empty() && !readers.iter().all(|&reader| document.is_alone(reader)) {
        return None;
    }
    for &writer in &writers {
        for term in terms_of(document, writer, place)? {
            let factors = &document.text()[term.span.start..term.place.as_ref()?.span.start];
            edits.extend(
                copies
                    .iter()
                    .map(|copy| Edit::insert(term.span.end, format!(" + {factors}{copy}"))),
            );
        }
    }
    let is_counted = document
        .model
        .counted
        .iter()
        .chain(&document.model.joined_places)
        .any(|mention| mention.0 == place);
    if keeper.is_none() && document.is_alone(place) && !is_counted {
        edits.extend(super::unused::removal(document, place)?);
    }
    let trial = bench
        .prove(group, &edits)
        .filter(|trial| group.places().into_iter().all(|place| are_copies(net, place, trial)))?;
    let effects = trial.side_effects(|_| false);
    let line = format!("Give each reader of {} its own copy{effects}", document.say(place));
    Some(trial.rank(Fix::of(group, &line, edits)))
}

/// Whether the new places always hold what the place did, and no two readers share one. The edits
/// were made for declarations, and this judges them on every instance.
fn are_copies(before: &Net, place: PlaceId, trial: &Trial) -> bool {
    let after = trial.analysis.net();
    let (mut copies, owner) = (trial.new_places(), trial.bench.document.owner_name(place));
    copies.retain(|&copy| owner.is_none() || trial.document.owner_name(copy) == owner);
    copies.extend(after.find_place(before.place_name(place)));
    let effect = |net: &Net, t, p| i128::from(net.gives(t, p)) - i128::from(net.takes(t, p));
    let writers = |net: &Net, p| -> BTreeMap<_, _> {
        let users = net.consumers(p).iter().chain(net.producers(p));
        users.map(|arc| (arc.0, effect(net, arc.0, p))).filter(|entry| entry.1 != 0).collect()
    };
    let (wanted, mut needs) = (writers(before, place), BTreeMap::new());
    for &copy in &copies {
        let readers = after.consumers(copy).iter().filter(|arc| !wanted.contains_key(&arc.0));
        if after.initial().tokens(copy) != before.initial().tokens(place)
            || writers(after, copy) != wanted
            || readers.count() > 1
        {
            return false;
        }
        for &(consumer, weight) in after.consumers(copy) {
            needs.entry(consumer).and_modify(|most| *most = weight.max(*most)).or_insert(weight);
        }
    }
    needs.into_iter().eq(before.consumers(place).iter().copied())
}

/// The terms that name the place in any instance of the transition's declaration. None if one of
/// them names another place too.
fn terms_of(document: &Document, transition: TransitionId, place: PlaceId) -> Option<Vec<&Term>> {
    let mut terms = Vec::new();
    for term in document.transition_syntax(transition)?.1.terms() {
        let mut named = document.instances(term.place.as_ref()?.span);
        named.retain(|&other| {
            document.owner(place).is_none() || document.owner(other) == document.owner(place)
        });
        match &named[..] {
            &[only] if only == place.into() => terms.push(term),
            several if several.contains(&place.into()) => return None,
            _ => {}
        }
    }
    Some(terms)
}
