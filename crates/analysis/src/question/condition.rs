//! A condition that a user wrote, or that a claim comes down to.

use std::sync::OnceLock;

use pnet_net::{Condition, Net};

use super::target::{At, CaseIndex, Shown, Target, Trigger};
use crate::formula::{Formula, Translator};
use crate::net::{FlatNet, Submarking};
use crate::work::{Meter, Stop};

#[derive(Debug)]
pub(crate) struct Meets {
    formula: Formula,
    cases: OnceLock<Vec<Submarking>>,
}

/// A condition that is too large for a formula. Only a search of all markings decides it.
#[derive(Debug)]
struct Opaque {
    condition: Condition,
    holds: bool,
    /// The work of one test.
    size: usize,
}

pub(crate) fn meeting(
    translator: &mut Translator,
    condition: &Condition,
    holds: bool,
) -> Box<dyn Target> {
    match translator.formula(condition, holds) {
        Some(formula) if translator.is_crowded() => Box::new(Meets::without_cases(formula)),
        Some(formula) => Box::new(Meets::new(formula)),
        None => Box::new(Opaque {
            condition: condition.clone(),
            holds,
            size: translator.size(condition),
        }),
    }
}

impl Meets {
    pub(crate) fn new(formula: Formula) -> Self {
        Self { formula, cases: OnceLock::new() }
    }

    /// With no cases to keep, for where all the formulas together are too large for that.
    pub(crate) fn without_cases(formula: Formula) -> Self {
        Self { formula, cases: vec![Submarking::default()].into() }
    }
}

impl Target for Meets {
    fn trigger(&self) -> Trigger {
        Trigger::Formula
    }

    fn test(&self, _shape: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        meter.tick(self.formula.size())?;
        Ok(self.formula.is_met_by(&at).then_some(Shown::Marking))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, _net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        self.cases.get_or_init(|| self.formula.demands()).get(at.column).cloned()
    }

    fn has_cases(&self) -> bool {
        self.formula.is_upward_closed()
    }

    fn formula(&self, _net: &Net) -> Option<Formula> {
        Some(self.formula.clone())
    }
}

impl Target for Opaque {
    fn trigger(&self) -> Trigger {
        Trigger::Always
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        meter.tick(self.size)?;
        Ok((self.condition.is_met_by(&flat.net, &at) == self.holds).then_some(Shown::Marking))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn has_cases(&self) -> bool {
        false
    }
}
