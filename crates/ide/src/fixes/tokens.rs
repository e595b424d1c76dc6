//! Ends a conflict with the fewest further tokens, where some number does.

use std::collections::BTreeMap;
use std::sync::Arc;

use pnet_analysis::{Analysis, Answer, analyse};
use pnet_net::{FindingKind, NetBuilder, PlaceId, Replay, TokenCounts, Tokens, Witness};
use pnet_syntax::ast::{self, ExprKind};

use super::Fix;
use super::trial::Bench;
use crate::Edit;
use crate::diagnostics::Group;
use crate::phrasing::wording::count;

pub(super) fn fix(bench: &Bench, group: &Group) -> Option<Fix> {
    let (document, places) = (bench.document, group.places());
    if places.iter().any(|&place| document.foreign_site(place).is_some()) {
        return None;
    }
    let declarations: BTreeMap<_, _> =
        places.iter().map(|&place| (document.span(place), place)).collect();
    // The instances of a declaration share its expression, so all of them gain.
    let mut gaining: Vec<_> = bench.analysis.net().places().collect();
    gaining.retain(|&place| declarations.contains_key(&document.span(place)));
    let more = fewest(bench, &places, &gaining)?;

    let raise = |&place: &PlaceId| raise(document.place_syntax(place)?.1, more);
    let edits = declarations.values().map(raise).collect::<Option<Vec<_>>>()?;
    let trial = bench.prove(group, &edits)?;
    let effects = trial.side_effects(|_| false);
    let whom = match gaining[..] {
        [place] => {
            let before = bench.analysis.net().initial().tokens(place);
            format!("{}, from {before} to {}", document.say(place), before + more)
        }
        _ => {
            let (names, total) =
                (document.say_declared(&gaining, 2), gaining.len() as u128 * u128::from(more));
            let is_one_name = declarations.len() == 1 && document.are_whole_families(&gaining);
            format!("each {}{names}, {total} in all", if is_one_name { "" } else { "of " })
        }
    };
    let line = format!("Add {} to {whom}{effects}", count(more, "token"));
    Some(trial.rank(Fix::of(group, &line, edits)))
}

/// More tokens can add conflicts as well as end them, so no number may be skipped without cause.
fn fewest(bench: &Bench, places: &[PlaceId], gaining: &[PlaceId]) -> Option<Tokens> {
    let (net, mut more) = (bench.analysis.net(), 0_u64);
    let mut analysis = bench.analysis.clone();
    while !bench.is_over() {
        let answers = || places.iter().map(|&place| analysis.answer(place, FindingKind::Conflict));
        let Some(lack) =
            answers().filter_map(Answer::witness).map(|witness| lack(&analysis, witness)).max()
        else {
            return answers().all(|answer| answer.reason().is_some()).then_some(more);
        };
        if answers().filter_map(Answer::witness).any(|witness| is_hopeless(&analysis, witness)) {
            return None;
        }
        more = more.checked_add(Tokens::try_from(lack).ok()?)?;
        let mut builder = NetBuilder::from(&**net);
        for &place in gaining {
            let tokens = net
                .initial()
                .tokens(place)
                .checked_add(more)
                .filter(|&t| i64::try_from(t).is_ok())?;
            builder.set_tokens(place, tokens);
        }
        analysis =
            analyse(&Arc::new(builder.build()), &bench.options().with_previous(Some(analysis)));
    }
    None
}

/// What the enabled consumers lack after the witness's trace. With fewer further tokens than
/// this, that trace still fires and still ends in a conflict.
fn lack(analysis: &Analysis, witness: &Witness) -> u128 {
    let net = analysis.net();
    let wanted = Replay::of(net, witness.trace()).map_or(0, |marking| {
        let consumers = net.consumers(witness.place()).iter();
        consumers.map(|&(t, weight)| u128::from(net.degree(&marking, t)) * u128::from(weight)).sum()
    });
    wanted.max(witness.needed()) - u128::from(witness.held())
}

/// A consumer that needs nothing else takes every token that there is, one by one.
fn is_hopeless(analysis: &Analysis, witness: &Witness) -> bool {
    let takes_all = |&(t, _): &(_, u64)| analysis.net().pre(t) == [(witness.place(), 1)];
    witness.step().members().iter().any(takes_all)
}

pub(super) fn raise(place: &ast::Place, more: Tokens) -> Option<Edit> {
    Some(match &place.tokens {
        None => Edit::insert(place.span.end, format!(" = {more}")),
        Some(tokens) => match last_summand(tokens).kind {
            ExprKind::Number(before) => {
                Edit::replace(last_summand(tokens).span, before.checked_add(more)?.to_string())
            }
            _ => Edit::insert(tokens.span.end, format!(" + {more}")),
        },
    })
}

fn last_summand(expr: &ast::Expr) -> &ast::Expr {
    match &expr.kind {
        ExprKind::Chain(_, rest) => {
            rest.last().filter(|last| last.0 == ast::Operator::Add).map_or(expr, |last| &last.1)
        }
        _ => expr,
    }
}
