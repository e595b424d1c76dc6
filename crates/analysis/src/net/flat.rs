use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use pnet_net::{Net, NetBuilder, PlaceId, Segment, Tokens, Trace, TransitionId};
use rustc_hash::FxHashSet;

use super::lists::Lists;

/// A net with its incidence matrix, by rows and by columns, and the rule for firing.
pub(crate) struct FlatNet {
    pub(crate) net: Arc<Net>,
    gains: Lists<PlaceId>,
    losses: Lists<PlaceId>,
    fillers: Lists<TransitionId>,
    drainers: OnceLock<Lists<TransitionId>>,
    consumer_arcs: Vec<usize>,
    size: usize,
    is_large: AtomicBool,
}

/// The arcs of one side that weigh more than those of the other, and by how much. Both are sorted.
fn excess<'a, T: Copy + Ord>(
    arcs: &'a [(T, Tokens)],
    other: &'a [(T, Tokens)],
) -> impl Iterator<Item = (T, Tokens)> {
    let back = |node| other.binary_search_by_key(&node, |arc| arc.0).map_or(0, |at| other[at].1);
    arcs.iter()
        .map(move |&(node, weight)| (node, weight.saturating_sub(back(node))))
        .filter(|arc| arc.1 > 0)
}

impl FlatNet {
    pub(crate) fn new(net: Arc<Net>) -> Self {
        let arcs = |place| net.consumers(place).iter().map(|arc| net.pre(arc.0).len()).sum();
        Self {
            gains: Lists::new(net.transitions().map(|t| excess(net.post(t), net.pre(t)))),
            losses: Lists::new(net.transitions().map(|t| excess(net.pre(t), net.post(t)))),
            fillers: Lists::new(net.places().map(|p| excess(net.producers(p), net.consumers(p)))),
            drainers: OnceLock::new(),
            consumer_arcs: net.places().map(arcs).collect(),
            size: net.place_count() + net.transition_count() + net.arc_count(),
            is_large: false.into(),
            net,
        }
    }

    /// The same net with another initial marking.
    pub(crate) fn starting_at(&self, marking: &[Tokens]) -> Arc<Self> {
        let mut builder = NetBuilder::from(&*self.net);
        self.net.places().for_each(|place| builder.set_tokens(place, marking[place.index()]));
        Arc::new(Self::new(Arc::new(builder.build())))
    }

    /// The transition of each stretch that a trace stores. A part that is shared counts once.
    pub(crate) fn stored(trace: &Trace) -> Vec<TransitionId> {
        let (mut transitions, mut pending, mut seen) =
            (Vec::new(), vec![trace], FxHashSet::default());
        while let Some(part) = pending.pop() {
            for segment in part.segments() {
                match segment {
                    Segment::Fire(transition, _) => transitions.push(transition),
                    Segment::Repeat(body, _) if seen.insert(Arc::as_ptr(body)) => {
                        pending.push(body)
                    }
                    _ => {}
                }
            }
        }
        transitions
    }

    pub(crate) fn arcs(&self, transition: TransitionId) -> usize {
        self.net.pre(transition).len() + self.net.post(transition).len()
    }

    /// How many input arcs a place's consumers have between them.
    pub(crate) fn consumer_arcs(&self, place: PlaceId) -> usize {
        self.consumer_arcs[place.index()]
    }

    /// Records that a search has found too many markings for a small net.
    pub(crate) fn set_large(&self) {
        self.is_large.store(true, Relaxed);
    }

    /// Whether a search has said so, or twenty enabled transitions change places apart, which makes
    /// a million markings.
    pub(crate) fn is_plainly_large(&self) -> bool {
        if self.is_large.load(Relaxed) {
            return true;
        }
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
        self.gains.get(transition.index())
    }

    /// The places that hold less after a firing, and by how much.
    #[inline]
    pub(crate) fn losses(&self, transition: TransitionId) -> &[(PlaceId, Tokens)] {
        self.losses.get(transition.index())
    }

    /// A transition's column of the incidence matrix.
    pub(crate) fn effect(&self, t: TransitionId) -> impl Iterator<Item = (PlaceId, i128)> + '_ {
        let gains = self.gains(t).iter().map(|&(place, gain)| (place, i128::from(gain)));
        gains.chain(self.losses(t).iter().map(|&(place, loss)| (place, -i128::from(loss))))
    }

    /// The transitions after which a place holds more, and by how much.
    #[inline]
    pub(crate) fn fillers(&self, place: PlaceId) -> &[(TransitionId, Tokens)] {
        self.fillers.get(place.index())
    }

    /// The transitions after which a place holds less, and by how much.
    #[inline]
    pub(crate) fn drainers(&self, place: PlaceId) -> &[(TransitionId, Tokens)] {
        let net = &self.net;
        let all = || Lists::new(net.places().map(|p| excess(net.consumers(p), net.producers(p))));
        self.drainers.get_or_init(all).get(place.index())
    }

    /// The transitions that raise a place's term in a weighted sum.
    #[inline]
    pub(crate) fn raisers(&self, (place, weight): (PlaceId, i64)) -> &[(TransitionId, Tokens)] {
        if weight > 0 { self.fillers(place) } else { self.drainers(place) }
    }

    /// How often an enabled transition can fire in a row, unless that has no end.
    pub(crate) fn most_in_a_row(&self, marking: &[Tokens], t: TransitionId) -> Option<u64> {
        let possible = |&(place, loss): &(PlaceId, Tokens)| {
            (marking[place.index()] - self.net.takes(t, place)) / loss + 1
        };
        self.losses(t).iter().map(possible).min()
    }

    /// Fires a transition as often as it can, up to `times`, and says how often that was.
    pub(crate) fn fire(&self, marking: &mut [Tokens], t: TransitionId, mut times: u64) -> u64 {
        if !self.net.enables(&*marking, t) {
            return 0;
        } else if times > 1 {
            times = self.most_in_a_row(marking, t).map_or(times, |most| most.min(times));
        }
        for &(place, gain) in self.gains(t) {
            let room = Tokens::MAX - marking[place.index()];
            times = times.min(if gain == 1 { room } else { room / gain });
        }
        self.losses(t).iter().for_each(|&(place, loss)| marking[place.index()] -= loss * times);
        self.gains(t).iter().for_each(|&(place, gain)| marking[place.index()] += gain * times);
        times
    }

    /// Takes back what [`fire`](Self::fire) did.
    pub(crate) fn unfire(&self, marking: &mut [Tokens], t: TransitionId, times: u64) {
        self.gains(t).iter().for_each(|&(place, gain)| marking[place.index()] -= gain * times);
        self.losses(t).iter().for_each(|&(place, loss)| marking[place.index()] += loss * times);
    }

    /// The marking after firings that are known to be possible.
    pub(crate) fn after(&self, firings: impl Iterator<Item = (TransitionId, u64)>) -> Vec<Tokens> {
        let mut marking = self.initial().to_vec();
        firings.for_each(|(transition, times)| _ = self.fire(&mut marking, transition, times));
        marking
    }

    /// What firings add to a hash of the marking, which is a sum over its tokens.
    pub(crate) fn hash_change(&self, transition: TransitionId, times: u64) -> u64 {
        let term = |(place, effect): (PlaceId, i128)| {
            fastrand::Rng::with_seed(place.index() as u64).u64(..).wrapping_mul(effect as u64)
        };
        self.effect(transition).map(term).fold(0, u64::wrapping_add).wrapping_mul(times)
    }

    pub(crate) fn initial(&self) -> &[Tokens] {
        self.net.initial().as_slice()
    }
}
