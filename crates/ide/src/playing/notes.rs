//! What the picture points out at the end of a scenario.

use std::collections::BTreeMap;
use std::sync::Arc;

use pnet_net::{
    Condition, FindingKind, Net, PlaceId, Replay, Step, Summary, TokenCounts, Tokens, Trace,
    TransitionId, Witness,
};

use crate::Node;
use crate::phrasing::markings::{Grounds, finding_in, gains, marked, waits};

#[derive(Clone, Copy)]
pub(super) enum Ending<'a> {
    Finding(&'a Witness),
    /// A finding that is known by its trace alone.
    Contest(FindingKind),
    /// The net has run its course, and nobody waits.
    Rest,
    /// The net is dead, or at least has no way out of where it is.
    Halt,
    /// The transition never fires again.
    Starved(TransitionId),
    Pump(&'a Arc<Trace>),
    Condition(&'a Condition),
    /// A place holds two tokens.
    Crowded,
    /// A case has ended, and other tokens are left.
    Leftovers,
}

/// The nodes to point out, each with a few words.
pub(super) type Notes = BTreeMap<Node, String>;

impl Ending<'_> {
    pub(super) fn notes(self, net: &Net, end: &Replay) -> Notes {
        let held = |place| (Node::Place(place), format!("has {}", end.tokens(place)));
        match self {
            Self::Finding(witness) => competing(net, witness.place(), witness.step(), end),
            Self::Contest(kind) => finding_in(net, kind, end)
                .map_or_else(Notes::new, |(place, step)| competing(net, place, &step, end)),
            Self::Rest => Notes::new(),
            Self::Halt => stuck(net, end),
            Self::Starved(transition) => {
                let mut notes = stuck(net, end);
                notes.insert(transition.into(), "never again".into());
                notes
            }
            Self::Pump(pump) => {
                let gains = Summary::of(net, pump).as_ref().map(gains).unwrap_or_default();
                gains.into_iter().map(|(p, gain)| (p.into(), format!("+{gain} a round"))).collect()
            }
            Self::Condition(condition) => {
                let grounds = Grounds::of(condition, net, end);
                let mut notes = if grounds.asks_if_dead { stuck(net, end) } else { Notes::new() };
                notes.extend(grounds.nodes.into_iter().map(|node| match node {
                    Node::Place(place) => held(place),
                    Node::Transition(t) if net.enables(end, t) => (node, "enabled".into()),
                    Node::Transition(_) => (node, "not enabled".into()),
                }));
                // Of a long sum, the places with tokens are the news.
                let is_empty = |node: &Node| matches!(*node, Node::Place(p) if end.tokens(p) == 0);
                if !grounds.asks_if_dead && notes.len() > 4 && !notes.keys().all(is_empty) {
                    notes.retain(|node, _| !is_empty(node));
                }
                notes
            }
            Self::Crowded => net.own_places().filter(|&p| end.tokens(p) > 1).map(held).collect(),
            Self::Leftovers => {
                let note = |place| match net.consumers(place) {
                    [] => held(place),
                    _ => (place.into(), "left over".into()),
                };
                marked(net, end).into_iter().map(note).collect()
            }
        }
    }
}

fn competing(net: &Net, place: PlaceId, step: &Step, end: &Replay) -> Notes {
    let need = |&(transition, times): &(TransitionId, u64)| {
        let weight = net.takes(transition, place);
        let need = if times == 1 { weight.to_string() } else { format!("{times} × {weight}") };
        (transition.into(), format!("needs {need}"))
    };
    let supply = (place.into(), format!("has {} of {}", end.tokens(place), step.needs(net, place)));
    step.members().iter().map(need).chain([supply]).collect()
}

/// Who waits for what, if nothing can fire.
fn stuck(net: &Net, end: &Replay) -> Notes {
    if net.transitions().any(|transition| net.enables(end, transition)) {
        return Notes::new();
    }
    let (mut notes, mut lacking) = (Notes::new(), BTreeMap::<PlaceId, Tokens>::new());
    for wait in waits(net, end) {
        notes.insert(wait.transition.into(), "waits".into());
        for (place, lack) in wait.lacks {
            lacking.entry(place).and_modify(|least| *least = lack.min(*least)).or_insert(lack);
        }
    }
    notes.extend(lacking.into_iter().map(|(place, lack)| (place.into(), format!("lacks {lack}"))));
    notes
}
