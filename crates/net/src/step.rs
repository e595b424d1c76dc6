use crate::{Net, PlaceId, Tokens, TransitionId};

/// A multiset of transitions that fire, or would fire, at once.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(Vec<(TransitionId, u64)>);

impl Step {
    /// The step `{t, u}`. The two may be the same.
    pub fn pair(t: TransitionId, u: TransitionId) -> Self {
        [(t, 1), (u, 1)].into_iter().collect()
    }

    /// A step that takes more than `held` from a place, and fits when any one firing is dropped.
    ///
    /// Each candidate is a transition, what it takes from the place, and its most firings.
    pub fn overdrawing(
        held: Tokens,
        candidates: impl IntoIterator<Item = (TransitionId, Tokens, u64)>,
    ) -> Option<Self> {
        let mut candidates: Vec<_> =
            candidates.into_iter().filter(|&(_, weight, most)| weight > 0 && most > 0).collect();
        // Heaviest first: the firing that overdraws is then the lightest, which makes the step minimal.
        candidates.sort_by_key(|&(_, weight, _)| std::cmp::Reverse(weight));
        let (mut left, mut members) = (held, Vec::new());
        for (transition, weight, most) in candidates {
            if most > left / weight {
                members.push((transition, left / weight + 1));
                return Some(members.into_iter().collect());
            }
            members.push((transition, most));
            left -= most * weight;
        }
        None
    }

    /// The transitions in the order of declaration, each with its number of firings.
    pub fn members(&self) -> &[(TransitionId, u64)] {
        &self.0
    }

    /// How often `transition` fires.
    pub fn times(&self, transition: TransitionId) -> u64 {
        self.0.binary_search_by_key(&transition, |member| member.0).map_or(0, |at| self.0[at].1)
    }

    /// The number of firings.
    pub fn size(&self) -> u128 {
        self.0.iter().map(|member| u128::from(member.1)).sum()
    }

    /// The tokens that the step takes from `place`, or `u128::MAX` if they are more.
    pub fn needs(&self, net: &Net, place: PlaceId) -> u128 {
        self.0.iter().fold(0, |sum: u128, &(transition, times)| {
            sum.saturating_add(u128::from(times) * u128::from(net.takes(transition, place)))
        })
    }
}

/// Adds up the firings of a transition that comes more than once.
impl FromIterator<(TransitionId, u64)> for Step {
    fn from_iter<I: IntoIterator<Item = (TransitionId, u64)>>(members: I) -> Self {
        let mut members: Vec<_> = members.into_iter().filter(|member| member.1 > 0).collect();
        members.sort_unstable();
        members.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 = kept.1.saturating_add(later.1);
            }
            same
        });
        Self(members)
    }
}
