//! Conditions on the future of a marking. No test of the marking shows them.

use super::{At, Shown, Target, Trigger};
use crate::engine::{Clock, Shape, Stop};

/// What should stay reachable.
#[derive(Debug)]
pub(crate) enum Goals {
    /// For each transition, a marking that enables it.
    Transitions,
    /// A marking that meets this. Each that does enables nothing.
    End(Box<dyn Target>),
    /// A marking that meets this.
    Condition(Box<dyn Target>),
}

impl Goals {
    /// The goal, if there is just one.
    pub(crate) fn single(&self) -> Option<&dyn Target> {
        match self {
            Self::Transitions => None,
            Self::End(goal) | Self::Condition(goal) => Some(&**goal),
        }
    }
}

/// From the marking, one of the goals cannot be reached.
#[derive(Debug)]
pub(crate) struct Stuck(pub(crate) Goals);

/// From the marking, a sequence fires that adds tokens and loses none.
#[derive(Debug)]
pub(crate) struct Grows;

impl Target for Stuck {
    fn trigger(&self) -> Trigger {
        Trigger::Never
    }

    fn test(&self, _: &Shape, _: At, _: &mut Clock) -> Result<Option<Shown>, Stop> {
        Ok(None)
    }

    fn is_test_complete(&self) -> bool {
        false
    }

    fn has_cases(&self) -> bool {
        false
    }

    fn goals(&self) -> Option<&Goals> {
        Some(&self.0)
    }
}

impl Target for Grows {
    fn trigger(&self) -> Trigger {
        Trigger::Pump
    }

    fn test(&self, _: &Shape, _: At, _: &mut Clock) -> Result<Option<Shown>, Stop> {
        Ok(None)
    }

    fn is_test_complete(&self) -> bool {
        false
    }

    fn has_cases(&self) -> bool {
        false
    }
}
