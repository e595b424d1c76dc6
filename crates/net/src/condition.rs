//! Conditions on one marking.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Net, PlaceId, TokenCounts, Tokens, TransitionId};

/// Something that one marking meets or does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// A weighted sum of places, compared with a number. A place may come more than once.
    Compare(Vec<(PlaceId, i64)>, Comparison, i128),
    /// The transition is enabled.
    Enabled(TransitionId),
    /// No transition is enabled.
    Dead,
    /// The opposite.
    Not(Box<Condition>),
    /// Each of these. With none, it always holds.
    All(Vec<Condition>),
    /// At least one of these. With none, it never holds.
    Any(Vec<Condition>),
    /// A large condition, which its clones have in common. It means just what it holds.
    #[doc(hidden)]
    Shared(Arc<Condition>),
}

/// A condition of more parts and terms than this is worth sharing.
const LARGEST_COPIED: usize = 1024;

/// How a sum must stand to a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Comparison {
    /// Whether it holds of a left side that stands in this order to the right.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    /// The operator, as the language spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }
}

impl Condition {
    /// The condition that every marking meets, or that none does.
    pub fn constant(holds: bool) -> Self {
        if holds { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    /// The same condition, in a form that is cheap to clone. A small one stays as it is.
    #[doc(hidden)]
    #[must_use]
    pub fn shared(self) -> Self {
        match self {
            Self::Shared(_) => self,
            _ if self.fits(&mut { LARGEST_COPIED }) => self,
            _ => Self::Shared(Arc::new(self)),
        }
    }

    /// The condition to match on. A very large one that was read from a text may be wrapped, so
    /// that it is cheap to clone, and so may its parts; this gives what the wrapping holds.
    pub fn unshared(&self) -> &Self {
        if let Self::Shared(inner) = self { inner.unshared() } else { self }
    }

    /// Takes its parts and terms from `room`, or says that they are too many.
    fn fits(&self, room: &mut usize) -> bool {
        let own = if let Self::Compare(terms, ..) = self { 1 + terms.len() } else { 1 };
        let Some(left) = room.checked_sub(own) else { return false };
        *room = left;
        match self {
            Self::Not(inner) => inner.fits(room),
            Self::All(parts) | Self::Any(parts) => parts.iter().all(|part| part.fits(room)),
            Self::Shared(_) => false,
            Self::Compare(..) | Self::Enabled(_) | Self::Dead => true,
        }
    }

    /// The marking that has these tokens, and none on any other place.
    pub fn exactly(net: &Net, marked: &[(PlaceId, Tokens)]) -> Self {
        let mut tokens = vec![0_i128; net.place_count()];
        marked.iter().for_each(|&(place, count)| tokens[place.index()] += i128::from(count));
        let (held, empty): (Vec<_>, Vec<_>) = net.places().partition(|p| tokens[p.index()] > 0);
        let equal = |places: &[PlaceId], value| {
            Self::Compare(places.iter().map(|&p| (p, 1)).collect(), Comparison::Equal, value)
        };
        let held = held.into_iter().map(|place| equal(&[place], tokens[place.index()]));
        Self::All(held.chain((!empty.is_empty()).then(|| equal(&empty, 0))).collect())
    }

    /// The marked places of the one marking that meets it, if it plainly fixes every place, as
    /// those from [`exactly`](Self::exactly) do.
    pub fn as_exact_marking(&self, net: &Net) -> Option<Vec<(PlaceId, Tokens)>> {
        let (mut fixed, mut pending) = (vec![None; net.place_count()], vec![self]);
        while let Some(part) = pending.pop() {
            match part.unshared() {
                Self::All(parts) => pending.extend(parts),
                Self::Compare(terms, Comparison::Equal, value)
                    if matches!(terms[..], [(_, 1)])
                        || *value == 0 && terms.iter().all(|term| term.1 > 0) =>
                {
                    let tokens = Tokens::try_from(*value).ok()?;
                    for (place, _) in terms {
                        if *fixed[place.index()].get_or_insert(tokens) != tokens {
                            return None;
                        }
                    }
                }
                _ => return None,
            }
        }
        let tokens = fixed.into_iter().collect::<Option<Vec<_>>>()?;
        Some(net.places().zip(tokens).filter(|entry| entry.1 > 0).collect())
    }

    /// Whether a marking meets it. The arithmetic is exact.
    pub fn is_met_by(&self, net: &Net, marking: &(impl TokenCounts + ?Sized)) -> bool {
        self.unshared().test(net, marking, &mut FxHashMap::default())
    }

    /// A shared part is tested once, however often it stands.
    fn test(
        &self,
        net: &Net,
        marking: &(impl TokenCounts + ?Sized),
        known: &mut FxHashMap<*const Self, bool>,
    ) -> bool {
        match self {
            Self::Compare(terms, comparison, value) => {
                comparison.accepts(compare_sum(terms, marking, *value))
            }
            Self::Enabled(transition) => net.enables(marking, *transition),
            Self::Dead => net.transitions().all(|transition| !net.enables(marking, transition)),
            Self::Not(inner) => !inner.test(net, marking, known),
            Self::All(parts) => parts.iter().all(|part| part.test(net, marking, known)),
            Self::Any(parts) => parts.iter().any(|part| part.test(net, marking, known)),
            Self::Shared(inner) => known.get(&Arc::as_ptr(inner)).copied().unwrap_or_else(|| {
                let is_met = inner.test(net, marking, known);
                known.insert(Arc::as_ptr(inner), is_met);
                is_met
            }),
        }
    }
}

/// Adds the high and low halves of the products apart, as their sum may not fit 128 bits.
fn compare_sum(
    terms: &[(PlaceId, i64)],
    marking: &(impl TokenCounts + ?Sized),
    value: i128,
) -> Ordering {
    let halves = |number: i128| (number >> 64, number & i128::from(u64::MAX));
    let (high, low) = terms.iter().fold((0, 0), |(high, low), &(place, weight)| {
        let product = halves(i128::from(weight) * i128::from(marking.tokens(place)));
        (high + product.0, low + product.1)
    });
    let (carry, low) = halves(low);
    (high + carry, low).cmp(&halves(value))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NetBuilder;

    fn places(tokens: &[Tokens]) -> (Net, Vec<PlaceId>) {
        let mut builder = NetBuilder::new();
        let places = tokens.iter().map(|&count| builder.place("", count)).collect();
        (builder.build(), places)
    }

    #[test]
    fn sums_past_128_bits_are_compared_exactly() {
        let (net, p) = places(&[Tokens::MAX, Tokens::MAX, 1]);
        let holds = |terms: &[(PlaceId, i64)], comparison, value| {
            Condition::Compare(terms.to_vec(), comparison, value).is_met_by(&net, net.initial())
        };
        let (up, down) = ((p[0], i64::MAX), (p[1], -i64::MAX));
        assert!(holds(&[up, up, up], Comparison::Greater, i128::MAX));
        assert!(holds(&[down, down, down], Comparison::Less, i128::MIN));
        assert!(holds(&[up, up, up, down, down, down, (p[2], -3)], Comparison::Equal, -3));
    }

    #[test]
    fn only_a_large_condition_is_shared_and_it_means_the_same() {
        let (net, p) = places(&[0; LARGEST_COPIED + 1]);
        let small = Condition::Compare(vec![(p[1], 1)], Comparison::Equal, 1);
        assert_eq!(small.clone().shared(), small);
        let large = Condition::exactly(&net, &[(p[1], 2)]);
        let shared = large.clone().shared();
        assert!(std::ptr::eq(shared.unshared(), shared.clone().unshared()));
        assert_eq!(shared.unshared(), &large);
        assert_eq!(shared.as_exact_marking(&net), Some(vec![(p[1], 2)]));
        assert!(!shared.is_met_by(&net, net.initial()));
    }

    #[test]
    fn only_a_condition_that_fixes_every_place_is_a_marking() {
        let (net, p) = places(&[0, 0, 0]);
        let exact = Condition::exactly(&net, &[(p[1], 2)]);
        assert_eq!(exact.as_exact_marking(&net), Some(vec![(p[1], 2)]));
        assert!(exact.is_met_by(&net, &[0, 2, 0][..]) && !exact.is_met_by(&net, &[1, 2, 0][..]));
        let part = Condition::Compare(vec![(p[1], 1)], Comparison::Equal, 1);
        assert_eq!(part.as_exact_marking(&net), None);
        assert_eq!(Condition::All(vec![exact, part]).as_exact_marking(&net), None);
    }
}
