//! The two findings, as tests on one marking.

use crate::{Net, PlaceId, Step, TokenCounts, Tokens, TransitionId};

/// The two questions that are asked of each place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FindingKind {
    /// Two firings that share a preplace are enabled as one step.
    Violation,
    /// Firings that are enabled on their own need more from a place than it holds.
    Conflict,
}

impl FindingKind {
    /// Both kinds, in the order of reports.
    pub const ALL: [Self; 2] = [Self::Violation, Self::Conflict];
}

impl Net {
    /// Whether a transition can fire.
    #[inline]
    pub fn enables(&self, marking: &(impl TokenCounts + ?Sized), transition: TransitionId) -> bool {
        self.pre(transition).iter().all(|&(place, weight)| marking.tokens(place) >= weight)
    }

    /// Whether the step `{t, u}` is enabled. The two may be the same.
    #[inline]
    pub fn enables_pair(
        &self,
        marking: &(impl TokenCounts + ?Sized),
        t: TransitionId,
        u: TransitionId,
    ) -> bool {
        let fits = |&(place, weight): &(PlaceId, Tokens)| {
            marking
                .tokens(place)
                .checked_sub(weight)
                .is_some_and(|left| left >= self.takes(u, place))
        };
        self.pre(t).iter().all(fits) && self.enables(marking, u)
    }

    /// How many firings of a transition are enabled at once: `u64::MAX` if it takes nothing.
    #[inline]
    pub fn degree(&self, marking: &(impl TokenCounts + ?Sized), transition: TransitionId) -> u64 {
        let mut degree = u64::MAX;
        for &(place, weight) in self.pre(transition) {
            let held = marking.tokens(place);
            if held < weight {
                return 0;
            }
            degree = degree.min(if weight == 1 { held } else { held / weight });
        }
        degree
    }

    /// A conflict at `place` from `consumers`, a part of [`Net::consumers`] of that place.
    ///
    /// The step overdraws the place, and fits when any one firing is dropped.
    pub fn conflict_among(
        &self,
        place: PlaceId,
        consumers: &[(TransitionId, Tokens)],
        marking: &(impl TokenCounts + ?Sized),
    ) -> Option<Step> {
        let held = marking.tokens(place);
        // Each term is at most `held`, so the sums below cannot overflow.
        let demand =
            |&(t, weight): &(TransitionId, Tokens)| u128::from(self.degree(marking, t) * weight);
        if consumers.iter().map(demand).sum::<u128>() <= u128::from(held) {
            return None;
        }
        Step::overdrawing(
            held,
            consumers.iter().map(|&(t, weight)| (t, weight, self.degree(marking, t))),
        )
    }
}
