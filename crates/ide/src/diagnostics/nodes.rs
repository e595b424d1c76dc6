//! Warnings about one place or transition.

use std::collections::BTreeMap;

use pnet_analysis::{Growth, Verdict};
use pnet_net::PlaceId;
use pnet_source::Problem;
use rustc_hash::FxHashSet;

use super::problem;
use crate::diagnostics::codes::{
    DEAD_TRANSITION, SOURCE_TRANSITION, UNBOUNDED_PLACE, UNUSED_PLACE,
};
use crate::phrasing::rich_text::plain;
use crate::{Analysed, Document, Node};

/// One diagnostic for each declaration, worded for its first instance.
fn by_declaration<T>(
    document: &Document,
    code: &'static str,
    nodes: impl Iterator<Item = (Node, T)>,
    predicate: impl Fn(T) -> String,
) -> impl Iterator<Item = Problem> {
    let mut declarations = BTreeMap::new();
    for (node, detail) in nodes.filter(|entry| !document.is_allowed(code, entry.0)) {
        declarations
            .entry((document.span(node), document.foreign_site(node)))
            .or_insert((node, detail, 0))
            .2 += 1;
    }
    declarations.into_iter().map(move |((span, _), (node, detail, instances))| {
        let others = if instances > 1 {
            format!(" (1 of {instances} such instances)")
        } else {
            String::new()
        };
        problem(code, span, &format!("{} {}{others}", document.say(node), predicate(detail)))
            .with_origin(document.origin(node))
    })
}

impl Document {
    /// The places that no transition mentions.
    pub(crate) fn unused(&self) -> impl Iterator<Item = PlaceId> {
        let net = self.partial_net();
        let weightless: FxHashSet<_> =
            self.model.weightless.iter().map(|mention| mention.0).collect();
        net.own_places().filter(move |&place| {
            net.consumers(place).is_empty()
                && net.producers(place).is_empty()
                && !weightless.contains(&place)
        })
    }

    /// Whether it has no token, and no transition that would make one.
    pub(crate) fn cannot_start(&self) -> bool {
        let net = self.partial_net();
        let needs_token = |t| net.pre(t).iter().any(|arc| !net.is_room(arc.0));
        net.is_unmarked() && net.transitions().all(needs_token)
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = Node> {
        let net = self.partial_net();
        net.transitions().filter(|&transition| net.pre(transition).is_empty()).map(Node::from)
    }
}

pub(super) fn unused_places(document: &Document) -> impl Iterator<Item = Problem> {
    let unused = document.unused().map(|place| (place.into(), ()));
    by_declaration(document, UNUSED_PLACE, unused, |()| "has no arcs".into())
}

pub(super) fn source_transitions(document: &Document) -> impl Iterator<Item = Problem> {
    let predicate = |()| "takes from no place, so it can fire any number of times at once".into();
    by_declaration(
        document,
        SOURCE_TRANSITION,
        document.sources().map(|node| (node, ())),
        predicate,
    )
    .map(|problem| {
        problem.with_hint(
            "the theory of runs needs a preplace: give it a self-loop on a place with one token",
        )
    })
}

pub(super) fn dead_transitions(Analysed { document, analysis }: Analysed) -> Vec<Problem> {
    let dead = analysis.dead_transitions().map(|(transition, reason)| (transition.into(), reason));
    let mut each = by_declaration(document, DEAD_TRANSITION, dead, |reason| {
        format!("can never fire, because {}", document.say_reason(reason))
    });
    if !document.cannot_start() {
        return each.collect();
    }
    let for_all = |mut problem: Problem| {
        problem.message = "the net has no token, so no transition can ever fire".into();
        // A file in another format has no items.
        let is_pnet = !document.parse.items().is_empty();
        let advice = is_pnet.then(|| "say where it starts, as in `place p = 1`".into());
        let assumed =
            document.claims().iter().find_map(|one| document.say_assumed_start(&one.claim));
        problem.hint = assumed.map(|line| plain(&line)).or(advice);
        problem
    };
    Vec::from_iter(each.next().map(for_all))
}

impl<'a> Analysed<'a> {
    /// The places that a pump fills.
    pub(crate) fn growing(self) -> impl Iterator<Item = (PlaceId, &'a Growth)> {
        let growths = self.analysis.growths().iter();
        growths.flat_map(|growth| growth.places.iter().map(move |&place| (place, growth)))
    }

    /// The places that are not proved bounded.
    pub(super) fn may_grow(self) -> Vec<PlaceId> {
        let (net, bounds) = (self.analysis.net(), self.analysis.bounds());
        let is_open = self.analysis.bounded().verdict != Verdict::Yes;
        let may_grow = |&place: &PlaceId| {
            let gains = |&(t, given): &(_, u64)| given > net.takes(t, place);
            is_open && bounds[place.index()].is_none() && net.producers(place).iter().any(gains)
        };
        net.places().filter(may_grow).collect()
    }
}

pub(super) fn unbounded_places(known: Analysed) -> impl Iterator<Item = Problem> {
    let growing = known.growing().map(|(place, growth)| (place.into(), growth));
    by_declaration(known.document, UNBOUNDED_PLACE, growing, move |growth| {
        format!("grows without end: {}", known.document.say_pump(&growth.trace, &growth.pump))
    })
}
