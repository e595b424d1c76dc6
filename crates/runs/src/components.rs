//! The parts of a net that cannot affect one another. A run of the net is one run of each.

use pnet_net::{Net, NetBuilder, PlaceId, TransitionId};

use crate::Sequence;

/// A net of its own, without the places that nothing takes from.
pub(crate) struct Component {
    pub(crate) net: Net,
    /// What its nodes are in the whole net. Both are sorted.
    pub(crate) places: Vec<PlaceId>,
    pub(crate) transitions: Vec<TransitionId>,
}

impl Component {
    pub(crate) fn all(net: &Net) -> Vec<Self> {
        let mut search = Search::new(net);
        net.transitions().filter_map(|t| search.component_of(t)).collect()
    }

    pub(crate) fn around(net: &Net, transition: TransitionId) -> Option<Self> {
        Search::new(net).component_of(transition)
    }

    pub(crate) fn local(&self, transition: TransitionId) -> Option<TransitionId> {
        self.transitions.binary_search(&transition).ok().map(TransitionId::new)
    }

    /// The component's own firings, by its own numbers.
    pub(crate) fn project(&self, sequence: &[TransitionId]) -> Sequence {
        sequence.iter().filter_map(|&transition| self.local(transition)).collect()
    }

    pub(crate) fn lift(&self, sequence: &[TransitionId]) -> Sequence {
        sequence.iter().map(|local| self.transitions[local.index()]).collect()
    }
}

struct Search<'a> {
    net: &'a Net,
    has_place: Vec<bool>,
    has_transition: Vec<bool>,
}

impl<'a> Search<'a> {
    fn new(net: &'a Net) -> Self {
        Self {
            net,
            has_place: vec![false; net.place_count()],
            has_transition: vec![false; net.transition_count()],
        }
    }

    /// None if it was found before.
    fn component_of(&mut self, seed: TransitionId) -> Option<Component> {
        let net = self.net;
        let (mut places, mut transitions, mut pending) = (Vec::new(), Vec::new(), vec![seed]);
        while let Some(transition) = pending.pop() {
            if std::mem::replace(&mut self.has_transition[transition.index()], true) {
                continue;
            }
            transitions.push(transition);
            for &(place, _) in net.pre(transition).iter().chain(net.post(transition)) {
                if !net.consumers(place).is_empty()
                    && !std::mem::replace(&mut self.has_place[place.index()], true)
                {
                    places.push(place);
                    pending.extend(
                        net.consumers(place).iter().chain(net.producers(place)).map(|arc| arc.0),
                    );
                }
            }
        }
        places.sort_unstable();
        transitions.sort_unstable();
        (!transitions.is_empty()).then(|| Component {
            net: subnet(net, &places, &transitions),
            places,
            transitions,
        })
    }
}

fn subnet(net: &Net, places: &[PlaceId], transitions: &[TransitionId]) -> Net {
    let mut builder = NetBuilder::new();
    for &place in places {
        builder.place("", net.initial().as_slice()[place.index()]);
    }
    let local = |&(place, weight): &(PlaceId, u64)| {
        Some((PlaceId::new(places.binary_search(&place).ok()?), weight))
    };
    for &whole in transitions {
        let t = builder.transition("");
        let taken = net
            .pre(whole)
            .iter()
            .filter_map(local)
            .try_for_each(|arc| builder.consume(arc.0, t, arc.1));
        let given = net
            .post(whole)
            .iter()
            .filter_map(local)
            .try_for_each(|arc| builder.produce(t, arc.0, arc.1));
        taken.and(given).expect("each arc is added once, so no weight overflows");
    }
    builder.build()
}
