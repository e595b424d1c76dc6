use std::sync::Arc;

use pnet_net::{Net, PlaceId, Tokens, TransitionId};
use smallvec::SmallVec;

type Changes = SmallVec<[(PlaceId, Tokens); 2]>;

/// A net with the tables that several methods need.
pub(crate) struct Shape {
    pub(crate) net: Arc<Net>,
    gains: Vec<Changes>,
    losses: Vec<Changes>,
    fillers: Vec<Vec<(TransitionId, Tokens)>>,
    consumer_arcs: Vec<usize>,
    size: usize,
}

impl Shape {
    pub(crate) fn new(net: Arc<Net>) -> Self {
        let excess = |arcs: &[(PlaceId, Tokens)], other: &dyn Fn(PlaceId) -> Tokens| -> Changes {
            let differences = arcs.iter().map(|&(p, weight)| (p, weight.saturating_sub(other(p))));
            differences.filter(|change| change.1 > 0).collect()
        };
        let gains: Vec<_> =
            net.transitions().map(|t| excess(net.post(t), &|p| net.takes(t, p))).collect();
        let losses = net.transitions().map(|t| excess(net.pre(t), &|p| net.gives(t, p))).collect();
        let mut fillers = vec![Vec::new(); net.place_count()];
        for (t, gains) in net.transitions().zip(&gains) {
            gains.iter().for_each(|&(place, gain)| fillers[place.index()].push((t, gain)));
        }
        let size = net.place_count() + net.transition_count() + net.arc_count();
        let arcs = |place| net.consumers(place).iter().map(|arc| net.pre(arc.0).len()).sum();
        let consumer_arcs = net.places().map(arcs).collect();
        Self { net, gains, losses, fillers, consumer_arcs, size }
    }

    /// How many input arcs a place's consumers have between them.
    pub(crate) fn consumer_arcs(&self, place: PlaceId) -> usize {
        self.consumer_arcs[place.index()]
    }

    /// Whether twenty enabled transitions change places apart, which makes a million markings.
    pub(crate) fn is_plainly_large(&self) -> bool {
        let (net, mut is_touched) = (&self.net, vec![false; self.net.place_count()]);
        let mut is_apart = |transition| {
            let places =
                || net.pre(transition).iter().chain(net.post(transition)).map(|arc| arc.0.index());
            let is_apart = places().all(|place| !is_touched[place]);
            places().for_each(|place| is_touched[place] |= is_apart);
            is_apart
        };
        let changing = net
            .transitions()
            .filter(|&t| net.enables(self.initial(), t) && self.effect(t).next().is_some());
        changing.filter(|&transition| is_apart(transition)).nth(19).is_some()
    }

    /// The number of nodes and arcs.
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The places that hold more after a firing, and by how much.
    #[inline]
    pub(crate) fn gains(&self, transition: TransitionId) -> &[(PlaceId, Tokens)] {
        &self.gains[transition.index()]
    }

    /// The places that hold less after a firing, and by how much.
    #[inline]
    pub(crate) fn losses(&self, transition: TransitionId) -> &[(PlaceId, Tokens)] {
        &self.losses[transition.index()]
    }

    /// A transition's column of the incidence matrix.
    pub(crate) fn effect(&self, t: TransitionId) -> impl Iterator<Item = (PlaceId, i128)> + '_ {
        let gains = self.gains(t).iter().map(|&(place, gain)| (place, i128::from(gain)));
        gains.chain(self.losses(t).iter().map(|&(place, loss)| (place, -i128::from(loss))))
    }

    /// The transitions after which a place holds more, and by how much.
    #[inline]
    pub(crate) fn fillers(&self, place: PlaceId) -> &[(TransitionId, Tokens)] {
        &self.fillers[place.index()]
    }

    pub(crate) fn initial(&self) -> &[Tokens] {
        self.net.initial().as_slice()
    }
}
