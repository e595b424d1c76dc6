//! The tokens on the places.

use crate::{PlaceId, Tokens};

/// Anything that says how many tokens each place holds.
pub trait TokenCounts {
    /// The tokens on `place`.
    fn tokens(&self, place: PlaceId) -> Tokens;
}

impl TokenCounts for [Tokens] {
    #[inline]
    fn tokens(&self, place: PlaceId) -> Tokens {
        self[place.index()]
    }
}

/// The tokens on every place.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking(pub(crate) Vec<Tokens>);

impl Marking {
    /// The tokens, by place index.
    #[inline]
    pub fn as_slice(&self) -> &[Tokens] {
        &self.0
    }

    /// The tokens on all places together.
    pub fn total(&self) -> u128 {
        self.0.iter().map(|&tokens| u128::from(tokens)).sum()
    }
}

impl From<Vec<Tokens>> for Marking {
    fn from(tokens: Vec<Tokens>) -> Self {
        Self(tokens)
    }
}

impl TokenCounts for Marking {
    #[inline]
    fn tokens(&self, place: PlaceId) -> Tokens {
        self.0[place.index()]
    }
}
