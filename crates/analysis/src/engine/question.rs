use pnet_net::{FindingKind, Net, PlaceId, Tokens, TransitionId};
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

    /// What every case of a violation needs: tokens for two firings, wherever all consumers take.
    pub(crate) fn common_demand(self, net: &Net) -> Option<Demand> {
        let Self::Finding(FindingKind::Violation, place) = self else { return None };
        let (first, others) = net.consumers(place).split_first()?;
        let mut common = net.pre(first.0).to_vec();
        for &(other, _) in others {
            common.retain_mut(|(place, weight)| {
                *weight = net.takes(other, *place).min(*weight);
                *weight > 0
            });
        }
        Some(common.into_iter().map(|(place, weight)| (place, weight.saturating_mul(2))).collect())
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
