//! Ends a conflict between readers of a place by giving each its own copy.

use std::collections::BTreeMap;

use pnet_net::{PlaceId, TokenCounts, TransitionId};
use pnet_syntax::ast::{ExprKind, Term};

use super::Fix;
use super::trial::Bench;
use crate::diagnostics::Group;
use crate::navigating::occurrences::Family;
use crate::{Document, Edit};

pub(super) fn fix(bench: &Bench, group: &Group) -> Option<Fix> {
    let (document, net, &[witness]) = (bench.document, bench.analysis.net(), &group.witnesses[..])
    else {
        return None;
    };
    let place = witness.place();
    let reads = |transition| net.takes(transition, place) == net.gives(transition, place);
    if !witness.step().members().iter().all(|member| reads(member.0)) {
        return None;
    }
    let users = net.consumers(place).iter().chain(net.producers(place));
    let users: BTreeMap<_, _> = users.map(|arc| (document.span(arc.0), arc.0)).collect();
    let (mut readers, writers): (Vec<_>, Vec<_>) = users.into_values().partition(|&t| reads(t));
    let keeper =
        readers.iter().position(|&reader| document.is_alone(reader)).map(|at| readers.remove(at));

    let (item, syntax) = document.place_syntax(place)?;
    let is_top_level = document.items_around(item.span).len() == 1;
    let tokens = match &syntax.tokens {
        Some(expr) if is_top_level || matches!(expr.kind, ExprKind::Number(_)) => {
            document.slice(expr.span).to_owned()
        }
        _ => net.initial().tokens(place).to_string(),
    };
    let (mut edits, mut copies, mut taken) = (Vec::new(), Vec::new(), Vec::new());
    for &reader in &readers {
        let (reader_item, transition) = document.transition_syntax(reader)?;
        let wanted = format!("{}_{}", document.stem(place), Family::of(document.name(reader)).base);
        let copy = document
            .indexed_like(&document.fresh_name(&wanted, &mut taken), transition.name.as_ref()?);
        let declaration = format!("place {copy} = {tokens}");
        edits.push(if document.items_around(reader_item.span).len() == 1 && is_top_level {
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
    if keeper.is_none() && document.is_alone(place) {
        edits.extend(super::unused::removal(document, place)?);
    }
    let effects = bench.prove(group, &edits)?.side_effects(|_| false);
    Some(Fix::of(
        group,
        &format!("Give each reader of {} its own copy{effects}", document.say(place)),
        edits,
    ))
}

/// The terms that name the place. None if one of them names another place in another instance.
fn terms_of(document: &Document, transition: TransitionId, place: PlaceId) -> Option<Vec<&Term>> {
    let source = document.map().transition(transition);
    let mentions = || source.inputs.iter().chain(&source.outputs).filter(|arc| arc.0 == place);
    let terms = document.transition_syntax(transition)?.1.terms();
    let terms = terms.filter(|term| mentions().any(|arc| term.span.contains(arc.1)));
    mentions().all(|arc| document.instances(arc.1).len() == 1).then(|| terms.collect())
}
