//! From the answers to a claim's questions to its verdict.

use std::ops::Range;
use std::sync::Arc;

use pnet_net::{Trace, TransitionId};

use super::posing::{Lasting, Plan};
use crate::engine::{Board, Outcome, QuestionId};
use crate::{Argument, Cause, Judgement, Verdict};

impl Plan {
    pub(super) fn judge(&self, board: &Board) -> Judgement {
        match self {
            Self::Reach(id) => judge(board.outcome(*id), Verdict::Yes, Verdict::No),
            Self::Avoid(id) => avoided(board, *id),
            Self::AvoidPart(part, whole) => avoided(
                board,
                if board.outcome(*whole).reason().is_some() { *whole } else { *part },
            ),
            Self::QuasiLive(fires) => all_fire(board, fires),
            Self::Lasting(lasting) => lasting.judge(board),
            Self::Live { lasting, restart, fires } => {
                match (all_fire(board, fires), lasting.judge(board)) {
                    (dead, _) if dead.verdict == Verdict::No => {
                        Judgement { trace: Some(Arc::default()), ..dead }
                    }
                    (_, lost) if lost.verdict == Verdict::No => Judgement {
                        transition: lost.transition.or(Some(TransitionId::new(0))),
                        ..lost
                    },
                    (all, open)
                        if all.is_decided()
                            && !open.is_decided()
                            && board.outcome(*restart).reason().is_some() =>
                    {
                        Judgement::because(Verdict::Yes, Argument::Restartable)
                    }
                    (_, other) => other,
                }
            }
            Self::Sound { improper, grows, lasting, fires } => {
                let parts = [
                    (Cause::ImproperCompletion, avoided(board, *improper)),
                    (Cause::Unbounded, avoided(board, *grows)),
                    (Cause::NoCompletion, lasting.judge(board)),
                    (Cause::DeadTransition, all_fire(board, fires)),
                ];
                match parts.iter().find(|part| part.1.verdict == Verdict::No) {
                    Some((cause, broken)) => Judgement { cause: Some(*cause), ..broken.clone() },
                    // Every transition gives a token, so a net that can always complete has none over.
                    None if parts[3].1.is_decided() => parts[2].1.clone(),
                    None => Judgement::default(),
                }
            }
            Self::Known(judgement) => judgement.clone(),
        }
    }
}

impl Lasting {
    fn judge(&self, board: &Board) -> Judgement {
        if let Some(reason) = self.goal.and_then(|id| board.outcome(id).reason()) {
            Judgement {
                trace: Some(Arc::default()),
                ..Judgement::because(Verdict::No, reason.clone())
            }
        } else if let Some(Outcome::Trace(trace)) = self.deadlock.map(|id| board.outcome(id)) {
            Judgement {
                trace: Some(trace.clone()),
                ..Judgement::because(Verdict::No, Argument::NothingFires)
            }
        } else {
            avoided(board, self.stuck)
        }
    }
}

fn avoided(board: &Board, id: QuestionId) -> Judgement {
    judge(board.outcome(id), Verdict::No, Verdict::Yes)
}

fn judge(outcome: &Outcome, if_reached: Verdict, if_not: Verdict) -> Judgement {
    let after =
        |trace: &Arc<Trace>| Judgement { trace: Some(trace.clone()), ..Judgement::of(if_reached) };
    match outcome {
        Outcome::Trace(trace) => after(trace),
        Outcome::Pump(trace, pump) => Judgement { pump: Some(pump.clone()), ..after(trace) },
        Outcome::Stuck(trace, transition, reason) => {
            Judgement { transition: *transition, reason: Some(reason.clone()), ..after(trace) }
        }
        Outcome::Unreachable(reason) => Judgement::because(if_not, reason.clone()),
        _ => Judgement::default(),
    }
}

fn all_fire(board: &Board, fires: &Range<QuestionId>) -> Judgement {
    let outcomes = || fires.clone().map(|id| board.outcome(id));
    match outcomes().enumerate().find_map(|(at, outcome)| Some((at, outcome.reason()?))) {
        Some((at, reason)) => Judgement {
            transition: Some(TransitionId::new(at)),
            ..Judgement::because(Verdict::No, reason.clone())
        },
        None if outcomes().all(Outcome::is_reached) => {
            Judgement::because(Verdict::Yes, Argument::AllEnabled)
        }
        None => Judgement::default(),
    }
}
