//! The questions of one call, and all that the methods have found out about them.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::Thread;

use pnet_net::{Net, PlaceId, Replay, Trace, TransitionId, Witness};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Budget, CaseIndex, Clock, Question, Shape, Sighting, Stop, turns};
use crate::facts::{Bound, Fact};
use crate::{Answer, Invariant, Options, Reason};

/// A question's position on the board.
pub(crate) type QuestionId = usize;

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Open,
    Present(Arc<Witness>),
    /// The answer yes to [`Question::Fires`], which is no finding and keeps no witness.
    Enabled,
    Absent(Reason),
}

impl Outcome {
    pub(crate) fn to_answer(&self) -> Answer {
        match self {
            Self::Present(witness) => Answer::Present(witness.clone()),
            Self::Absent(reason) => Answer::Absent(reason.clone()),
            Self::Open | Self::Enabled => Answer::Unknown,
        }
    }
}

#[derive(Default)]
struct Facts {
    /// Each rests only on those before it.
    all: Vec<Fact>,
    bounds: FxHashSet<Arc<Invariant>>,
}

/// How far a question's cases are refuted, and by what.
#[derive(Clone, Default)]
pub(super) struct Refuted {
    pub(super) up_to: CaseIndex,
    pub(super) reason: Reason,
}

pub(crate) struct Board {
    shape: Arc<Shape>,
    budget: Budget,
    questions: Vec<Question>,
    outcomes: Vec<OnceLock<Outcome>>,
    refuted: Vec<Mutex<Refuted>>,
    at_place: Vec<SmallVec<[QuestionId; 2]>>,
    fires: Vec<Option<QuestionId>>,
    open: AtomicUsize,
    open_required: AtomicUsize,
    facts: Mutex<Facts>,
    fact_count: AtomicUsize,
    dead_transitions: bool,
    /// Woken when the last required question closes, and again at the last of all.
    caller: Thread,
}

impl Board {
    pub(crate) fn new(shape: Arc<Shape>, questions: Vec<Question>, options: &Options) -> Self {
        let mut at_place = vec![SmallVec::new(); shape.net.place_count()];
        let mut fires = vec![None; shape.net.transition_count()];
        for (id, &question) in questions.iter().enumerate() {
            match (question, question.place()) {
                (Question::Fires(transition), _) => fires[transition.index()] = Some(id),
                (_, Some(place)) => at_place[place.index()].push(id),
                _ => {}
            }
        }
        let dead_transitions = options.dead_transitions;
        Self {
            shape,
            budget: Budget::new(options),
            outcomes: questions.iter().map(|_| OnceLock::new()).collect(),
            refuted: questions.iter().map(|_| Mutex::default()).collect(),
            at_place,
            fires,
            open: questions.len().into(),
            open_required: questions
                .iter()
                .filter(|q| q.is_required(dead_transitions))
                .count()
                .into(),
            questions,
            facts: Mutex::default(),
            fact_count: 0.into(),
            dead_transitions,
            caller: std::thread::current(),
        }
    }

    pub(crate) fn net(&self) -> &Net {
        &self.shape.net
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    pub(crate) fn shared_shape(&self) -> Arc<Shape> {
        self.shape.clone()
    }

    pub(crate) fn budget(&self) -> &Budget {
        &self.budget
    }

    pub(crate) fn question(&self, id: QuestionId) -> Question {
        self.questions[id]
    }

    #[inline]
    pub(crate) fn is_open(&self, id: QuestionId) -> bool {
        self.outcomes[id].get().is_none()
    }

    /// The questions that are open at the moment that the iterator reaches them.
    pub(crate) fn open_questions(&self) -> impl Iterator<Item = QuestionId> + '_ {
        (0..self.questions.len()).filter(|&id| self.is_open(id))
    }

    #[inline]
    pub(crate) fn open_at(&self, place: PlaceId) -> impl Iterator<Item = QuestionId> + '_ {
        self.at_place[place.index()].iter().copied().filter(|&id| self.is_open(id))
    }

    /// The open questions that are required, or the others once none of those is left.
    pub(crate) fn questions_to_work_on(&self) -> impl Iterator<Item = QuestionId> + '_ {
        self.open_questions().filter(|&id| self.is_required(id) || !self.has_required_questions())
    }

    fn is_required(&self, id: QuestionId) -> bool {
        self.questions[id].is_required(self.dead_transitions)
    }

    pub(crate) fn open_count(&self) -> usize {
        self.open.load(Relaxed)
    }

    pub(crate) fn has_required_questions(&self) -> bool {
        self.open_required.load(Relaxed) > 0
    }

    pub(crate) fn outcomes(&self) -> impl Iterator<Item = (&Question, &Outcome)> {
        let outcomes = self.outcomes.iter().map(|outcome| outcome.get().unwrap_or(&Outcome::Open));
        self.questions.iter().zip(outcomes)
    }

    /// Records that a reachable marking enables a transition, and says whether that is news.
    #[inline]
    pub(crate) fn post_enabled(&self, transition: TransitionId) -> bool {
        self.fires[transition.index()]
            .is_some_and(|id| self.is_open(id) && self.close(id, Outcome::Enabled))
    }

    /// Replays a sighting, and closes the question if it holds.
    pub(crate) fn post_witness(&self, id: QuestionId, trace: Trace, sighting: Sighting) -> bool {
        let Sighting { kind, place, step } = sighting;
        trace.len() <= super::LONGEST_TRACE
            && Witness::replay(self.net(), kind, place, trace, step).is_ok_and(|witness| {
                let bytes = size_of_val(witness.trace().stretches());
                self.budget.charge(bytes).is_ok()
                    && self.close(id, Outcome::Present(witness.into()))
            })
    }

    /// Closes a question if a trace fires, and ends in a marking that shows it.
    pub(crate) fn post_if_shown(
        &self,
        id: QuestionId,
        trace: &Trace,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        let arcs =
            |&(t, _): &(TransitionId, u64)| self.net().pre(t).len() + self.net().post(t).len();
        clock.tick(16 * trace.stretches().iter().map(arcs).sum::<usize>())?;
        let Ok(marking) = Replay::of(self.net(), trace) else { return Ok(false) };
        trace.stretches().iter().for_each(|stretch| _ = self.post_enabled(stretch.0));
        let sighting = self.sight(id, &marking, clock)?;
        Ok(sighting.is_some_and(|sighting| self.post_witness(id, trace.clone(), sighting)))
    }

    pub(crate) fn post_absent(&self, id: QuestionId, reason: Reason) {
        self.close(id, Outcome::Absent(reason));
    }

    fn close(&self, id: QuestionId, outcome: Outcome) -> bool {
        let first = self.outcomes[id].set(outcome).is_ok();
        if first {
            let is_required = self.is_required(id);
            if is_required {
                turns::reward();
            }
            let last_required = is_required && self.open_required.fetch_sub(1, Relaxed) == 1;
            let last = self.open.fetch_sub(1, Relaxed) == 1;
            if last {
                self.budget.end();
            }
            if last || last_required {
                self.caller.unpark();
            }
        }
        first
    }

    pub(super) fn refuted(&self, id: QuestionId) -> MutexGuard<'_, Refuted> {
        self.refuted[id].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// All the cases before this one are refuted.
    pub(crate) fn first_open_case(&self, id: QuestionId) -> CaseIndex {
        self.refuted(id).up_to
    }

    pub(crate) fn facts_from(&self, first: usize) -> Vec<Fact> {
        if self.fact_count.load(Acquire) == first {
            Vec::new()
        } else {
            self.facts().all[first..].to_vec()
        }
    }

    pub(crate) fn post_bound(&self, bound: Bound) -> Result<(), Stop> {
        let is_new = self.facts().bounds.insert(bound.invariant().clone());
        if is_new { self.post_fact(Fact::Bound(bound.into())) } else { Ok(()) }
    }

    pub(crate) fn post_fact(&self, fact: Fact) -> Result<(), Stop> {
        self.budget.charge(fact.bytes())?;
        turns::reward();
        self.adopt_facts(&[fact]);
        Ok(())
    }

    /// Takes facts that were checked against this same net.
    pub(super) fn adopt_facts(&self, checked: &[Fact]) {
        let mut facts = self.facts();
        facts.all.extend_from_slice(checked);
        self.fact_count.store(facts.all.len(), Release);
    }

    fn facts(&self) -> MutexGuard<'_, Facts> {
        self.facts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
