//! Workflow nets: one source, one sink, and every node on a path between them.

use crate::{Net, PlaceId, TokenCounts, Tokens, TransitionId};

/// The two ends of a workflow net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Workflow {
    /// The one place without producers.
    pub source: PlaceId,
    /// The one place without consumers.
    pub sink: PlaceId,
}

/// Why a net is no workflow net.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WorkflowFault {
    /// These places have no producer: none, or several.
    Sources(Vec<PlaceId>),
    /// These places have no consumer: none, or several.
    Sinks(Vec<PlaceId>),
    /// This place is both the source and the sink, which must differ.
    SourceIsSink(PlaceId),
    /// These nodes lie on no path from the source to the sink.
    OffPath(Vec<PlaceId>, Vec<TransitionId>),
    /// The net starts with tokens, and they are not just one on this source.
    Marking(PlaceId),
}

impl Net {
    /// The ends of the net, if it has the shape of a workflow net and starts with one token on its
    /// source, or with none at all.
    pub fn workflow(&self) -> Result<Workflow, WorkflowFault> {
        if let Some(own) = self.without_rooms() {
            return own.workflow();
        }
        let sources: Vec<_> = self.places().filter(|&p| self.producers(p).is_empty()).collect();
        let sinks: Vec<_> = self.places().filter(|&p| self.consumers(p).is_empty()).collect();
        let [source] = sources[..] else { return Err(WorkflowFault::Sources(sources)) };
        let [sink] = sinks[..] else { return Err(WorkflowFault::Sinks(sinks)) };
        if source == sink {
            return Err(WorkflowFault::SourceIsSink(source));
        }
        let after = self.spread(source, Self::consumers, Self::post);
        let before = self.spread(sink, Self::producers, Self::pre);
        let places: Vec<_> =
            self.places().filter(|p| !(after.0[p.index()] && before.0[p.index()])).collect();
        let transitions: Vec<_> =
            self.transitions().filter(|t| !(after.1[t.index()] && before.1[t.index()])).collect();
        if !places.is_empty() || !transitions.is_empty() {
            return Err(WorkflowFault::OffPath(places, transitions));
        }
        match (self.initial().total(), self.initial().tokens(source)) {
            (0, _) | (1, 1) => Ok(Workflow { source, sink }),
            _ => Err(WorkflowFault::Marking(source)),
        }
    }

    /// The places and the transitions that paths lead to, in one direction.
    fn spread(
        &self,
        from: PlaceId,
        transitions_of: fn(&Self, PlaceId) -> &[(TransitionId, Tokens)],
        places_of: fn(&Self, TransitionId) -> &[(PlaceId, Tokens)],
    ) -> (Vec<bool>, Vec<bool>) {
        let mut seen = (vec![false; self.place_count()], vec![false; self.transition_count()]);
        let mut pending = vec![from];
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut seen.0[place.index()], true) {
                for &(transition, _) in transitions_of(self, place) {
                    if !std::mem::replace(&mut seen.1[transition.index()], true) {
                        pending.extend(places_of(self, transition).iter().map(|arc| arc.0));
                    }
                }
            }
        }
        seen
    }
}
