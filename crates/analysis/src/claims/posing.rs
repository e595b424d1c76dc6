//! Puts each claim as questions of the one kind.

use std::ops::Range;
use std::sync::Arc;

use pnet_net::{Claim, Condition, Net, Workflow};

use super::Judgement;
use crate::engine::QuestionId;
use crate::formula::{Formula, Linear};
use crate::question::{Deadlock, Fires, Goals, Grows, Meets, Question, Stuck, Target, meeting};
use crate::{Argument, Cause, Verdict};

/// How a claim follows from the answers to some questions.
pub(super) enum Plan {
    /// It holds if this is reachable.
    Reach(QuestionId),
    /// It holds unless this is.
    Avoid(QuestionId),
    /// The questions whether each transition fires.
    QuasiLive(Range<QuestionId>),
    Lasting(Lasting),
    /// With the initial tokens always to be had again, it is enough for each transition to fire.
    Live {
        lasting: Lasting,
        restart: QuestionId,
        fires: Range<QuestionId>,
    },
    Sound {
        improper: QuestionId,
        grows: QuestionId,
        lasting: Lasting,
        fires: Range<QuestionId>,
    },
    /// It holds unless the first is reachable, which it is not unless the second is.
    AvoidPart(QuestionId, QuestionId),
    Known(Judgement),
    /// It stays unknown, though no limit is to blame.
    Unsupported,
}

/// The question whether a goal can be lost, and two easier ones that may show that it can.
pub(super) struct Lasting {
    pub(super) stuck: QuestionId,
    pub(super) deadlock: Option<QuestionId>,
    pub(super) goal: Option<QuestionId>,
}

impl Plan {
    pub(super) fn for_each_question(&self, visit: impl FnMut(QuestionId)) {
        let (own, lasting, fires) = match self {
            Self::Reach(id) | Self::Avoid(id) => ([Some(*id), None], None, 0..0),
            Self::AvoidPart(part, whole) => ([Some(*part), Some(*whole)], None, 0..0),
            Self::QuasiLive(fires) => ([None; 2], None, fires.clone()),
            Self::Lasting(lasting) => ([None; 2], Some(lasting), 0..0),
            Self::Live { lasting, restart, fires } => {
                ([Some(*restart), None], Some(lasting), fires.clone())
            }
            Self::Sound { improper, grows, lasting, fires } => {
                ([Some(*improper), Some(*grows)], Some(lasting), fires.clone())
            }
            Self::Known(_) | Self::Unsupported => ([None; 2], None, 0..0),
        };
        let lasting = lasting.into_iter().flat_map(|all| [Some(all.stuck), all.deadlock, all.goal]);
        own.into_iter().chain(lasting).flatten().chain(fires).for_each(visit);
    }
}

pub(super) struct Poser<'a> {
    net: &'a Net,
    finals: &'a [Condition],
    pub(super) questions: Vec<Question>,
    deadlocks: Vec<(Formula, QuestionId)>,
    grows: Option<QuestionId>,
    fires: Option<Range<QuestionId>>,
}

impl<'a> Poser<'a> {
    pub(super) fn new(net: &'a Net, finals: &'a [Condition]) -> Self {
        Self { net, finals, questions: Vec::new(), deadlocks: Vec::new(), grows: None, fires: None }
    }

    /// For any claim but those about findings. A workflow net must have its token.
    pub(super) fn pose(&mut self, claim: &Claim, is_required: bool) -> Plan {
        let net = self.net;
        let plan = match claim {
            Claim::Always(condition) => Plan::Avoid(self.ask(meeting(net, condition, false))),
            Claim::Never(condition) => Plan::Avoid(self.ask(meeting(net, condition, true))),
            Claim::Reachable(condition) => Plan::Reach(self.ask(meeting(net, condition, true))),
            Claim::AlwaysReachable(condition) => {
                let goal = Some(self.ask(meeting(net, condition, true)));
                Plan::Lasting(Lasting {
                    goal,
                    ..self.lasting(Goals::Condition(meeting(net, condition, true)))
                })
            }
            Claim::DeadlockFree => Plan::Avoid(self.unintended_deadlock()),
            Claim::Bounded => Plan::Avoid(self.grows()),
            Claim::Safe => Plan::Avoid(
                self.ask(meets(Formula::any(net.own_places().map(|p| Formula::at_least(p, 2))))),
            ),
            Claim::QuasiLive | Claim::Live if net.transition_count() == 0 => {
                Plan::Known(Judgement::because(Verdict::Yes, Argument::NoTransitions))
            }
            Claim::QuasiLive => Plan::QuasiLive(self.fires()),
            Claim::Live => {
                let initial: Vec<_> =
                    net.places().zip(net.initial().as_slice().iter().copied()).collect();
                let restart =
                    self.ask(Box::new(Stuck(Goals::Condition(meets(Formula::covers(&initial))))));
                Plan::Live {
                    lasting: self.lasting(Goals::Transitions),
                    restart,
                    fires: self.fires(),
                }
            }
            Claim::Reversible => Plan::Lasting(
                self.lasting(Goals::Condition(meets(Formula::exactly(net.initial().as_slice())))),
            ),
            Claim::Sound => match net.workflow() {
                Ok(workflow) => self.sound(workflow),
                Err(_) => Plan::Known(Judgement {
                    cause: Some(Cause::NotAWorkflowNet),
                    ..Judgement::of(Verdict::No)
                }),
            },
            Claim::Unsupported(_) => Plan::Unsupported,
            _ => Plan::Known(Judgement::default()),
        };
        plan.for_each_question(|id| self.questions[id].is_required |= is_required);
        plan
    }

    /// That no deadlock is unintended. Without finals, one is if a token is left that could be used.
    pub(super) fn pose_stuck_free(&mut self, is_required: bool) -> Plan {
        let (net, whole) = (self.net, self.unintended_deadlock());
        let usable = net.own_places().filter(|&place| !net.consumers(place).is_empty());
        let part = match self.finals {
            [] => self.deadlock(Formula::any(usable.map(|place| Formula::at_least(place, 1)))),
            _ => whole,
        };
        self.questions[part].is_required |= is_required;
        Plan::AvoidPart(part, whole)
    }

    fn sound(&mut self, Workflow { sink, .. }: Workflow) -> Plan {
        let two_tokens =
            Linear::new(self.net.own_places().map(|place| (place, 1)), 2).map(Formula::from);
        let improper = Formula::all([Formula::at_least(sink, 1)].into_iter().chain(two_tokens));
        let end = self.net.one_token_on(sink);
        let lasting = self.lasting(Goals::End(meets(Formula::exactly(&end))));
        Plan::Sound {
            improper: self.ask(meets(improper)),
            grows: self.grows(),
            lasting,
            fires: self.fires(),
        }
    }

    fn lasting(&mut self, goals: Goals) -> Lasting {
        let elsewhere = match goals.single() {
            Some(goal) => goal.formula(self.net).map(|goal| goal.negated()),
            None => Some(Formula::constant(true)),
        };
        let deadlock = elsewhere.map(|elsewhere| self.deadlock(elsewhere));
        Lasting { stuck: self.ask(Box::new(Stuck(goals))), deadlock, goal: None }
    }

    fn unintended_deadlock(&mut self) -> QuestionId {
        let unintended = Condition::Not(Condition::Any(self.finals.to_vec()).into());
        match Formula::of(self.net, &unintended) {
            Some(formula) => self.deadlock(formula),
            None => self.ask(meeting(
                self.net,
                &Condition::All(vec![Condition::Dead, unintended]),
                true,
            )),
        }
    }

    fn deadlock(&mut self, beside: Formula) -> QuestionId {
        const MOST_COMPARED: usize = 8;
        self.deadlocks
            .iter()
            .take(MOST_COMPARED)
            .find(|known| known.0 == beside)
            .map(|known| known.1)
            .unwrap_or_else(|| {
                let id = self.ask(Box::new(Deadlock(Arc::new(beside.clone()))));
                self.deadlocks.push((beside, id));
                id
            })
    }

    fn grows(&mut self) -> QuestionId {
        let id = self.grows.unwrap_or_else(|| self.ask(Box::new(Grows)));
        *self.grows.insert(id)
    }

    fn fires(&mut self) -> Range<QuestionId> {
        let ask_all = || {
            let first = self.questions.len();
            self.questions.extend(self.net.transitions().map(|t| Question::new(Fires(t), false)));
            first..self.questions.len()
        };
        self.fires.get_or_insert_with(ask_all).clone()
    }

    fn ask(&mut self, target: Box<dyn Target>) -> QuestionId {
        self.questions.push(Question { target, is_required: false });
        self.questions.len() - 1
    }
}

fn meets(formula: Formula) -> Box<dyn Target> {
    Box::new(Meets::new(formula))
}
