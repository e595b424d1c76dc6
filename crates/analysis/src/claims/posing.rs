//! Puts each claim as questions.

use std::ops::Range;

use pnet_net::{Claim, Condition, Net, Workflow};
use rustc_hash::FxHashMap;

use crate::answer::{Argument, Verdict};
use crate::board::QuestionId;
use crate::formula::{Formula, Linear, Translator};
use crate::judgement::{Cause, Judgement};
use crate::question::{Deadlock, Fires, Goals, Meets, Question, Target, meeting};
use crate::work::Budget;

/// How a claim follows from the answers to some questions.
pub(super) enum Plan {
    /// It holds if this is reachable.
    Reach(QuestionId),
    /// It holds unless this is.
    Avoid(QuestionId),
    /// The questions whether each transition fires.
    QuasiLive(Range<QuestionId>),
    HomeSpace(HomeSpace),
    /// With the initial tokens always to be had again, it is enough for each transition to fire.
    Live {
        home_space: HomeSpace,
        restart: QuestionId,
        fires: Range<QuestionId>,
    },
    Sound {
        improper: QuestionId,
        grows: QuestionId,
        home_space: HomeSpace,
        fires: Range<QuestionId>,
    },
    /// It holds unless the first is reachable, which it is not unless the second is.
    AvoidPart(QuestionId, QuestionId),
    Known(Judgement),
    /// It stays unknown, though no limit is to blame.
    Unsupported,
}

/// The question whether a goal can be lost, and two easier ones that may show that it can.
pub(super) struct HomeSpace {
    pub(super) stuck: QuestionId,
    pub(super) deadlock: Option<QuestionId>,
    pub(super) goal: Option<QuestionId>,
}

impl Plan {
    pub(super) fn for_each_question(&self, visit: impl FnMut(QuestionId)) {
        let (own, home_space, fires) = match self {
            Self::Reach(id) | Self::Avoid(id) => ([Some(*id), None], None, 0..0),
            Self::AvoidPart(part, whole) => ([Some(*part), Some(*whole)], None, 0..0),
            Self::QuasiLive(fires) => ([None; 2], None, fires.clone()),
            Self::HomeSpace(home_space) => ([None; 2], Some(home_space), 0..0),
            Self::Live { home_space, restart, fires } => {
                ([Some(*restart), None], Some(home_space), fires.clone())
            }
            Self::Sound { improper, grows, home_space, fires } => {
                ([Some(*improper), Some(*grows)], Some(home_space), fires.clone())
            }
            Self::Known(_) | Self::Unsupported => ([None; 2], None, 0..0),
        };
        let home_space =
            home_space.into_iter().flat_map(|all| [Some(all.stuck), all.deadlock, all.goal]);
        own.into_iter().chain(home_space).flatten().chain(fires).for_each(visit);
    }
}

pub(super) struct Poser<'a> {
    net: &'a Net,
    finals: &'a [Condition],
    translator: Translator<'a>,
    /// Each with whether it is required.
    pub(super) questions: Vec<(Question, bool)>,
    /// The questions with small formulas, which many claims may have in common.
    small: FxHashMap<Formula, QuestionId>,
    deadlocks: Vec<(Formula, QuestionId)>,
    unintended: Option<QuestionId>,
    grows: Option<QuestionId>,
    fires: Option<Range<QuestionId>>,
}

impl<'a> Poser<'a> {
    pub(super) fn new(net: &'a Net, finals: &'a [Condition], budget: &'a Budget) -> Self {
        Self {
            net,
            finals,
            translator: Translator::new(net, budget),
            small: FxHashMap::default(),
            questions: Vec::new(),
            deadlocks: Vec::new(),
            unintended: None,
            grows: None,
            fires: None,
        }
    }

    /// For any claim but those about findings. A workflow net must have its token.
    pub(super) fn pose(&mut self, claim: &Claim, is_required: bool) -> Plan {
        let net = self.net;
        let plan = match claim {
            Claim::Always(condition) => Plan::Avoid(self.reach(condition, false)),
            Claim::Never(condition) => Plan::Avoid(self.reach(condition, true)),
            Claim::Reachable(condition) => Plan::Reach(self.reach(condition, true)),
            Claim::AlwaysReachable(condition) => {
                let goal = Some(self.reach(condition, true));
                let goals = Goals::Condition(meeting(&mut self.translator, condition, true));
                let elsewhere = self.translator.formula(condition, false);
                Plan::HomeSpace(HomeSpace { goal, ..self.home_space(goals, elsewhere) })
            }
            Claim::DeadlockFree => Plan::Avoid(self.unintended_deadlock()),
            Claim::Bounded => Plan::Avoid(self.grows()),
            Claim::Safe => Plan::Avoid(self.ask(Question::Reach(meets(Formula::any(
                net.own_places().map(|p| Formula::at_least(p, 2)),
            ))))),
            Claim::QuasiLive | Claim::Live if net.transition_count() == 0 => {
                Plan::Known(Judgement::because(Verdict::Yes, Argument::NoTransitions))
            }
            Claim::QuasiLive => Plan::QuasiLive(self.fires()),
            Claim::Live => {
                let initial: Vec<_> =
                    net.places().zip(net.initial().as_slice().iter().copied()).collect();
                let restart =
                    self.ask(Question::Lose(Goals::Condition(meets(Formula::covers(&initial)))));
                Plan::Live {
                    home_space: self.home_space(Goals::Transitions, Some(Formula::constant(true))),
                    restart,
                    fires: self.fires(),
                }
            }
            Claim::Reversible => Plan::HomeSpace(
                self.keeping(Goals::Condition, Formula::exactly(net.initial().as_slice())),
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
        plan.for_each_question(|id| self.questions[id].1 |= is_required);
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
        self.questions[part].1 |= is_required;
        Plan::AvoidPart(part, whole)
    }

    fn sound(&mut self, Workflow { sink, .. }: Workflow) -> Plan {
        let two_tokens =
            Linear::new(self.net.own_places().map(|place| (place, 1)), 2).map(Formula::from);
        let improper = Formula::all([Formula::at_least(sink, 1)].into_iter().chain(two_tokens));
        let end = self.net.one_token_on(sink);
        let home_space = self.keeping(Goals::End, Formula::exactly(&end));
        Plan::Sound {
            improper: self.ask(Question::Reach(meets(improper))),
            grows: self.grows(),
            home_space,
            fires: self.fires(),
        }
    }

    fn keeping(&mut self, goals: fn(Box<dyn Target>) -> Goals, goal: Formula) -> HomeSpace {
        let elsewhere = goal.negated();
        self.home_space(goals(meets(goal)), Some(elsewhere))
    }

    /// `elsewhere` says that a marking is at no goal.
    fn home_space(&mut self, goals: Goals, elsewhere: Option<Formula>) -> HomeSpace {
        let deadlock = elsewhere.map(|elsewhere| self.deadlock(elsewhere));
        HomeSpace { stuck: self.ask(Question::Lose(goals)), deadlock, goal: None }
    }

    fn unintended_deadlock(&mut self) -> QuestionId {
        if let Some(known) = self.unintended {
            return known;
        }
        let unintended = Condition::Not(Condition::Any(self.finals.to_vec()).into());
        let id = match self.translator.formula(&unintended, true) {
            Some(formula) => self.deadlock(formula),
            None => self.reach(&Condition::All(vec![Condition::Dead, unintended]), true),
        };
        *self.unintended.insert(id)
    }

    fn deadlock(&mut self, beside: Formula) -> QuestionId {
        const MOST_COMPARED: usize = 8;
        self.deadlocks
            .iter()
            .take(MOST_COMPARED)
            .find(|known| known.0 == beside)
            .map(|known| known.1)
            .unwrap_or_else(|| {
                let id = self.ask(Question::reach(Deadlock(beside.clone())));
                self.deadlocks.push((beside, id));
                id
            })
    }

    fn grows(&mut self) -> QuestionId {
        let id = self.grows.unwrap_or_else(|| self.ask(Question::Pump));
        *self.grows.insert(id)
    }

    fn fires(&mut self) -> Range<QuestionId> {
        let ask_all = || {
            let first = self.questions.len();
            self.questions
                .extend(self.net.transitions().map(|t| (Question::reach(Fires(t)), false)));
            first..self.questions.len()
        };
        self.fires.get_or_insert_with(ask_all).clone()
    }

    fn reach(&mut self, condition: &Condition, holds: bool) -> QuestionId {
        const SMALL: usize = 64;
        let target = meeting(&mut self.translator, condition, holds);
        let formula = target.formula(self.net).filter(|formula| formula.size() <= SMALL);
        if let Some(&known) = formula.as_ref().and_then(|formula| self.small.get(formula)) {
            return known;
        }
        let id = self.ask(Question::Reach(target));
        self.small.extend(formula.map(|formula| (formula, id)));
        id
    }

    fn ask(&mut self, question: Question) -> QuestionId {
        self.questions.push((question, false));
        self.questions.len() - 1
    }
}

fn meets(formula: Formula) -> Box<dyn Target> {
    Box::new(Meets::new(formula))
}
