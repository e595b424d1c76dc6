//! Marks a deadlock as an intended end, with a `final` item.

use std::collections::BTreeMap;

use pnet_analysis::{Verdict, verify};
use pnet_net::{Claim, Condition, PlaceId, Replay, TokenCounts, Tokens};
use pnet_source::Problem;
use pnet_syntax::{spell_node, split_indices};

use super::Fix;
use super::trial::Bench;
use crate::diagnostics::codes::{DEADLOCK, FAILED_EXPECTATION};
use crate::phrasing::markings::marked;
use crate::phrasing::rich_text::code;
use crate::{Analysed, Document};

/// A longer condition is of no use to a reader.
const MOST_TERMS: usize = 40;

pub(super) fn fix(bench: &Bench, problem: &Problem) -> Option<Fix> {
    let Bench { document, analysis, .. } = *bench;
    let is_claimed = || {
        let mut here = document.claims().iter().filter(|stated| stated.span == problem.span);
        here.any(|stated| stated.claim == Claim::DeadlockFree)
    };
    let trace = match problem.code {
        DEADLOCK => Analysed { document, analysis }.deadlock()?,
        FAILED_EXPECTATION if is_claimed() => document
            .judgements(analysis)
            .find(|one| one.0.span == problem.span)?
            .1
            .trace
            .as_deref()?,
        _ => return None,
    };
    let end = Replay::of(analysis.net(), trace).ok()?;
    let condition = spell_end(bench, &end)?;
    let items = document.parse.items();
    let last = items.iter().rfind(|item| item.is_final()).or(items.last())?;
    let edits = vec![document.insert_after(last, &format!("final {condition}"))];

    let trial = bench.try_out(&edits)?;
    let is_final = trial.document.finals().iter().any(|one| one.is_met_by(analysis.net(), &end));
    let rest = match trial.analysis.deadlock_free().verdict {
        Verdict::Yes => "",
        Verdict::No => " (another deadlock remains)",
        Verdict::Unknown => " (another deadlock may remain)",
    };
    let line =
        format!("Mark this end as intended, with {}{rest}", code(&format!("final {condition}")));
    is_final.then(|| Fix::new(&line, edits, problem.code, problem.span))
}

/// A condition that no other reachable dead marking meets. It names the empty places only if it must.
fn spell_end(bench: &Bench, end: &Replay) -> Option<String> {
    let (document, net) = (bench.document, bench.analysis.net());
    let held: Vec<_> =
        marked(net, end).into_iter().map(|place| (place, end.tokens(place))).collect();
    let mut terms = spell_contents(document, &held);
    if terms.len() > MOST_TERMS || bench.is_over() {
        return None;
    }
    let equal = |&(place, tokens): &(PlaceId, Tokens)| {
        Condition::Compare(vec![(place, 1)], pnet_net::Comparison::Equal, tokens.into())
    };
    let another = [Condition::Dead, Condition::Not(Box::new(Condition::exactly(net, &held)))];
    let claim = Claim::Never(Condition::All(held.iter().map(equal).chain(another).collect()));
    if held.is_empty()
        || verify(net, &bench.options().with_claims(vec![claim]))[0].verdict != Verdict::Yes
    {
        let all: Vec<_> = net.places().map(|place| (place, end.tokens(place))).collect();
        terms = spell_contents(document, &all);
    }
    (1..=MOST_TERMS).contains(&terms.len()).then(|| terms.join(" && "))
}

/// A comparison for each place, or one `all` for three or more with indices in a row and equal tokens.
fn spell_contents(document: &Document, contents: &[(PlaceId, Tokens)]) -> Vec<String> {
    let is_free = |name: &&str| {
        document.named(name).next().is_none()
            && document.model.constants.iter().all(|one| one.0 != *name)
    };
    let variable = ["i", "j", "k"].into_iter().find(is_free);
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for &(place, tokens) in contents {
        let (base, indices) = split_indices(document.name(place));
        let index = indices.trim_matches(['[', ']']).parse::<i64>().ok();
        families.entry((base, tokens)).or_default().push((index, place));
    }
    let mut terms = Vec::new();
    for ((_, tokens), members) in &mut families {
        members.sort_unstable();
        for row in
            members.chunk_by(|a, b| a.0.is_some() && a.0.and_then(|at| at.checked_add(1)) == b.0)
        {
            if let (&[(Some(from), first), _, .., (Some(to), _)], Some(i)) = (row, variable) {
                let spelling = spell(document, first);
                let base = split_indices(&spelling).0;
                terms.push((first, format!("all({i} in {from}..={to}) {base}[{i}] == {tokens}")));
            } else {
                let term = |place| format!("{} == {tokens}", spell(document, place));
                terms.extend(row.iter().map(|member| (member.1, term(member.1))));
            }
        }
    }
    terms.sort_unstable();
    terms.into_iter().map(|term| term.1).collect()
}

fn spell(document: &Document, place: PlaceId) -> String {
    document
        .owner(place)
        .map_or_else(|| spell_node(document.name(place)), |_| document.reference(place))
}
