//! The part of a net that bears on some transitions: their preplaces, all transitions that change
//! those, and so on. It has the same markings on its places as the whole, by the same traces less
//! the other firings, so it keeps enabled steps too.

use std::sync::Arc;

use pnet_net::{NetBuilder, PlaceId, Trace, TransitionId};

use crate::answer::{Argument, Invariant, Proof, Reason};
use crate::net::{FlatNet, Renaming};

pub(crate) struct Cone {
    pub(crate) names: Renaming,
    places: Vec<PlaceId>,
    transitions: Vec<TransitionId>,
}

impl Cone {
    pub(crate) fn new(flat: &FlatNet, mut pending: Vec<TransitionId>) -> Self {
        let net = &flat.net;
        let (mut has_place, mut has) =
            (vec![false; net.place_count()], vec![false; net.transition_count()]);
        while let Some(transition) = pending.pop() {
            if !std::mem::replace(&mut has[transition.index()], true) {
                for &(place, _) in net.pre(transition) {
                    if !std::mem::replace(&mut has_place[place.index()], true) {
                        pending.extend(
                            flat.fillers(place).iter().chain(flat.drainers(place)).map(|arc| arc.0),
                        );
                    }
                }
            }
        }
        let places: Vec<_> = net.places().filter(|p| has_place[p.index()]).collect();
        let transitions: Vec<_> = net.transitions().filter(|t| has[t.index()]).collect();
        let mut names =
            Renaming { places: vec![None; has_place.len()], transitions: vec![None; has.len()] };
        places
            .iter()
            .enumerate()
            .for_each(|(at, p)| names.places[p.index()] = Some(PlaceId::new(at)));
        for (at, transition) in transitions.iter().enumerate() {
            names.transitions[transition.index()] = Some(TransitionId::new(at));
        }
        Self { names, places, transitions }
    }

    pub(crate) fn is_all_of(&self, flat: &FlatNet) -> bool {
        (self.places.len(), self.transitions.len())
            == (flat.net.place_count(), flat.net.transition_count())
    }

    pub(crate) fn flat(&self, whole: &FlatNet) -> Arc<FlatNet> {
        let mut builder = NetBuilder::new();
        self.places.iter().for_each(|place| _ = builder.place("", whole.initial()[place.index()]));
        for &t in &self.transitions {
            super::add_transition(
                &mut builder,
                whole.net.pre(t),
                whole.net.post(t),
                &self.names.places,
            );
        }
        Arc::new(FlatNet::new(Arc::new(builder.build())))
    }

    pub(crate) fn lift(&self, trace: &Trace) -> Trace {
        super::substitute(trace, &|lifted, t, times| {
            lifted.push(self.transitions[t.index()], times)
        })
    }

    /// The same reason, about the whole net.
    pub(crate) fn lift_reason(&self, reason: &Reason) -> Reason {
        let rename = |needs: &[(PlaceId, u64)]| {
            needs.iter().map(|&(p, n)| (self.places[p.index()], n)).collect()
        };
        reason.map(|proof| match proof {
            Proof::Invariant(sum) => {
                Proof::Invariant(Invariant { weights: rename(&sum.weights), ..**sum }.into())
            }
            Proof::Exclusion(needs) => Proof::Exclusion(rename(needs)),
            Proof::EnoughTokens(place) => Proof::EnoughTokens(self.places[place.index()]),
            _ => Proof::Argument(Argument::RelevantPart),
        })
    }
}
