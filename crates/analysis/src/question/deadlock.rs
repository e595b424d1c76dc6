use std::sync::Arc;

use pnet_net::Net;

use super::{At, Shown, Target, Trigger};
use crate::engine::{Clock, Shape, Stop};
use crate::formula::Formula;

/// No transition is enabled, and the marking meets this too, such as by not being final.
#[derive(Debug)]
pub(crate) struct Deadlock(pub(crate) Arc<Formula>);

impl Target for Deadlock {
    fn trigger(&self) -> Trigger {
        Trigger::Dead
    }

    fn test(&self, shape: &Shape, at: At, clock: &mut Clock) -> Result<Option<Shown>, Stop> {
        let net = &shape.net;
        let enabled = net.transitions().position(|transition| net.enables(&at, transition));
        clock.tick(2 * enabled.unwrap_or_else(|| net.transition_count() + self.0.size()))?;
        Ok((enabled.is_none() && self.0.is_met_by(&at)).then_some(Shown::Marking))
    }

    fn has_cases(&self) -> bool {
        false
    }

    fn formula(&self, net: &Net) -> Option<Arc<Formula>> {
        Some(Formula::all([Formula::disables(net, net.transitions()), (*self.0).clone()]).into())
    }

    fn beside_deadlock(&self) -> Option<&Arc<Formula>> {
        Some(&self.0)
    }
}
