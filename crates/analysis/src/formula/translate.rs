//! From a user's condition to a formula.

use pnet_net::{Comparison, Condition, Net, PlaceId};

use super::{Formula, Linear};

/// The most atoms that `enabled` and `dead` may stand for in one condition.
const MOST_ATOMS: usize = 4 << 20;

impl Formula {
    /// None if its numbers, or the arcs that it speaks of, are too many for a formula.
    pub(crate) fn of(net: &Net, condition: &Condition) -> Option<Self> {
        Translation { net, atoms_left: MOST_ATOMS }.translate(condition, true)
    }
}

struct Translation<'a> {
    net: &'a Net,
    atoms_left: usize,
}

impl Translation<'_> {
    fn translate(&mut self, condition: &Condition, holds: bool) -> Option<Formula> {
        let net = self.net;
        let formula = match condition {
            Condition::Not(inner) => return self.translate(inner, !holds),
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.translate(part, holds));
                let is_all = matches!(condition, Condition::All(_)) == holds;
                return Some(Formula::join(is_all, parts.collect::<Option<Vec<_>>>()?));
            }
            Condition::Compare(terms, comparison, value) => compare(terms, *comparison, *value)?,
            Condition::Enabled(transition) => {
                self.atoms_left = self.atoms_left.checked_sub(net.pre(*transition).len())?;
                Formula::covers(net.pre(*transition))
            }
            Condition::Dead => {
                let arcs = net.transitions().map(|t| net.pre(t).len()).sum();
                self.atoms_left = self.atoms_left.checked_sub(arcs)?;
                Formula::disables(net, net.transitions())
            }
            _ => return None,
        };
        Some(if holds { formula } else { formula.negated() })
    }
}

fn compare(terms: &[(PlaceId, i64)], comparison: Comparison, value: i128) -> Option<Formula> {
    let beyond = |sign: i128, margin: i128| {
        let terms = terms.iter().map(|&(place, weight)| (place, sign * i128::from(weight)));
        Linear::new(terms, value.checked_mul(sign)?.checked_add(margin)?).map(Formula::from)
    };
    match comparison {
        Comparison::AtLeast => beyond(1, 0),
        Comparison::Greater => beyond(1, 1),
        Comparison::AtMost => beyond(-1, 0),
        Comparison::Less => beyond(-1, 1),
        Comparison::Equal => Some(Formula::all([beyond(1, 0)?, beyond(-1, 0)?])),
        Comparison::Unequal => Some(Formula::any([beyond(1, 1)?, beyond(-1, 1)?])),
        _ => None,
    }
}
