use std::ops::Deref;

use pnet_net::{FindingKind, Net, PlaceId, Step, TokenCounts, Tokens, TransitionId};
use smallvec::SmallVec;

/// At least this many tokens on this place.
pub(crate) type Need = (PlaceId, Tokens);

/// The least tokens that a marking must hold: sorted by place, with no zeros.
///
/// Sums saturate. That only weakens a demand, so refuting it refutes the true one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Submarking(SmallVec<[Need; 6]>);

impl Submarking {
    /// What it takes to meet both at once, with separate tokens.
    pub(crate) fn sum(left: &[Need], right: &[Need]) -> Self {
        Self::merge(left.iter().copied(), right, Tokens::saturating_add)
    }

    /// What it takes to meet each.
    pub(crate) fn union(left: &[Need], right: &[Need]) -> Self {
        Self::merge(left.iter().copied(), right, Tokens::max)
    }

    /// What it takes to fire `transition` and then meet `after`.
    pub(crate) fn before(net: &Net, transition: TransitionId, after: &[Need]) -> Self {
        let rest =
            after.iter().map(|&(p, tokens)| (p, tokens.saturating_sub(net.gives(transition, p))));
        Self::merge(rest.filter(|need| need.1 > 0), net.pre(transition), Tokens::saturating_add)
    }

    /// The tokens that enable the step of a violation, or each member of a conflict.
    pub(crate) fn of_step(net: &Net, kind: FindingKind, step: &Step) -> Self {
        step.members().iter().fold(Self::default(), |demand, &(transition, times)| {
            let arcs = net.pre(transition).iter();
            let own: Self = arcs.map(|&(p, weight)| (p, weight.saturating_mul(times))).collect();
            match kind {
                FindingKind::Violation => Self::sum(&demand, &own),
                FindingKind::Conflict => Self::union(&demand, &own),
            }
        })
    }

    fn merge(
        left: impl Iterator<Item = Need>,
        mut right: &[Need],
        both: impl Fn(Tokens, Tokens) -> Tokens,
    ) -> Self {
        let mut needs = SmallVec::new();
        for (place, mut tokens) in left {
            while let Some((&first, rest)) = right.split_first().filter(|split| split.0.0 <= place)
            {
                if first.0 == place {
                    tokens = both(tokens, first.1);
                } else {
                    needs.push(first);
                }
                right = rest;
            }
            needs.push((place, tokens));
        }
        needs.extend_from_slice(right);
        Self(needs)
    }

    pub(crate) fn of(&self, place: PlaceId) -> Tokens {
        self.binary_search_by_key(&place, |need| need.0).map_or(0, |at| self[at].1)
    }

    /// What is still wanted, given these tokens.
    pub(crate) fn minus(&self, given: &Self) -> Self {
        let rest =
            self.iter().map(|&(place, tokens)| (place, tokens.saturating_sub(given.of(place))));
        Self(rest.filter(|need| need.1 > 0).collect())
    }

    pub(crate) fn is_met_by(&self, marking: &(impl TokenCounts + ?Sized)) -> bool {
        self.iter().all(|&(place, tokens)| marking.tokens(place) >= tokens)
    }
}

impl Deref for Submarking {
    type Target = [Need];

    fn deref(&self) -> &[Need] {
        &self.0
    }
}

/// Takes the largest need of each place.
impl FromIterator<Need> for Submarking {
    fn from_iter<I: IntoIterator<Item = Need>>(needs: I) -> Self {
        let mut needs: SmallVec<[Need; 6]> = needs.into_iter().filter(|need| need.1 > 0).collect();
        needs.sort_unstable_by_key(|&(place, tokens)| (place, std::cmp::Reverse(tokens)));
        needs.dedup_by_key(|need| need.0);
        Self(needs)
    }
}
