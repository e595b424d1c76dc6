//! A condition that a user wrote, or that a claim comes down to.

use std::sync::{Arc, OnceLock};

use pnet_net::{Condition, Net};

use super::{At, CaseIndex, Shown, Target, Trigger};
use crate::engine::{Clock, Shape, Stop};
use crate::facts::Demand;
use crate::formula::Formula;

#[derive(Debug)]
pub(crate) struct Meets {
    formula: Arc<Formula>,
    size: usize,
    is_upward_closed: bool,
    cases: OnceLock<Vec<Demand>>,
}

/// A condition that is too large for a formula. Only a search of all markings decides it.
#[derive(Debug)]
struct Opaque(Condition);

pub(crate) fn meeting(net: &Net, condition: &Condition, holds: bool) -> Box<dyn Target> {
    match (Formula::of(net, condition), holds) {
        (Some(formula), true) => Box::new(Meets::new(formula)),
        (Some(formula), false) => Box::new(Meets::new(formula.negated())),
        (None, true) => Box::new(Opaque(condition.clone())),
        (None, false) => Box::new(Opaque(Condition::Not(condition.clone().into()))),
    }
}

impl Meets {
    pub(crate) fn new(formula: impl Into<Arc<Formula>>) -> Self {
        let formula: Arc<Formula> = formula.into();
        let is_upward_closed = formula.is_upward_closed();
        Self { size: formula.size(), is_upward_closed, formula, cases: OnceLock::new() }
    }
}

impl Target for Meets {
    fn trigger(&self) -> Trigger {
        Trigger::Formula
    }

    fn test(&self, _shape: &Shape, at: At, clock: &mut Clock) -> Result<Option<Shown>, Stop> {
        clock.tick(self.size)?;
        Ok(self.formula.is_met_by(&at).then_some(Shown::Marking))
    }

    fn case(&self, _net: &Net, at: &mut CaseIndex) -> Option<Demand> {
        self.cases.get_or_init(|| self.formula.demands()).get(at.column).cloned()
    }

    fn has_cases(&self) -> bool {
        self.is_upward_closed
    }

    fn formula(&self, _net: &Net) -> Option<Arc<Formula>> {
        Some(self.formula.clone())
    }
}

impl Target for Opaque {
    fn trigger(&self) -> Trigger {
        Trigger::Always
    }

    fn test(&self, shape: &Shape, at: At, clock: &mut Clock) -> Result<Option<Shown>, Stop> {
        clock.tick(shape.size())?;
        Ok(self.0.is_met_by(&shape.net, &at).then_some(Shown::Marking))
    }

    fn has_cases(&self) -> bool {
        false
    }
}
