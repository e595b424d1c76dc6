//! From users' conditions to formulas, which share what the conditions have in common.

use std::sync::Arc;

use pnet_net::{Comparison, Condition, Net, PlaceId, TransitionId};
use rustc_hash::FxHashMap;

use super::{Formula, Linear};
use crate::work::Budget;

/// About what an atom takes in a formula.
const ATOM_BYTES: usize = 100;
/// The methods copy formulas into their own forms, so only this part of the room goes to those posed.
const PART_OF_ROOM: usize = 4;

pub(crate) struct Translator<'a> {
    net: &'a Net,
    budget: &'a Budget,
    /// Counting them takes a look at each transition.
    arcs: usize,
    atoms_left: usize,
    /// What is left for the cases of formulas, which share nothing.
    case_atoms_left: usize,
    known: FxHashMap<(Common, bool), Formula>,
    /// The shared parts of the condition in hand, by their addresses.
    parts: FxHashMap<usize, Part>,
}

#[derive(Default)]
struct Part {
    atoms: usize,
    is_repeated: bool,
    /// That it does not hold, and that it does.
    formulas: [Option<Formula>; 2],
}

/// What may stand in many conditions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Common {
    Enabled(TransitionId),
    Dead,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(net: &'a Net, budget: &'a Budget) -> Self {
        let arcs = net.arc_count();
        // However little room there is, a condition may be as large as the net.
        let atoms = (budget.room() / PART_OF_ROOM / ATOM_BYTES).max(1000 + 2 * arcs);
        Self {
            net,
            budget,
            arcs,
            atoms_left: atoms,
            case_atoms_left: 2 * atoms,
            known: FxHashMap::default(),
            parts: FxHashMap::default(),
        }
    }

    /// That the condition holds, or that it does not. None if its numbers are too large for a
    /// formula, or if the memory or the time is used up.
    pub(crate) fn formula(&mut self, condition: &Condition, holds: bool) -> Option<Formula> {
        let before = self.atoms_left;
        // Some methods write shared parts out, so there must be room for that.
        let fits = self.atoms(condition) <= before;
        let formula = fits.then(|| self.translate(condition, holds)).flatten();
        self.parts.clear();
        let formula = formula?;
        self.budget.count_in(ATOM_BYTES * (before - self.atoms_left));
        self.case_atoms_left = self.case_atoms_left.saturating_sub(formula.size());
        Some(formula)
    }

    /// Whether the formulas so far are too large for each to keep its cases.
    pub(crate) fn is_crowded(&self) -> bool {
        self.case_atoms_left == 0
    }

    /// The most work that a test of a condition takes.
    pub(crate) fn size(&self, condition: &Condition) -> usize {
        match condition.unshared() {
            Condition::Not(inner) => self.size(inner),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().map(|part| self.size(part)).sum()
            }
            Condition::Compare(terms, ..) => 4 + terms.len(),
            Condition::Enabled(transition) => 4 + self.net.pre(*transition).len(),
            _ => 4 + self.arcs,
        }
    }

    /// The fewest atoms that a condition takes when it is written out. Notes its shared parts.
    fn atoms(&mut self, condition: &Condition) -> usize {
        match condition {
            Condition::Not(inner) => self.atoms(inner),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().fold(0, |sum, part| sum.saturating_add(self.atoms(part)))
            }
            Condition::Compare(terms, ..) => {
                // The caller holds the condition all the while.
                self.budget.count_in(2 * size_of::<Condition>() + size_of_val(&terms[..]));
                1 + terms.len() / 4
            }
            Condition::Shared(inner) => {
                if let Some(part) = self.parts.get_mut(&address(inner)) {
                    part.is_repeated = true;
                    return part.atoms;
                }
                let atoms = self.atoms(inner);
                self.parts.insert(address(inner), Part { atoms, ..Part::default() });
                atoms
            }
            _ => 0,
        }
    }

    fn translate_once(&mut self, shared: &Arc<Condition>, holds: bool) -> Option<Formula> {
        let part = &self.parts[&address(shared)];
        if !part.is_repeated {
            return self.translate(shared, holds);
        }
        if let Some(known) = part.formulas[usize::from(holds)].clone() {
            return self.spend(part.atoms).map(|()| known);
        }
        let formula = self.translate(shared, holds)?;
        self.parts.get_mut(&address(shared))?.formulas[usize::from(holds)] = Some(formula.clone());
        Some(formula)
    }

    fn spend(&mut self, atoms: usize) -> Option<()> {
        let left = self.atoms_left.checked_sub(atoms)?;
        let is_time_to_look = left >> 12 != self.atoms_left >> 12;
        self.atoms_left = if is_time_to_look && self.budget.is_over() { 0 } else { left };
        Some(())
    }

    fn translate(&mut self, condition: &Condition, holds: bool) -> Option<Formula> {
        let signed = |formula: Formula| if holds { formula } else { formula.negated() };
        let common = match condition {
            Condition::Not(inner) => return self.translate(inner, !holds),
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.translate(part, holds));
                let is_all = matches!(condition, Condition::All(_)) == holds;
                return Some(Formula::join(is_all, parts.collect::<Option<Vec<_>>>()?));
            }
            Condition::Compare(terms, comparison, value) => {
                self.spend(1 + terms.len() / 4)?;
                return compare(terms, *comparison, *value).map(signed);
            }
            Condition::Shared(shared) => return self.translate_once(shared, holds),
            Condition::Enabled(transition) => Common::Enabled(*transition),
            Condition::Dead => Common::Dead,
            _ => return None,
        };
        if let Some(known) = self.known.get(&(common, holds)).cloned() {
            let copied = if known.size() > super::LARGE { 1 } else { known.size() };
            return self.spend(copied).map(|()| known);
        }
        let net = self.net;
        let formula = signed(match common {
            Common::Enabled(t) => {
                self.spend(net.pre(t).len()).map(|()| Formula::covers(net.pre(t)))?
            }
            Common::Dead => {
                self.spend(net.transitions().map(|t| net.pre(t).len()).sum())?;
                Formula::disables(net, net.transitions())
            }
        });
        self.known.insert((common, holds), formula.clone());
        Some(formula)
    }
}

fn address(shared: &Arc<Condition>) -> usize {
    Arc::as_ptr(shared).addr()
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
