//! The one kind of question: can a marking that meets a condition be reached?
//!
//! A [`Target`] is such a condition. It must be able to test a marking. All else that it tells a
//! method has a default that says nothing, so a method that needs more leaves the question open.

mod condition;
mod conflict;
mod deadlock;
mod firing;
mod lasting;
mod violation;

use std::fmt::Debug;
use std::sync::Arc;

use pnet_net::{FindingKind, Net, PlaceId, Replay, Step, TokenCounts, Tokens, TransitionId};
use smallvec::SmallVec;

pub(crate) use self::condition::{Meets, meeting};
pub(crate) use self::conflict::{Conflict, GroupConflict, Rivals};
pub(crate) use self::deadlock::Deadlock;
pub(crate) use self::firing::Fires;
pub(crate) use self::lasting::{Goals, Grows, Stuck};
pub(crate) use self::violation::{Concurrent, Shares, Violation};
use crate::engine::{Clock, Shape, Stop};
use crate::facts::Demand;
use crate::formula::Formula;

pub(crate) trait Target: Debug + Send + Sync {
    /// When a moving marking is worth a test.
    fn trigger(&self) -> Trigger;

    /// What a marking shows, if it meets the condition.
    fn test(&self, shape: &Shape, at: At, clock: &mut Clock) -> Result<Option<Shown>, Stop>;

    /// Whether every marking that meets it passes the test. Only then can a search refute it.
    fn is_test_complete(&self) -> bool {
        true
    }

    /// The first case at or after `at`. Every marking that meets the condition covers the demand
    /// of some case.
    fn case(&self, _net: &Net, at: &mut CaseIndex) -> Option<Demand> {
        (*at == CaseIndex::default()).then(Demand::default)
    }

    /// Whether the cases say so much of the condition that it pays to search for them.
    fn has_cases(&self) -> bool {
        true
    }

    /// What all cases demand, where that is much quicker to refute than each of them.
    fn common_demand(&self, _shape: &Shape, _clock: &mut Clock) -> Result<Option<Demand>, Stop> {
        Ok(None)
    }

    /// Every marking that meets the condition has one of these. With none, nothing is said.
    fn overdrafts(&self, _net: &Net) -> SmallVec<[Overdraft; 1]> {
        SmallVec::new()
    }

    /// The same condition as a formula.
    fn formula(&self, _net: &Net) -> Option<Arc<Formula>> {
        None
    }

    /// For "no transition is enabled, and this holds": the second part.
    fn beside_deadlock(&self) -> Option<&Arc<Formula>> {
        None
    }

    /// For "from here, a goal cannot be reached": the goals.
    fn goals(&self) -> Option<&Goals> {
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

pub(crate) struct Question {
    pub(crate) target: Box<dyn Target>,
    /// Whether the work goes on, within the budget, until this is decided.
    pub(crate) is_required: bool,
}

impl Question {
    pub(crate) fn new(target: impl Target + 'static, is_required: bool) -> Self {
        Self { target: Box::new(target), is_required }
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
    /// A pump fires from the marking.
    Pump,
    /// The condition is about the marking's future, so no test shows it.
    Never,
}

/// What a marking shows, beyond meeting a condition.
pub(crate) enum Shown {
    Marking,
    /// The step of a finding at a place.
    Step(FindingKind, PlaceId, Step),
}

/// These consumers, as far as they are enabled, want more tokens than the place holds.
pub(crate) type Overdraft = (PlaceId, SmallVec<[(TransitionId, Tokens); 2]>);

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

/// What the nodes of one net are in another.
pub(crate) struct Renaming {
    pub(crate) places: Vec<Option<PlaceId>>,
    pub(crate) transitions: Vec<Option<TransitionId>>,
}

impl Renaming {
    pub(crate) fn place(&self, place: PlaceId) -> Option<PlaceId> {
        self.places[place.index()]
    }

    pub(crate) fn transition(&self, transition: TransitionId) -> Option<TransitionId> {
        self.transitions[transition.index()]
    }
}

/// The first pair of a place's consumers at or after `at`: with `skip` 1, of different ones.
fn consumer_pair(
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

fn consumers(net: &Net, place: PlaceId) -> Vec<TransitionId> {
    net.consumers(place).iter().map(|arc| arc.0).collect()
}
