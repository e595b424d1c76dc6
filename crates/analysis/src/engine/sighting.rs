//! What one marking shows about a question.

use pnet_net::{FindingKind, Net, PlaceId, Step, TokenCounts, Tokens, TransitionId};

use super::{Board, Clock, Question, QuestionId, Stop};
use crate::facts::Demand;

/// What a marking shows: the step of a witness, and its place.
pub(crate) struct Sighting {
    pub(crate) kind: FindingKind,
    pub(crate) place: PlaceId,
    pub(crate) step: Step,
}

impl Sighting {
    /// The tokens that enable the step of a violation, or each member of a conflict.
    pub(crate) fn demand(&self, net: &Net) -> Demand {
        self.step.members().iter().fold(Demand::default(), |demand, &(transition, times)| {
            let arcs = net.pre(transition).iter();
            let own: Demand =
                arcs.map(|&(place, weight)| (place, weight.saturating_mul(times))).collect();
            match self.kind {
                FindingKind::Violation => Demand::sum(&demand, &own),
                FindingKind::Conflict => Demand::union(&demand, &own),
            }
        })
    }
}

impl Board {
    /// For a question other than [`Question::Fires`].
    pub(crate) fn sight(
        &self,
        id: QuestionId,
        marking: &(impl TokenCounts + ?Sized),
        clock: &mut Clock,
    ) -> Result<Option<Sighting>, Stop> {
        let (net, question) = (self.net(), self.question(id));
        let violation = |place, (t, u)| Sighting {
            kind: FindingKind::Violation,
            place,
            step: Step::pair(t, u),
        };
        let conflict = |place, step| Sighting { kind: FindingKind::Conflict, place, step };
        clock.tick(self.test_cost(id))?;
        Ok(match question {
            Question::Fires(_) => None,
            Question::Finding(FindingKind::Violation, place) => {
                concurrent_consumers(net, place, marking, clock)?.map(|pair| violation(place, pair))
            }
            Question::Finding(FindingKind::Conflict, place) => net
                .conflict_among(place, net.consumers(place), marking)
                .map(|step| conflict(place, step)),
            Question::Concurrent(place, t, u) => {
                net.enables_pair(marking, t, u).then(|| violation(place, (t, u)))
            }
            Question::Shares(place, t) => {
                let others = if net.enables(marking, t) { net.consumers(place) } else { &[] };
                let partner = others.iter().find(|arc| net.enables_pair(marking, t, arc.0));
                partner.map(|arc| violation(place, (t, arc.0)))
            }
            Question::Rivals(_, t, u) if net.enables(marking, u) && net.enables(marking, t) => {
                question.contests(net).into_iter().find_map(|(place, consumers)| {
                    Some(conflict(place, net.conflict_among(place, &consumers, marking)?))
                })
            }
            Question::Rivals(..) => None,
            Question::Group(place, t) => {
                group_conflict(net, place, t, marking).map(|step| conflict(place, step))
            }
        })
    }

    /// About the work of reading the presets of a question's transitions.
    pub(super) fn test_cost(&self, id: QuestionId) -> usize {
        let arcs = |transition| self.net().pre(transition).len();
        2 * match self.question(id) {
            Question::Fires(t) => arcs(t),
            Question::Concurrent(_, t, u) | Question::Rivals(_, t, u) => arcs(t) + arcs(u),
            Question::Finding(_, place)
            | Question::Shares(place, _)
            | Question::Group(place, _) => self.shape().consumer_arcs(place),
        }
    }
}

/// Two consumers that are enabled as one step. Two different ones are preferred to one twice.
fn concurrent_consumers(
    net: &Net,
    place: PlaceId,
    marking: &(impl TokenCounts + ?Sized),
    clock: &mut Clock,
) -> Result<Option<(TransitionId, TransitionId)>, Stop> {
    // Those that each take more than half of one place exclude one another, and need no test.
    let mut groups: Vec<(Option<PlaceId>, Vec<TransitionId>)> = Vec::new();
    for &(u, weight) in net.consumers(place) {
        if weight >= marking.tokens(place) || !net.enables(marking, u) {
            continue;
        }
        let scarce = net.pre(u).iter().filter(|arc| marking.tokens(arc.0) - arc.1 < arc.1);
        let scarce = scarce.map(|arc| arc.0).max_by_key(|&input| net.consumers(input).len());
        clock.tick(groups.len())?;
        for &t in groups
            .iter()
            .filter(|group| scarce.is_none() || group.0 != scarce)
            .flat_map(|group| &group.1)
        {
            if net.enables_pair(marking, t, u) {
                return Ok(Some((t, u)));
            }
            clock.tick(4 * net.pre(t).len())?;
        }
        match groups.iter_mut().find(|group| group.0 == scarce) {
            Some(group) => group.1.push(u),
            None => groups.push((scarce, vec![u])),
        }
    }
    Ok(groups.iter().find(|group| group.0.is_none()).map(|group| (group.1[0], group.1[0])))
}

/// A minimal conflict at `place` between `t` and two or more others, if a greedy choice finds one.
fn group_conflict(
    net: &Net,
    place: PlaceId,
    t: TransitionId,
    marking: &(impl TokenCounts + ?Sized),
) -> Option<Step> {
    if !net.enables(marking, t) {
        return None;
    }
    let mut others: Vec<_> = net.consumers(place).to_vec();
    others.retain(|&(u, _)| u != t && net.enables(marking, u));
    others.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    let held = u128::from(marking.tokens(place));
    let greedy = |others: &[(TransitionId, Tokens)]| {
        let members = || std::iter::once((t, net.takes(t, place))).chain(others.iter().copied());
        // One firing of each comes first, to take in as many transitions as possible.
        let further = members().map(|(u, weight)| (u, weight, net.degree(marking, u) - 1));
        let (mut needed, mut lightest, mut firings) = (0, u128::MAX, Vec::new());
        for (u, weight, most) in members().map(|(u, weight)| (u, weight, 1)).chain(further) {
            let weight = u128::from(weight);
            if needed <= held && most > 0 {
                let times = u128::from(most).min((held - needed) / weight + 1);
                needed += times * weight;
                lightest = lightest.min(weight);
                firings.push((u, u64::try_from(times).ok()?));
            }
        }
        let step: Step = firings.into_iter().collect();
        (needed > held && needed - lightest <= held && step.members().len() > 2).then_some(step)
    };
    const MOST_TRIES: usize = 8;
    (0..others.len().saturating_sub(1).min(MOST_TRIES)).find_map(|heavy| greedy(&others[heavy..]))
}
