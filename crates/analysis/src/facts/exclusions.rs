use pnet_net::TransitionId;

use super::{Demand, DemandSet, Refuter};
use crate::engine::{Clock, Shape, Stop};

/// Demands that no reachable marking meets: the initial one meets none, and a firing can lead to
/// one only from a marking that meets another, or that earlier facts rule out.
pub(crate) struct Exclusions(Vec<Demand>);

impl Exclusions {
    pub(crate) fn check(
        shape: &Shape,
        demands: Vec<Demand>,
        earlier: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<Option<Self>, Stop> {
        let mut set = DemandSet::new();
        demands.iter().for_each(|demand| set.set(demand, Some(0)));
        for demand in &demands {
            if demand.is_met_by(shape.initial()) {
                return Ok(None);
            }
            for transition in Self::ways_into(shape, demand) {
                let (before, mut work) = (Demand::before(&shape.net, transition, demand), 0);
                if !earlier.refutes(&before, clock)? && set.covered_by(&before, &mut work).is_none()
                {
                    return Ok(None);
                }
                clock.tick(work)?;
            }
        }
        Ok(Some(Self(demands)))
    }

    /// The transitions that can lead to a marking that meets the demand from one that does not.
    pub(crate) fn ways_into(shape: &Shape, demand: &Demand) -> Vec<TransitionId> {
        let fillers = demand.iter().flat_map(|&(place, tokens)| {
            let all = shape.fillers(place).iter().map(|filler| filler.0);
            all.filter(move |&t| shape.net.takes(t, place) < tokens)
        });
        let mut transitions: Vec<_> = fillers.collect();
        transitions.sort_unstable();
        transitions.dedup();
        transitions
    }

    pub(crate) fn demands(&self) -> &[Demand] {
        &self.0
    }
}
