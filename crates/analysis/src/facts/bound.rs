use std::sync::Arc;

use pnet_net::{Net, PlaceId, TokenCounts, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::Invariant;
use crate::net::Need;

/// Places that always hold a token between them, and the weight that the argument gives them.
pub(crate) type Trap = (Vec<PlaceId>, u64);

/// A weighted sum of places with an upper bound.
///
/// No firing raises the sum together with the traps, and each trap keeps at least one token of it.
pub(crate) struct Bound {
    invariant: Arc<Invariant>,
    traps: Vec<Trap>,
}

impl Bound {
    /// The bound that these weights give, if the argument holds.
    pub(crate) fn check(
        net: &Net,
        mut weights: Vec<(PlaceId, u64)>,
        traps: Vec<Trap>,
    ) -> Option<Self> {
        weights.retain(|entry| entry.1 > 0);
        weights.sort_unstable();
        let has_repeats = weights.windows(2).any(|pair| pair[0].0 == pair[1].0);
        if has_repeats || !traps.iter().all(|trap| Self::is_marked_trap(net, &trap.0)) {
            return None;
        }
        let in_traps =
            traps.iter().flat_map(|(places, weight)| places.iter().map(|&p| (p, *weight)));
        let mut bound = 0_u128;
        let mut effects: FxHashMap<TransitionId, i128> = FxHashMap::default();
        for (place, weight) in weights.iter().copied().chain(in_traps) {
            bound =
                bound.checked_add(u128::from(weight) * u128::from(net.initial().tokens(place)))?;
            for (arcs, sign) in [(net.producers(place), 1), (net.consumers(place), -1)] {
                for &(transition, tokens) in arcs {
                    let change = i128::from(weight).checked_mul(sign * i128::from(tokens))?;
                    let effect = effects.entry(transition).or_default();
                    *effect = effect.checked_add(change)?;
                }
            }
        }
        let bound = traps.iter().try_fold(bound, |bound, trap| bound.checked_sub(trap.1.into()))?;
        let constant = traps.is_empty() && effects.values().all(|&effect| effect == 0);
        let invariant = Arc::new(Invariant { weights, bound, constant });
        effects.values().all(|&effect| effect <= 0).then_some(Self { invariant, traps })
    }

    /// The same argument in another net. Places that have gone are left out.
    pub(crate) fn recheck(
        &self,
        net: &Net,
        rename: impl Fn(PlaceId) -> Option<PlaceId>,
    ) -> Option<Self> {
        let weights =
            self.invariant.weights.iter().filter_map(|&(p, weight)| Some((rename(p)?, weight)));
        let trap =
            |(places, weight): &Trap| (places.iter().filter_map(|&p| rename(p)).collect(), *weight);
        Self::check(net, weights.collect(), self.traps.iter().map(trap).collect())
    }

    pub(crate) fn invariant(&self) -> &Arc<Invariant> {
        &self.invariant
    }

    pub(crate) fn size(&self) -> usize {
        self.invariant.weights.len() + self.traps.iter().map(|trap| trap.0.len()).sum::<usize>()
    }

    pub(crate) fn refutes(&self, demand: &[Need]) -> bool {
        let weights = &self.invariant.weights;
        let weigh = |&(place, tokens): &Need| {
            let at = weights.binary_search_by_key(&place, |entry| entry.0);
            at.map_or(0, |at| u128::from(weights[at].1) * u128::from(tokens))
        };
        demand.iter().map(weigh).fold(0, u128::saturating_add) > self.invariant.bound
    }

    pub(crate) fn is_marked_trap(net: &Net, places: &[PlaceId]) -> bool {
        let members: FxHashSet<_> = places.iter().collect();
        let gives_back =
            |&(t, _): &(TransitionId, _)| net.post(t).iter().any(|arc| members.contains(&arc.0));
        places.iter().any(|&place| net.initial().tokens(place) > 0)
            && places.iter().all(|&place| net.consumers(place).iter().all(gives_back))
    }
}
