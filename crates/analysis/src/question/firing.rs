use std::sync::Arc;

use pnet_net::{Net, TransitionId};

use super::{At, CaseIndex, Renaming, Shown, Target, Trigger};
use crate::engine::{Clock, Shape, Stop};
use crate::facts::Demand;
use crate::formula::Formula;

/// The transition is enabled. If that cannot be reached, it is dead.
#[derive(Debug)]
pub(crate) struct Fires(pub(crate) TransitionId);

impl Target for Fires {
    fn trigger(&self) -> Trigger {
        Trigger::Enabled(self.0)
    }

    fn test(&self, shape: &Shape, at: At, clock: &mut Clock) -> Result<Option<Shown>, Stop> {
        clock.tick(2 * shape.net.pre(self.0).len())?;
        Ok(shape.net.enables(&at, self.0).then_some(Shown::Marking))
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Demand> {
        (*at == CaseIndex::default()).then(|| net.pre(self.0).iter().copied().collect())
    }

    fn formula(&self, net: &Net) -> Option<Arc<Formula>> {
        Some(Formula::covers(net.pre(self.0)).into())
    }

    fn transitions(&self, _net: &Net) -> Option<Vec<TransitionId>> {
        Some(vec![self.0])
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        Some(Box::new(Self(names.transition(self.0)?)))
    }
}
