//! An `@allow` that provably silences nothing.

use pnet_analysis::Verdict;
use pnet_net::FindingKind;
use pnet_source::{Problem, Span};

use super::problem;
use crate::diagnostics::codes::{
    CONFLICT, DEAD_TRANSITION, DEADLOCK, SOURCE_TRANSITION, UNBOUNDED_PLACE, UNUSED_ALLOW,
    UNUSED_PLACE, VIOLATION,
};
use crate::phrasing::rich_text::code;
use crate::{Analysed, Node};

pub(super) fn report(analysed: Analysed) -> Vec<Problem> {
    let (document, mut problems) = (analysed.document, Vec::new());
    if document.allows.all.is_empty() || !analysed.analysis.is_finished() {
        return problems;
    }
    let spans = |node: Node| {
        document
            .owners(node)
            .map(|at| document.map().instances[at].span)
            .chain([document.span(node)])
    };
    let mut declared: Vec<_> = document.nodes().flat_map(spans).collect();
    declared.sort_unstable();
    // Whether the analysis is incomplete depends on the machine, so allowing that is never idle.
    // Nor is allowing a vacuous claim, which other values of the constants may make.
    let names =
        [VIOLATION, CONFLICT, DEAD_TRANSITION, SOURCE_TRANSITION, UNUSED_PLACE, UNBOUNDED_PLACE];
    let has_no_deadlock = analysed.has_deadlock() == Verdict::No;
    for name in names.into_iter().chain(has_no_deadlock.then_some(DEADLOCK)) {
        let mut needed: Vec<_> =
            may_be_silenced(analysed, name).into_iter().flat_map(spans).collect();
        needed.sort_unstable();
        for allow in document.allows.all.iter().filter(|allow| allow.code == name) {
            // In a branch that is not taken, it may be meant for other values of the constants.
            let is_taken = document.items_around(allow.written).len() < 2
                || any_within(&declared, allow.covers);
            // In a module, it may be meant for other instances, in other files.
            if is_taken
                && document.module_around(allow.written).is_none()
                && !any_within(&needed, allow.covers)
                && !document.allows.cover(UNUSED_ALLOW, allow.written)
            {
                let line = format!("there is no {} here to allow", code(name));
                problems.push(problem(UNUSED_ALLOW, allow.written, &line).with_hint("remove it"));
            }
        }
    }
    problems
}

fn any_within(sorted: &[Span], outer: Span) -> bool {
    sorted
        .get(sorted.partition_point(|span| span.start < outer.start))
        .is_some_and(|&span| outer.contains(span))
}

/// The nodes at which allowing a code hides a diagnostic, or may do so once all is decided.
fn may_be_silenced(known: Analysed, code: &str) -> Vec<Node> {
    let Analysed { document, analysis } = known;
    let net = analysis.net();
    let kind = match code {
        UNUSED_PLACE => return document.unused().map(Node::from).collect(),
        DEADLOCK => return Vec::new(),
        UNBOUNDED_PLACE => return known.may_grow().into_iter().map(Node::from).collect(),
        SOURCE_TRANSITION => return document.sources().collect(),
        DEAD_TRANSITION => {
            return net
                .transitions()
                .filter(|&t| analysis.can_fire(t) != Verdict::Yes)
                .map(Node::from)
                .collect();
        }
        VIOLATION => FindingKind::Violation,
        _ => FindingKind::Conflict,
    };
    let mut nodes = Vec::new();
    for place in net.places().filter(|&place| analysis.answer(place, kind).reason().is_none()) {
        nodes.push(place.into());
        let consumers = net.consumers(place).iter().map(|arc| Node::from(arc.0));
        if consumers.clone().all(|consumer| document.is_allowed(code, consumer)) {
            nodes.extend(consumers);
        }
    }
    nodes
}
