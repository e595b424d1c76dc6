//! The textbook's classes of nets, which their arcs alone decide.

use std::cmp::Reverse;

use crate::Net;

/// A class of nets. All but [`Workflow`](Self::Workflow) hold only ordinary nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NetClass {
    /// Every arc has weight 1.
    Ordinary,
    /// Every transition takes from one place, and gives to one.
    StateMachine,
    /// Every place has one producer and one consumer.
    MarkedGraph,
    /// Transitions that share a preplace have no other.
    FreeChoice,
    /// Places that share a consumer have the same consumers.
    ExtendedFreeChoice,
    /// Of two places that share a consumer, one has all the consumers of the other.
    AsymmetricChoice,
    /// See [`Net::workflow`].
    Workflow,
}

impl NetClass {
    /// All of them, in the order of reports.
    pub const ALL: &[Self] = &[
        Self::Ordinary,
        Self::StateMachine,
        Self::MarkedGraph,
        Self::FreeChoice,
        Self::ExtendedFreeChoice,
        Self::AsymmetricChoice,
        Self::Workflow,
    ];

    /// Its name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Ordinary => "ordinary",
            Self::StateMachine => "state machine",
            Self::MarkedGraph => "marked graph",
            Self::FreeChoice => "free-choice",
            Self::ExtendedFreeChoice => "extended free-choice",
            Self::AsymmetricChoice => "asymmetric choice",
            Self::Workflow => "workflow",
        }
    }

    /// Whether the net is of this class.
    pub fn contains(self, net: &Net) -> bool {
        if let Some(own) = net.without_rooms() {
            return self.contains(&own);
        }
        let (mut places, mut transitions) = (net.places(), net.transitions());
        let mut arcs = net.transitions().flat_map(|t| net.pre(t).iter().chain(net.post(t)));
        match self {
            Self::Workflow => net.workflow().is_ok(),
            _ if arcs.any(|arc| arc.1 != 1) => false,
            Self::Ordinary => true,
            Self::StateMachine => {
                transitions.all(|t| net.pre(t).len() == 1 && net.post(t).len() == 1)
            }
            Self::MarkedGraph => {
                places.all(|p| net.producers(p).len() == 1 && net.consumers(p).len() == 1)
            }
            Self::FreeChoice => places.map(|place| net.consumers(place)).all(|consumers| {
                consumers.len() < 2 || consumers.iter().all(|arc| net.pre(arc.0).len() == 1)
            }),
            Self::ExtendedFreeChoice => consumers_nest(net, |outer, inner| outer == inner),
            Self::AsymmetricChoice => consumers_nest(net, |_, _| true),
        }
    }
}

/// Whether the places' sets of consumers are disjoint or lie one within the other, with sizes that
/// `may_nest` accepts. From the largest set down, each must lie in just one earlier set, or in none.
fn consumers_nest(net: &Net, may_nest: fn(usize, usize) -> bool) -> bool {
    let mut places: Vec<_> = net.places().collect();
    places.sort_by_key(|&place| Reverse(net.consumers(place).len()));
    let mut innermost = vec![None; net.transition_count()];
    places.into_iter().all(|place| {
        let consumers = net.consumers(place);
        let outer = consumers.first().and_then(|arc| innermost[arc.0.index()]);
        outer.is_none_or(|outer| may_nest(net.consumers(outer).len(), consumers.len()))
            && consumers.iter().all(|arc| innermost[arc.0.index()].replace(place) == outer)
    })
}
