use std::sync::Arc;

use pnet_net::{Trace, TransitionId, Witness};

use crate::answer::{Answer, Reason};

/// What is known about a question.
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Open,
    /// Reachable, with the step of a finding.
    Witness(Arc<Witness>),
    /// Reachable by this trace, which was replayed.
    Trace(Arc<Trace>),
    /// Reachable, for a question that keeps no trace.
    Seen,
    /// After the trace, the second one fires, adds tokens and loses none.
    Pump(Arc<Trace>, Arc<Trace>),
    /// After the trace, a goal is out of reach for this reason: the transition, if it is one.
    Stuck(Arc<Trace>, Option<TransitionId>, Reason),
    Unreachable(Reason),
    /// The board has its numbers.
    Measured,
    /// Nothing depends on the answer any more.
    Withdrawn,
}

impl Outcome {
    pub(crate) fn to_answer(&self) -> Answer {
        match self {
            Self::Witness(witness) => Answer::Present(witness.clone()),
            Self::Unreachable(reason) => Answer::Absent(reason.clone()),
            _ => Answer::Unknown,
        }
    }

    pub(crate) fn is_reached(&self) -> bool {
        !matches!(self, Self::Open | Self::Unreachable(_) | Self::Measured | Self::Withdrawn)
    }

    pub(crate) fn reason(&self) -> Option<&Reason> {
        if let Self::Unreachable(reason) = self { Some(reason) } else { None }
    }
}
