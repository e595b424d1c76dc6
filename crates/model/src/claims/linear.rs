//! Weighted sums of places. Each operation gives `None` where a number does not fit.

use pnet_net::{Comparison, Condition, PlaceId};

/// A term stays even if its weight is 0, so whether a formula is linear does not turn on values.
#[derive(Default)]
pub(super) struct Linear {
    terms: Vec<(PlaceId, i128)>,
    constant: i128,
}

impl Linear {
    pub(super) fn number(constant: impl Into<i128>) -> Self {
        Self { terms: Vec::new(), constant: constant.into() }
    }

    pub(super) fn place(place: PlaceId) -> Self {
        Self { terms: vec![(place, 1)], constant: 0 }
    }

    pub(super) fn as_number(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub(super) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn plus(mut self, other: Self) -> Option<Self> {
        self.constant = self.constant.checked_add(other.constant)?;
        self.terms.extend(other.terms);
        Some(self)
    }

    pub(super) fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.times(-1)?)
    }

    pub(super) fn times(mut self, factor: i128) -> Option<Self> {
        for number in self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.constant]) {
            *number = number.checked_mul(factor)?;
        }
        Some(self)
    }

    /// Compares it with 0. Each place comes once and in order, and some weight is positive.
    pub(super) fn compared(mut self, comparison: Comparison) -> Option<Condition> {
        self.terms.sort_unstable();
        let mut merged = Vec::new();
        for same in self.terms.chunk_by(|a, b| a.0 == b.0) {
            let weight = same.iter().try_fold(0_i128, |sum, term| sum.checked_add(term.1))?;
            merged.extend((weight != 0).then_some((same[0].0, weight)));
        }
        self.terms = merged;
        if self.terms.is_empty() {
            return Some(Condition::constant(comparison.accepts(self.constant.cmp(&0))));
        }
        let (sum, comparison) = if self.terms.iter().all(|term| term.1 < 0) {
            (self.times(-1)?, mirrored(comparison))
        } else {
            (self, comparison)
        };
        // There may be a million of these, so none has room to spare.
        let mut terms = Vec::with_capacity(sum.terms.len());
        for &(place, weight) in &sum.terms {
            terms.push((place, weight.try_into().ok()?));
        }
        Some(Condition::Compare(terms, comparison, sum.constant.checked_neg()?))
    }
}

fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::AtLeast => Comparison::AtMost,
        Comparison::Greater => Comparison::Less,
        symmetric => symmetric,
    }
}
