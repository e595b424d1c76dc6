//! Formulas about one marking.

use pnet_net::{Comparison, Condition};

use super::{Reader, temporal, unexpected};
use crate::Result;
use crate::xml::Element;

impl<'t> Reader<'t, '_> {
    pub(super) fn condition(&mut self, element: &Element<'t>) -> Result<Condition> {
        let not = |condition: Condition| Condition::Not(condition.into());
        Ok(match element.name {
            "conjunction" => Condition::All(self.operands(element, Self::condition)?),
            "disjunction" => Condition::Any(self.operands(element, Self::condition)?),
            "negation" => not(self.only(element, Self::condition)?),
            "implication" => {
                let [premise, conclusion] = self.exactly(element, Self::condition)?;
                Condition::Any(vec![not(premise), conclusion])
            }
            "equivalence" | "exclusive-disjunction" => {
                let before = self.parts;
                let sides: [_; 2] = self.exactly(element, Self::condition)?;
                // Written out, each side stands twice.
                self.spend(self.parts - before, element)?;
                let sides = sides.map(Condition::shared);
                let neither = Condition::All(sides.clone().map(not).into());
                let same = Condition::Any(vec![Condition::All(sides.into()), neither]);
                if element.name == "equivalence" { same } else { not(same) }
            }
            "is-fireable" => {
                let mut enabled = self.operands(element, |reader, child| {
                    reader.transition(child).map(Condition::Enabled)
                })?;
                if enabled.len() == 1 { enabled.swap_remove(0) } else { Condition::Any(enabled) }
            }
            "deadlock" | "true" | "false" => {
                let [] = self.exactly(element, |_, _| Ok(()))?;
                match element.name {
                    "deadlock" => Condition::Dead,
                    word => Condition::constant(word == "true"),
                }
            }
            "integer-le" => self.comparison(element, Comparison::AtMost)?,
            "integer-lt" => self.comparison(element, Comparison::Less)?,
            "integer-eq" => self.comparison(element, Comparison::Equal)?,
            "integer-ne" => self.comparison(element, Comparison::Unequal)?,
            "integer-ge" => self.comparison(element, Comparison::AtLeast)?,
            "integer-gt" => self.comparison(element, Comparison::Greater)?,
            _ => {
                let refusal = temporal::beyond_conditions(element);
                return Err(refusal.unwrap_or_else(|| unexpected(element, "a condition")));
            }
        })
    }
}
