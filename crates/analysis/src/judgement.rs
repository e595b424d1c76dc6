use std::sync::Arc;

use pnet_net::{PlaceId, Trace, TransitionId};

use crate::answer::{Limit, PlaceBound, Reason, Verdict};

/// The verdict on a claim, with its evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the claim holds.
    pub verdict: Verdict,
    /// Replayed firings that lead to the marking in question. It may be folded, and far too long to
    /// write out. For `sound` on a net without tokens, it starts with one on the source.
    pub trace: Option<Arc<Trace>>,
    /// What fires after the trace, adds tokens and loses none.
    pub pump: Option<Arc<Trace>>,
    /// The transition that never fires, or never after the trace.
    pub transition: Option<TransitionId>,
    /// Why the net is not sound.
    pub cause: Option<Cause>,
    /// The proof, wherever a trace alone is none.
    pub reason: Option<Reason>,
    /// What ended the work, if it is over and the verdict is unknown.
    pub limit: Option<Limit>,
}

/// Unknown, with no evidence.
impl Default for Judgement {
    fn default() -> Self {
        Self::of(Verdict::Unknown)
    }
}

impl Judgement {
    pub(crate) fn of(verdict: Verdict) -> Self {
        Self {
            verdict,
            trace: None,
            pump: None,
            transition: None,
            cause: None,
            reason: None,
            limit: None,
        }
    }

    pub(crate) fn because(verdict: Verdict, reason: impl Into<Reason>) -> Self {
        Self { reason: Some(reason.into()), ..Self::of(verdict) }
    }

    pub(crate) fn is_decided(&self) -> bool {
        self.verdict != Verdict::Unknown
    }
}

/// Why a net is not sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// [`Net::workflow`](pnet_net::Net::workflow) says why.
    NotAWorkflowNet,
    /// After the trace, the sink has a token and there is another.
    ImproperCompletion,
    /// After the trace, the marking with just one token on the sink cannot be reached.
    NoCompletion,
    /// After the trace, the pump fires.
    Unbounded,
    /// The transition is never enabled.
    DeadTransition,
}

impl Cause {
    /// Its name in reports, such as `no-completion`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::NotAWorkflowNet => "not-a-workflow-net",
            Self::ImproperCompletion => "improper-completion",
            Self::NoCompletion => "no-completion",
            Self::Unbounded => "unbounded",
            Self::DeadTransition => "dead-transition",
        }
    }
}

/// Places that a pump fills without end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth {
    /// In the order of declaration. The pump may also fill places of an earlier growth.
    pub places: Vec<PlaceId>,
    /// Leads to a marking from which the pump fires.
    pub trace: Arc<Trace>,
    /// Adds tokens and loses none.
    pub pump: Arc<Trace>,
}

/// All that is known beside the findings.
#[derive(Clone)]
pub(crate) struct Judgements {
    pub(crate) claims: Vec<Judgement>,
    pub(crate) deadlock_free: Judgement,
    pub(crate) stuck_free: Judgement,
    pub(crate) bounded: Judgement,
    pub(crate) growths: Vec<Growth>,
    pub(crate) has_cycle: Verdict,
    pub(crate) circle_free: Verdict,
    pub(crate) place_bounds: Vec<PlaceBound>,
}

impl Judgements {
    pub(crate) fn traces(&self) -> impl Iterator<Item = &Trace> {
        self.claims
            .iter()
            .chain([&self.deadlock_free, &self.stuck_free])
            .filter_map(|each| each.trace.as_deref())
    }
}
