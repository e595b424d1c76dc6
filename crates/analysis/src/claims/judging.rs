//! From the answers to a claim's questions to its verdict.

use std::ops::Range;
use std::sync::Arc;

use pnet_net::{Trace, TransitionId};

use super::posing::{HomeSpace, Plan};
use crate::answer::{Argument, Verdict};
use crate::board::{Board, Outcome, QuestionId};
use crate::judgement::{Cause, Judgement};

type Outcomes<'f, 'a> = &'f dyn Fn(QuestionId) -> &'a Outcome;

impl Plan {
    pub(super) fn judge(&self, board: &Board) -> Judgement {
        self.judge_by(&|id| board.outcome(id))
    }

    fn judge_by(&self, outcome: Outcomes) -> Judgement {
        match self {
            Self::Reach(id) => judge(outcome(*id), Verdict::Yes, Verdict::No),
            Self::Avoid(id) => avoided(outcome, *id),
            Self::AvoidPart(part, whole) => {
                avoided(outcome, if outcome(*whole).reason().is_some() { *whole } else { *part })
            }
            Self::QuasiLive(fires) => all_fire(outcome, fires),
            Self::HomeSpace(home_space) => home_space.judge(outcome),
            Self::Live { home_space, restart, fires } => {
                match (all_fire(outcome, fires), home_space.judge(outcome)) {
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
                            && outcome(*restart).reason().is_some() =>
                    {
                        Judgement::because(Verdict::Yes, Argument::Restartable)
                    }
                    (_, other) => other,
                }
            }
            Self::Sound { improper, grows, home_space, fires } => {
                let parts = [
                    (Cause::ImproperCompletion, avoided(outcome, *improper)),
                    (Cause::Unbounded, avoided(outcome, *grows)),
                    (Cause::NoCompletion, home_space.judge(outcome)),
                    (Cause::DeadTransition, all_fire(outcome, fires)),
                ];
                match parts.iter().find(|part| part.1.verdict == Verdict::No) {
                    Some((cause, broken)) => Judgement { cause: Some(*cause), ..broken.clone() },
                    // Every transition gives a token, so a net that can always complete has none over.
                    None if parts[3].1.is_decided() => parts[2].1.clone(),
                    None => Judgement::default(),
                }
            }
            Self::Known(judgement) => judgement.clone(),
            Self::Unsupported => Judgement::default(),
        }
    }
}

impl HomeSpace {
    fn judge(&self, outcome: Outcomes) -> Judgement {
        if let Some(reason) = self.goal.and_then(|id| outcome(id).reason()) {
            Judgement {
                trace: Some(Arc::default()),
                ..Judgement::because(Verdict::No, reason.clone())
            }
        } else if let Some(Outcome::Trace(trace)) = self.deadlock.map(outcome) {
            Judgement {
                trace: Some(trace.clone()),
                ..Judgement::because(Verdict::No, Argument::NothingFires)
            }
        } else {
            avoided(outcome, self.stuck)
        }
    }
}

fn avoided(outcome: Outcomes, id: QuestionId) -> Judgement {
    judge(outcome(id), Verdict::No, Verdict::Yes)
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

fn all_fire(outcome: Outcomes, fires: &Range<QuestionId>) -> Judgement {
    let outcomes = || fires.clone().map(outcome);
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

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use pnet_testing::space::Space;
    use pnet_testing::{outline, random};

    use super::*;
    use crate::claims::posing::Poser;
    use crate::methods::{components, exhaustive};
    use crate::tests::{context, run};

    #[test]
    fn no_verdict_is_wrong_whichever_questions_stay_open() {
        let (open, mut restartable) = (Outcome::Open, 0);
        for seed in 0..1500 {
            let (net, rng) = (random::any(seed), &mut Rng::with_seed(seed));
            let space = Space::of(&net);
            if !space.is_whole || net.initial().total() == 0 {
                continue;
            }
            let (claims, context) = (random::claims(&net, rng), context(&net));
            let mut poser = Poser::new(&net, &[], &context.budget);
            let plans: Vec<_> = claims.iter().map(|claim| poser.pose(claim, true)).collect();
            let board = Board::new(&context, crate::board::Role::Claims, poser.questions);
            run(&board, u64::MAX, exhaustive::run);
            run(&board, u64::MAX, components::run);
            for (claim, plan) in claims.iter().zip(plans) {
                let Some(holds) = space.holds(claim, &[]) else { continue };
                for _ in 0..16 {
                    let is_known: Vec<_> = board.outcomes().map(|_| rng.u8(..4) > 0).collect();
                    let judged =
                        plan.judge_by(&|id| if is_known[id] { board.outcome(id) } else { &open });
                    let wrong = if holds { Verdict::No } else { Verdict::Yes };
                    assert_ne!(judged.verdict, wrong, "{claim:?} in {}", outline(&net));
                    restartable += usize::from(judged.reason == Some(Argument::Restartable.into()));
                }
            }
        }
        assert!(restartable > 50, "{restartable}");
    }
}
