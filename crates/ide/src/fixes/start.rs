//! Gives a net that has no token its likely start.

use std::collections::BTreeMap;

use pnet_net::TransitionId;
use pnet_source::Problem;

use super::trial::Bench;
use super::{Fix, tokens};
use crate::diagnostics::codes::DEAD_TRANSITION;
use crate::phrasing::wording::count;

/// It enables the first transition that takes from a place that nothing fills, or else the first.
pub(super) fn fix(bench: &Bench, problem: &Problem) -> Option<Fix> {
    const MOST_TRIED: usize = 4;
    let net = bench.analysis.net();
    if problem.code != DEAD_TRANSITION || !bench.document.cannot_start() {
        return None;
    }
    let mut starts: Vec<_> = net.transitions().collect();
    starts.sort_by_key(|&t| {
        let unfilled = net.pre(t).iter().filter(|arc| net.producers(arc.0).is_empty()).count();
        (unfilled == 0, unfilled < net.pre(t).len())
    });
    starts.into_iter().take(MOST_TRIED).find_map(|start| enabling(bench, problem, start))
}

fn enabling(bench: &Bench, problem: &Problem, start: TransitionId) -> Option<Fix> {
    let (document, net, mut needs) = (bench.document, bench.analysis.net(), BTreeMap::new());
    for &(place, weight) in net.pre(start) {
        let syntax = document.place_syntax(place)?.1;
        let need = needs.entry(document.span(place)).or_insert((syntax, 0));
        need.1 = need.1.max(weight);
    }
    let edits = needs.values().map(|&(place, more)| tokens::raise(place, more));
    let edits = edits.collect::<Option<Vec<_>>>()?;
    let trial = bench.try_out(&edits)?;
    // The instances of a declaration share its expression, so all of them gain.
    let marked: Vec<_> =
        net.places().filter(|&place| needs.contains_key(&document.span(place))).collect();
    let line = format!(
        "Start with {} on {}, so that {} can fire{}",
        count(trial.analysis.net().initial().total(), "token"),
        document.say_declared(&marked, 3),
        document.say(start),
        trial.side_effects(|_| false),
    );
    Some(trial.rank(Fix { preferred: true, ..Fix::new(&line, edits, problem.code, problem.span) }))
}
