use num_integer::Integer;
use pnet_net::{PlaceId, TokenCounts, Tokens};
use smallvec::{SmallVec, smallvec};

use crate::net::{Need, Submarking};

/// A weighted sum of places is at least a number.
///
/// The terms are sorted, not zero and coprime. They are small enough for no sum of a marking to
/// overflow.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    terms: SmallVec<[(PlaceId, i64); 1]>,
    least: i128,
}

impl Linear {
    /// None if the numbers are too large.
    pub(crate) fn new(terms: impl Iterator<Item = (PlaceId, i128)>, least: i128) -> Option<Self> {
        let mut terms: SmallVec<[_; 2]> = terms.collect();
        terms.sort_unstable();
        terms.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
            later.0 == kept.0
        });
        terms.retain(|term| term.1 != 0);
        let divisor = terms.iter().fold(0, |gcd: i128, t| if gcd == 1 { 1 } else { gcd.gcd(&t.1) });
        let divisor = divisor.max(1);
        let total: i128 = terms.iter().map(|term| term.1.abs()).sum();
        (total / divisor < 1 << 62 && least.unsigned_abs() < 1 << 100).then(|| Self {
            terms: terms.iter().map(|&(place, w)| (place, (w / divisor) as i64)).collect(),
            least: Integer::div_ceil(&least, &divisor),
        })
    }

    /// `sign` is 1 or -1.
    pub(crate) fn single(place: PlaceId, sign: i64, least: i128) -> Self {
        Self { terms: smallvec![(place, sign)], least }
    }

    pub(crate) fn terms(&self) -> &[(PlaceId, i64)] {
        &self.terms
    }

    pub(crate) fn least(&self) -> i128 {
        self.least
    }

    pub(crate) fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|&(p, w)| (p, -w)).collect(), least: 1 - self.least }
    }

    /// For new names of all its places, in the same order.
    pub(crate) fn renamed(&self, places: &[Option<PlaceId>]) -> Self {
        let terms =
            self.terms.iter().filter_map(|&(place, weight)| Some((places[place.index()]?, weight)));
        Self { terms: terms.collect(), least: self.least }
    }

    /// By how much the sum exceeds the least. It holds unless this is negative.
    #[inline]
    pub(crate) fn surplus(&self, marking: &(impl TokenCounts + ?Sized)) -> i128 {
        let product = |&(p, weight): &(PlaceId, i64)| weight as i128 * marking.tokens(p) as i128;
        self.terms.iter().map(product).sum::<i128>() - self.least
    }

    /// The same, if it just asks for tokens on one place.
    pub(crate) fn as_need(&self) -> Option<Need> {
        match self.terms[..] {
            [(place, 1)] if self.least > 0 => Some((place, self.least.try_into().ok()?)),
            _ => None,
        }
    }

    /// At most `most` demands, of which every marking that meets it covers one.
    pub(super) fn demands(&self, most: usize) -> Vec<Submarking> {
        let raising: SmallVec<[_; 4]> = self.terms.iter().filter(|term| term.1 > 0).collect();
        let need = |&&(place, weight): &&(PlaceId, i64), share: i128| -> Need {
            let tokens = Integer::div_ceil(&share, &weight.into());
            (place, tokens.try_into().unwrap_or(Tokens::MAX))
        };
        match raising[..] {
            _ if self.least <= 0 || raising.len() > most => vec![Submarking::default()],
            // With two places, each split of a small number is a case.
            [first, second] if self.least < most as i128 => (0..=self.least)
                .map(|share| [need(&first, share), need(&second, self.least - share)])
                .map(Submarking::from_iter)
                .collect(),
            _ => {
                let share = Integer::div_ceil(&self.least, &(raising.len().max(1) as i128));
                raising.iter().map(|term| Submarking::from_iter([need(term, share)])).collect()
            }
        }
    }
}
