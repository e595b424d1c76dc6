use pnet_net::TransitionId;

use super::refuter::Refuter;
use crate::net::{FlatNet, Submarking, SubmarkingSet};
use crate::work::{Meter, Stop};

/// Demands that no reachable marking meets: the initial one meets none, and a firing can lead to
/// one only from a marking that meets another, or that earlier facts rule out.
pub(crate) struct Exclusions(Vec<Submarking>);

impl Exclusions {
    pub(crate) async fn check(
        flat: &FlatNet,
        demands: Vec<Submarking>,
        earlier: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let mut set = SubmarkingSet::new();
        demands.iter().for_each(|demand| set.set(demand, Some(0)));
        for demand in &demands {
            if demand.is_met_by(flat.initial()) {
                return Ok(None);
            }
            for transition in Self::ways_into(flat, demand) {
                let (before, mut work) = (Submarking::before(&flat.net, transition, demand), 0);
                if !earlier.refutes(&before, meter)? && set.covered_by(&before, &mut work).is_none()
                {
                    return Ok(None);
                }
                meter.tick(work)?;
            }
            meter.pause().await;
        }
        Ok(Some(Self(demands)))
    }

    /// The transitions that can lead to a marking that meets the demand from one that does not.
    pub(crate) fn ways_into(flat: &FlatNet, demand: &Submarking) -> Vec<TransitionId> {
        let fillers = demand.iter().flat_map(|&(place, tokens)| {
            let all = flat.fillers(place).iter().map(|filler| filler.0);
            all.filter(move |&t| flat.net.takes(t, place) < tokens)
        });
        let mut transitions: Vec<_> = fillers.collect();
        transitions.sort_unstable();
        transitions.dedup();
        transitions
    }

    pub(crate) fn demands(&self) -> &[Submarking] {
        &self.0
    }
}
