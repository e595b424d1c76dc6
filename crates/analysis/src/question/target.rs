//! A condition on markings. It must be able to test one. All else that it tells a method has a
//! default that says nothing, so a method that needs more leaves the question open.

use std::fmt::Debug;

use pnet_net::{FindingKind, Net, PlaceId, Replay, Step, TokenCounts, Tokens, TransitionId};
use smallvec::SmallVec;

use crate::formula::Formula;
use crate::net::{FlatNet, Overdraft, Renaming, Submarking};
use crate::work::{Meter, Stop};

pub(crate) trait Target: Debug + Send + Sync {
    /// When a moving marking is worth a test.
    fn trigger(&self) -> Trigger;

    /// What a marking shows, if it meets the condition.
    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop>;

    /// Whether every marking that meets it passes the test. Only then can a search refute it.
    fn is_test_complete(&self) -> bool;

    /// The first case at or after `at`. Every marking that meets the condition covers the demand
    /// of some case.
    fn case(&self, _net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        (*at == CaseIndex::default()).then(Submarking::default)
    }

    /// Whether the cases say so much of the condition that it pays to search for them.
    fn has_cases(&self) -> bool {
        true
    }

    /// What all cases demand, where that is much quicker to refute than each of them.
    fn common_demand(
        &self,
        _shape: &FlatNet,
        _clock: &mut Meter,
    ) -> Result<Option<Submarking>, Stop> {
        Ok(None)
    }

    /// Every marking that meets the condition has one of these. With none, nothing is said.
    fn overdrafts(&self, _net: &Net) -> SmallVec<[Overdraft; 1]> {
        SmallVec::new()
    }

    /// A formula that every marking meets that meets the condition. By default, that it covers a case.
    fn formula(&self, net: &Net) -> Option<Formula> {
        const MOST_CASES: usize = 500;
        const MOST_ATOMS: usize = 50_000;
        if !self.has_cases() {
            return None;
        }
        let (mut at, mut cases, mut atoms) = (CaseIndex::default(), Vec::new(), 0);
        while let Some(demand) = self.case(net, &mut at) {
            atoms += demand.len();
            if cases.len() == MOST_CASES || (atoms > MOST_ATOMS && !cases.is_empty()) {
                return None;
            }
            cases.push(demand);
            at.column += 1;
        }
        Some(Formula::any(cases.iter().map(|demand| Formula::covers(demand))))
    }

    /// For "no transition is enabled, and this holds": the second part.
    fn beside_deadlock(&self) -> Option<&Formula> {
        None
    }

    /// For a condition on the presets of some transitions alone: those transitions.
    fn transitions(&self, _net: &Net) -> Option<Vec<TransitionId>> {
        None
    }

    /// The same condition in a part of the net that has its [`transitions`](Self::transitions).
    fn renamed(&self, _names: &Renaming) -> Option<Box<dyn Target>> {
        None
    }
}

/// Something that happens whenever a marking comes to meet a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// The transition is enabled. That is the whole condition, and no trace is kept.
    Enabled(TransitionId),
    /// The place holds two tokens, and has an enabled consumer.
    TwoTokens(PlaceId),
    /// The place has two enabled consumers.
    TwoConsumers(PlaceId),
    /// No transition is enabled.
    Dead,
    /// Its formula turns true.
    Formula,
    /// There is no such sign, and each marking must be tested.
    Always,
}

/// What a marking shows, beyond meeting a condition.
pub(crate) enum Shown {
    Marking,
    /// The step of a finding at a place.
    Step(FindingKind, PlaceId, Step),
}

/// A position in the list of a question's cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CaseIndex {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

/// The marking under test.
#[derive(Clone, Copy)]
pub(crate) enum At<'a> {
    Marking(&'a [Tokens]),
    Replay(&'a Replay<'a>),
}

impl TokenCounts for At<'_> {
    #[inline]
    fn tokens(&self, place: PlaceId) -> Tokens {
        match self {
            Self::Marking(tokens) => tokens[place.index()],
            Self::Replay(replay) => replay.tokens(place),
        }
    }
}

/// The first pair of a place's consumers at or after `at`: with `skip` 1, of different ones.
pub(super) fn consumer_pair(
    net: &Net,
    place: PlaceId,
    skip: usize,
    at: &mut CaseIndex,
) -> Option<(TransitionId, TransitionId)> {
    let consumers = net.consumers(place);
    if at.row + skip + at.column >= consumers.len() {
        *at = CaseIndex { row: at.row + 1, column: 0 };
    }
    Some((consumers.get(at.row)?.0, consumers.get(at.row + skip + at.column)?.0))
}

pub(super) fn consumers(net: &Net, place: PlaceId) -> Vec<TransitionId> {
    net.consumers(place).iter().map(|arc| arc.0).collect()
}
