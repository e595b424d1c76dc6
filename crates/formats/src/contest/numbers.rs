//! Linear sums of tokens, and their comparisons.

use pnet_net::{Comparison, Condition, PlaceId};
use pnet_source::{Problem, quoted};

use super::{Reader, invalid, tag, temporal, unexpected};
use crate::Result;
use crate::xml::Element;

#[derive(Default)]
pub(super) struct Linear {
    pub(super) terms: Vec<(PlaceId, i64)>,
    pub(super) constant: i128,
}

impl Linear {
    pub(super) fn plus(mut self, other: Self) -> Option<Self> {
        self.terms.extend(other.terms);
        self.constant = self.constant.checked_add(other.constant)?;
        Some(self)
    }

    pub(super) fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.times(-1)?)
    }

    fn times(mut self, factor: i128) -> Option<Self> {
        for (_, weight) in &mut self.terms {
            *weight = factor.checked_mul((*weight).into())?.try_into().ok()?;
        }
        self.constant = self.constant.checked_mul(factor)?;
        Some(self)
    }

    pub(super) fn compared(self, comparison: Comparison, other: Self) -> Option<Condition> {
        let Self { terms, constant } = self.minus(other)?;
        Some(Condition::Compare(terms, comparison, constant.checked_neg()?))
    }

    /// One of the two has no terms.
    pub(super) fn product(self, other: Self) -> Option<Self> {
        if self.terms.is_empty() { other.times(self.constant) } else { self.times(other.constant) }
    }
}

impl<'t> Reader<'t, '_> {
    pub(super) fn comparison(
        &mut self,
        element: &Element<'t>,
        comparison: Comparison,
    ) -> Result<Condition> {
        let [left, right] = self.exactly(element, Self::number)?;
        left.compared(comparison, right).ok_or_else(|| overflow(element))
    }

    fn number(&mut self, element: &Element<'t>) -> Result<Linear> {
        let number = match element.name {
            "tokens-count" => {
                let terms =
                    self.operands(element, |reader, child| Ok((reader.place(child)?, 1)))?;
                Some(Linear { terms, constant: 0 })
            }
            "integer-constant" => {
                let value = self.text(element)?;
                let constant = value.text.parse().map_err(|_| {
                    let found = quoted(&value.text);
                    invalid(value.span, format!("expected an integer of 128 bits, found {found}"))
                })?;
                Some(Linear { terms: Vec::new(), constant })
            }
            "integer-sum" => {
                let parts = self.operands(element, Self::number)?;
                parts.into_iter().try_fold(Linear::default(), Linear::plus)
            }
            "integer-difference" => {
                let mut parts = self.operands(element, Self::number)?.into_iter();
                let none = || invalid(element.span, format!("{} has no operand", tag(element)));
                let first = parts.next().ok_or_else(none)?;
                parts.try_fold(first, Linear::minus)
            }
            "integer-product" => {
                let mut factors = self.operands(element, Self::number)?;
                if factors.iter().filter(|factor| !factor.terms.is_empty()).count() > 1 {
                    let message = "this product is not linear: two of its factors count tokens";
                    return Err(Problem::error("type-mismatch", element.span, message).into());
                }
                // With the constants first, the terms are scaled once.
                factors.sort_by_key(|factor| factor.terms.len());
                let one = Linear { terms: Vec::new(), constant: 1 };
                factors.into_iter().try_fold(one, Linear::product)
            }
            _ => {
                let refusal = temporal::beyond_conditions(element);
                return Err(refusal.unwrap_or_else(|| unexpected(element, "a number")));
            }
        };
        number.ok_or_else(|| overflow(element))
    }
}

fn overflow(element: &Element<'_>) -> Box<Problem> {
    let message = format!("{} gives a number that is too large", tag(element));
    let hint = "a place's weight has 64 bits, and a constant has 128";
    Problem::error("arithmetic-error", element.span, message).with_hint(hint).into()
}
