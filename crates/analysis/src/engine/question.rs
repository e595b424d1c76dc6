use pnet_net::{FindingKind, Net, PlaceId, Step, TokenCounts, Tokens, TransitionId};
use smallvec::{SmallVec, smallvec};

use crate::facts::Demand;

/// Whether some reachable marking shows something. The place is where the question is filed:
/// one that all its transitions take from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Finding(FindingKind, PlaceId),
    Fires(TransitionId),
    Concurrent(PlaceId, TransitionId, TransitionId),
    /// The transition is concurrent with some consumer of the place, perhaps itself.
    Shares(PlaceId, TransitionId),
    Rivals(PlaceId, TransitionId, TransitionId),
    /// A conflict between the transition and at least two others.
    Group(PlaceId, TransitionId),
}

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

/// A place, and those of its consumers that may conflict there.
pub(crate) type Contest = (PlaceId, SmallVec<[(TransitionId, Tokens); 2]>);

/// A position in the list of a question's cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CaseIndex {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Question {
    /// The questions of a whole analysis.
    pub(crate) fn all(net: &Net) -> Vec<Self> {
        let with = |least| net.places().filter(move |&p| net.consumers(p).len() >= least);
        let violations = with(1).map(|place| Self::Finding(FindingKind::Violation, place));
        let conflicts = with(2).map(|place| Self::Finding(FindingKind::Conflict, place));
        violations.chain(conflicts).chain(net.transitions().map(Self::Fires)).collect()
    }

    /// Whether the work goes on, within the budget, until this is decided.
    pub(crate) fn is_required(self, dead_transitions: bool) -> bool {
        match self {
            Self::Fires(_) => dead_transitions,
            Self::Group(..) => false,
            _ => true,
        }
    }

    /// The kind of its witness.
    pub(crate) fn kind(self) -> Option<FindingKind> {
        match self {
            Self::Fires(_) => None,
            _ if self.is_monotone() => Some(FindingKind::Violation),
            _ => Some(FindingKind::Conflict),
        }
    }

    /// Whether a marking that covers the demand of a case always shows it.
    pub(crate) fn is_monotone(self) -> bool {
        matches!(
            self,
            Self::Fires(_)
                | Self::Concurrent(..)
                | Self::Shares(..)
                | Self::Finding(FindingKind::Violation, _)
        )
    }

    pub(crate) fn place(self) -> Option<PlaceId> {
        match self {
            Self::Fires(_) => None,
            Self::Finding(_, place)
            | Self::Concurrent(place, ..)
            | Self::Shares(place, _)
            | Self::Rivals(place, ..)
            | Self::Group(place, _) => Some(place),
        }
    }

    /// What the marking shows for a question other than [`Question::Fires`].
    pub(crate) fn sight(
        self,
        net: &Net,
        marking: &(impl TokenCounts + ?Sized),
    ) -> Option<Sighting> {
        let conflict = |place, step| Sighting { kind: FindingKind::Conflict, place, step };
        match self {
            Self::Fires(_) => None,
            Self::Finding(kind, place) => {
                net.finding_at(kind, place, marking).map(|step| Sighting { kind, place, step })
            }
            Self::Concurrent(place, t, u) => net.enables_pair(marking, t, u).then(|| Sighting {
                kind: FindingKind::Violation,
                place,
                step: Step::pair(t, u),
            }),
            Self::Shares(place, t) => {
                let others = if net.enables(marking, t) { net.consumers(place) } else { &[] };
                others.iter().find_map(|&(u, _)| Self::Concurrent(place, t, u).sight(net, marking))
            }
            Self::Rivals(_, t, u) if net.enables(marking, u) && net.enables(marking, t) => {
                self.contests(net).into_iter().find_map(|(place, consumers)| {
                    Some(conflict(place, net.conflict_among(place, &consumers, marking)?))
                })
            }
            Self::Rivals(..) => None,
            Self::Group(place, t) => Some(conflict(place, group_conflict(net, place, t, marking)?)),
        }
    }

    /// Where the conflict that the question asks for could be.
    pub(crate) fn contests(self, net: &Net) -> SmallVec<[Contest; 1]> {
        match self {
            Self::Finding(FindingKind::Conflict, place) => {
                smallvec![(place, net.consumers(place).into())]
            }
            Self::Rivals(_, t, u) => {
                let arcs =
                    net.pre(t).iter().map(|&(place, weight)| (place, weight, net.takes(u, place)));
                arcs.filter(|arc| arc.2 > 0)
                    .map(|(p, v, w)| (p, smallvec![(t, v), (u, w)]))
                    .collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// The first case at or after `at`: two transitions, or one twice, that must be enabled.
    /// A question whose cases are all impossible is absent.
    pub(crate) fn case(
        self,
        net: &Net,
        at: &mut CaseIndex,
    ) -> Option<(TransitionId, TransitionId)> {
        let only = |t, u| (*at == CaseIndex::default()).then_some((t, u));
        match self {
            Self::Fires(t) | Self::Group(_, t) => only(t, t),
            Self::Concurrent(_, t, u) | Self::Rivals(_, t, u) => only(t, u),
            Self::Shares(place, t) => {
                Some((t, net.consumers(place).get(at.column).filter(|_| at.row == 0)?.0))
            }
            Self::Finding(kind, place) => {
                let consumers = net.consumers(place);
                let skip = usize::from(kind == FindingKind::Conflict);
                if at.row + skip + at.column >= consumers.len() {
                    *at = CaseIndex { row: at.row + 1, column: 0 };
                }
                Some((consumers.get(at.row)?.0, consumers.get(at.row + skip + at.column)?.0))
            }
        }
    }

    /// What every case needs, where that alone is often impossible: tokens for two firings.
    pub(crate) fn common_demand(self, net: &Net) -> Option<Demand> {
        let (Self::Finding(FindingKind::Violation, place) | Self::Shares(place, _)) = self else {
            return None;
        };
        let lightest = net.consumers(place).iter().map(|arc| arc.1).min()?;
        Some([(place, lightest.saturating_mul(2))].into_iter().collect())
    }

    /// The tokens that a case needs.
    pub(crate) fn demand(self, net: &Net, (t, u): (TransitionId, TransitionId)) -> Demand {
        match self {
            Self::Finding(FindingKind::Violation, _) | Self::Concurrent(..) | Self::Shares(..) => {
                Demand::sum(net.pre(t), net.pre(u))
            }
            _ => Demand::union(net.pre(t), net.pre(u)),
        }
    }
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
