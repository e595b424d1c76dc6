use pnet_net::Net;

use super::target::{At, Shown, Target, Trigger};
use crate::formula::Formula;
use crate::net::FlatNet;
use crate::work::{Meter, Stop};

/// No transition is enabled, and the marking meets this too, such as by not being final.
#[derive(Debug)]
pub(crate) struct Deadlock(pub(crate) Formula);

impl Target for Deadlock {
    fn trigger(&self) -> Trigger {
        Trigger::Dead
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        let net = &flat.net;
        let enabled = net.transitions().position(|transition| net.enables(&at, transition));
        meter.tick(2 * enabled.unwrap_or_else(|| net.transition_count() + self.0.size()))?;
        Ok((enabled.is_none() && self.0.is_met_by(&at)).then_some(Shown::Marking))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn has_cases(&self) -> bool {
        false
    }

    fn formula(&self, net: &Net) -> Option<Formula> {
        Some(Formula::all([Formula::disables(net, net.transitions()), self.0.clone()]))
    }

    fn beside_deadlock(&self) -> Option<&Formula> {
        Some(&self.0)
    }
}
