//! Two firings that share a preplace are enabled as one step.

use pnet_net::{FindingKind, Net, PlaceId, Step, TokenCounts, TransitionId};

use super::target::{At, CaseIndex, Shown, Target, Trigger, consumer_pair, consumers};
use crate::net::{FlatNet, Renaming, Submarking};
use crate::work::{Meter, Stop};

/// Any two consumers of the place.
#[derive(Debug)]
pub(crate) struct Violation(pub(crate) PlaceId);

/// These two consumers of the place, which may be the same.
#[derive(Debug)]
pub(crate) struct Concurrent(pub(crate) PlaceId, pub(crate) TransitionId, pub(crate) TransitionId);

/// This consumer of the place and any, perhaps itself.
#[derive(Debug)]
pub(crate) struct Shares(pub(crate) PlaceId, pub(crate) TransitionId);

fn shown(place: PlaceId, (t, u): (TransitionId, TransitionId)) -> Shown {
    Shown::Step(FindingKind::Violation, place, Step::pair(t, u))
}

impl Target for Violation {
    fn trigger(&self) -> Trigger {
        Trigger::TwoTokens(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        meter.tick(2 * flat.consumer_arcs(self.0))?;
        Ok(concurrent_consumers(&flat.net, self.0, &at, meter)?.map(|pair| shown(self.0, pair)))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        consumer_pair(net, self.0, 0, at).map(|(t, u)| Submarking::sum(net.pre(t), net.pre(u)))
    }

    /// Tokens for two firings, wherever all consumers take.
    fn common_demand(&self, flat: &FlatNet, meter: &mut Meter) -> Result<Option<Submarking>, Stop> {
        meter.tick(2 * flat.consumer_arcs(self.0))?;
        let net = &flat.net;
        let Some((first, others)) = net.consumers(self.0).split_first() else { return Ok(None) };
        let mut common = net.pre(first.0).to_vec();
        for &(other, _) in others {
            common.retain_mut(|(place, weight)| {
                *weight = net.takes(other, *place).min(*weight);
                *weight > 0
            });
        }
        Ok(Some(common.into_iter().map(|(p, weight)| (p, weight.saturating_mul(2))).collect()))
    }

    fn transitions(&self, net: &Net) -> Option<Vec<TransitionId>> {
        Some(consumers(net, self.0))
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        Some(Box::new(Self(names.place(self.0)?)))
    }
}

impl Target for Concurrent {
    fn trigger(&self) -> Trigger {
        Trigger::TwoTokens(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        let (net, &Self(place, t, u)) = (&flat.net, self);
        meter.tick(2 * (net.pre(t).len() + net.pre(u).len()))?;
        Ok(net.enables_pair(&at, t, u).then(|| shown(place, (t, u))))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        (*at == CaseIndex::default()).then(|| Submarking::sum(net.pre(self.1), net.pre(self.2)))
    }

    fn transitions(&self, _net: &Net) -> Option<Vec<TransitionId>> {
        Some(vec![self.1, self.2])
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        let (t, u) = (names.transition(self.1)?, names.transition(self.2)?);
        Some(Box::new(Self(names.place(self.0)?, t, u)))
    }
}

impl Target for Shares {
    fn trigger(&self) -> Trigger {
        Trigger::TwoTokens(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        let (net, &Self(place, t)) = (&flat.net, self);
        meter.tick(2 * flat.consumer_arcs(place))?;
        let others = if net.enables(&at, t) { net.consumers(place) } else { &[] };
        let partner = others.iter().find(|arc| net.enables_pair(&at, t, arc.0));
        Ok(partner.map(|arc| shown(place, (t, arc.0))))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        let &(other, _) = net.consumers(self.0).get(at.column).filter(|_| at.row == 0)?;
        Some(Submarking::sum(net.pre(self.1), net.pre(other)))
    }

    fn transitions(&self, net: &Net) -> Option<Vec<TransitionId>> {
        Some(consumers(net, self.0))
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        Some(Box::new(Self(names.place(self.0)?, names.transition(self.1)?)))
    }
}

/// Two consumers that are enabled as one step. Two different ones are preferred to one twice.
fn concurrent_consumers(
    net: &Net,
    place: PlaceId,
    marking: &(impl TokenCounts + ?Sized),
    meter: &mut Meter,
) -> Result<Option<(TransitionId, TransitionId)>, Stop> {
    // Those that each take more than half of one place exclude one another, and need no test.
    let mut groups: Vec<(Option<PlaceId>, Vec<TransitionId>)> = Vec::new();
    for &(u, weight) in net.consumers(place) {
        if weight >= marking.tokens(place) || !net.enables(marking, u) {
            continue;
        }
        let scarce = net.pre(u).iter().filter(|arc| marking.tokens(arc.0) - arc.1 < arc.1);
        let scarce = scarce.map(|arc| arc.0).max_by_key(|&input| net.consumers(input).len());
        meter.tick(groups.len())?;
        for &t in groups
            .iter()
            .filter(|group| scarce.is_none() || group.0 != scarce)
            .flat_map(|group| &group.1)
        {
            if net.enables_pair(marking, t, u) {
                return Ok(Some((t, u)));
            }
            meter.tick(4 * net.pre(t).len())?;
        }
        match groups.iter_mut().find(|group| group.0 == scarce) {
            Some(group) => group.1.push(u),
            None => groups.push((scarce, vec![u])),
        }
    }
    Ok(groups.iter().find(|group| group.0.is_none()).map(|group| (group.1[0], group.1[0])))
}
