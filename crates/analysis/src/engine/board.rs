//! The questions about one net, and all that the methods have found out about them.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::Thread;

use pnet_net::{Net, PlaceId, TransitionId};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Budget, Outcome, Shape, Stop, turns};
use crate::facts::{Bound, Fact};
use crate::formula::Formula;
use crate::question::{CaseIndex, Goals, Question, Target, Trigger};
use crate::{Cancel, Invariant, Reason};

/// A question's position on the board.
pub(crate) type QuestionId = usize;

#[derive(Default)]
struct Facts {
    /// Each rests only on those before it.
    all: Vec<Fact>,
    bounds: FxHashSet<Arc<Invariant>>,
}

/// How far a question is refuted, and by what.
#[derive(Clone, Default)]
pub(super) struct Refuted {
    pub(super) up_to: CaseIndex,
    pub(super) reason: Reason,
    /// What is left of its formula: the same reachable markings meet it, for this reason.
    pub(super) rest: Option<(Arc<Formula>, Reason)>,
}

pub(crate) struct Board {
    shape: Arc<Shape>,
    budget: Arc<Budget>,
    questions: Vec<Question>,
    outcomes: Vec<OnceLock<Outcome>>,
    refuted: Vec<Mutex<Refuted>>,
    /// For each place, its questions, and whether two tokens trigger them, or two consumers.
    at_place: Vec<SmallVec<[(u32, bool); 2]>>,
    fires: Vec<Option<u32>>,
    /// The questions with a trigger that is at no place or transition.
    global: Vec<QuestionId>,
    open: AtomicUsize,
    open_required: AtomicUsize,
    open_fires: AtomicUsize,
    facts: Mutex<Facts>,
    fact_count: AtomicUsize,
    /// The memory of its traces and facts.
    charged: AtomicUsize,
    closed: Cancel,
    closing: Vec<OnceLock<Cancel>>,
    /// Woken when a question closes that may end a race.
    caller: OnceLock<Thread>,
    /// Whether a method set it up, for questions of its own.
    is_nested: bool,
}

impl Board {
    /// A transition may have one question with [`Trigger::Enabled`].
    pub(crate) fn new(shape: Arc<Shape>, questions: Vec<Question>, budget: Arc<Budget>) -> Self {
        let mut at_place = vec![SmallVec::new(); shape.net.place_count()];
        let (mut fires, mut global) = (vec![None; shape.net.transition_count()], Vec::new());
        for (id, question) in (0..).zip(&questions) {
            match question.target.trigger() {
                Trigger::Enabled(transition) => fires[transition.index()] = Some(id),
                Trigger::TwoTokens(place) => at_place[place.index()].push((id, true)),
                Trigger::TwoConsumers(place) => at_place[place.index()].push((id, false)),
                _ => global.push(id as usize),
            }
        }
        let closed = Cancel::new();
        if questions.is_empty() {
            closed.cancel();
        }
        Self {
            shape,
            budget,
            outcomes: questions.iter().map(|_| OnceLock::new()).collect(),
            refuted: questions.iter().map(|_| Mutex::default()).collect(),
            closing: questions.iter().map(|_| OnceLock::new()).collect(),
            open: questions.len().into(),
            open_required: questions.iter().filter(|q| q.is_required).count().into(),
            open_fires: fires.iter().flatten().count().into(),
            at_place,
            fires,
            global,
            questions,
            facts: Mutex::default(),
            fact_count: 0.into(),
            charged: 0.into(),
            closed,
            caller: OnceLock::new(),
            is_nested: false,
        }
    }

    /// A board for a method's own questions, within the same budget. It starts with this board's
    /// facts if it is about the same net.
    pub(crate) fn nested(&self, shape: Arc<Shape>, questions: Vec<Question>) -> Result<Self, Stop> {
        let is_same = Arc::ptr_eq(&shape, &self.shape);
        let bytes = 400 * questions.len() + shape.size() * if is_same { 16 } else { 120 };
        let mut board = Self::new(shape, questions, self.budget.clone());
        board.is_nested = true;
        board.charge(bytes)?;
        if is_same {
            board.adopt_facts(&self.facts_from(0));
        }
        Ok(board)
    }

    pub(crate) fn net(&self) -> &Net {
        &self.shape.net
    }

    pub(crate) fn shape(&self) -> &Arc<Shape> {
        &self.shape
    }

    pub(crate) fn budget(&self) -> &Arc<Budget> {
        &self.budget
    }

    pub(crate) fn target(&self, id: QuestionId) -> &dyn Target {
        &*self.questions[id].target
    }

    /// The question's formula, as far as it has been simplified.
    pub(crate) fn formula(&self, id: QuestionId) -> Option<Arc<Formula>> {
        let rest = self.refuted(id).rest.as_ref().map(|rest| rest.0.clone());
        // That of a deadlock is made anew each time, and is as large as the net.
        if rest.is_none() && self.target(id).beside_deadlock().is_some() {
            self.budget.reserve_for(70 * self.shape.size()).ok()?;
        }
        rest.or_else(|| self.target(id).formula(self.net()))
    }

    /// The size of the formula if it has been simplified.
    pub(crate) fn formula_size(&self, id: QuestionId) -> Option<usize> {
        self.refuted(id).rest.as_ref().map(|rest| rest.0.size())
    }

    /// Raised when no question is open.
    pub(crate) fn closed(&self) -> &Cancel {
        &self.closed
    }

    /// Raised when a question closes.
    pub(crate) fn closing(&self, id: QuestionId) -> Cancel {
        let signal = self.closing[id].get_or_init(Cancel::new);
        if !self.is_open(id) {
            signal.cancel();
        }
        signal.clone()
    }

    pub(crate) fn is_nested(&self) -> bool {
        self.is_nested
    }

    #[inline]
    pub(crate) fn is_open(&self, id: QuestionId) -> bool {
        self.outcomes[id].get().is_none()
    }

    /// The questions that are open at the moment that the iterator reaches them.
    pub(crate) fn open_questions(&self) -> impl Iterator<Item = QuestionId> + '_ {
        (0..self.questions.len()).filter(|&id| self.is_open(id))
    }

    /// The open questions with one of the triggers that are at no place or transition.
    pub(crate) fn open_with(&self, trigger: Trigger) -> impl Iterator<Item = QuestionId> + '_ {
        self.open_global().filter(move |&id| self.target(id).trigger() == trigger)
    }

    /// The open questions that are about no one place or transition.
    pub(crate) fn open_global(&self) -> impl Iterator<Item = QuestionId> + '_ {
        self.global.iter().copied().filter(|&id| self.is_open(id))
    }

    pub(crate) fn is_global(&self, id: QuestionId) -> bool {
        self.global.binary_search(&id).is_ok()
    }

    #[inline]
    pub(crate) fn open_at(&self, place: PlaceId) -> impl Iterator<Item = QuestionId> + '_ {
        self.triggered_at(place, true, true)
    }

    /// The open questions at a place that has two tokens and an enabled consumer, or two enabled
    /// consumers.
    #[inline]
    pub(crate) fn triggered_at(
        &self,
        place: PlaceId,
        two_tokens: bool,
        two_consumers: bool,
    ) -> impl Iterator<Item = QuestionId> + '_ {
        let all = if two_tokens || two_consumers { &self.at_place[place.index()][..] } else { &[] };
        let triggered = all.iter().filter(move |q| if q.1 { two_tokens } else { two_consumers });
        triggered.map(|question| question.0 as usize).filter(|&id| self.is_open(id))
    }

    /// The open questions that are required, or the others once none of those is left.
    pub(crate) fn questions_to_work_on(&self) -> impl Iterator<Item = QuestionId> + '_ {
        self.open_questions().filter(|&id| self.is_worked_on(id))
    }

    /// Those of them whose cases say what they ask.
    pub(crate) fn questions_with_cases(&self) -> impl Iterator<Item = QuestionId> + '_ {
        self.questions_to_work_on().filter(|&id| self.target(id).has_cases())
    }

    /// The open questions about what stays reachable.
    pub(crate) fn open_goals(&self) -> impl Iterator<Item = (QuestionId, &Goals)> + '_ {
        self.open_global().filter_map(|id| Some((id, self.target(id).goals()?)))
    }

    pub(crate) fn is_worked_on(&self, id: QuestionId) -> bool {
        self.is_open(id) && (self.questions[id].is_required || !self.has_required_questions())
    }

    pub(crate) fn open_count(&self) -> usize {
        self.open.load(Relaxed)
    }

    pub(crate) fn has_required_questions(&self) -> bool {
        self.open_required.load(Relaxed) > 0
    }

    pub(crate) fn outcome(&self, id: QuestionId) -> &Outcome {
        self.outcomes[id].get().unwrap_or(&Outcome::Open)
    }

    pub(crate) fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        (0..self.questions.len()).map(|id| self.outcome(id))
    }

    /// Records that a reachable marking enables a transition, and says whether that is news.
    #[inline]
    pub(crate) fn post_enabled(&self, transition: TransitionId) -> bool {
        self.fires[transition.index()]
            .is_some_and(|id| self.is_open(id as usize) && self.close(id as usize, Outcome::Seen))
    }

    pub(crate) fn post_unreachable(&self, id: QuestionId, reason: Reason) {
        self.close(id, Outcome::Unreachable(reason));
    }

    /// For a proof that no reachable marking meets what [`formula`](Self::formula) gave.
    pub(crate) fn post_formula_unreachable(&self, id: QuestionId, mut reason: Reason) {
        if let Some((_, simplified_by)) = &self.refuted(id).rest {
            reason.extend(simplified_by);
        }
        self.post_unreachable(id, reason);
    }

    pub(crate) fn withdraw(&self, id: QuestionId) {
        self.close(id, Outcome::Withdrawn);
    }

    pub(super) fn close(&self, id: QuestionId, outcome: Outcome) -> bool {
        let (is_seen, is_progress) =
            (matches!(outcome, Outcome::Seen), !matches!(outcome, Outcome::Withdrawn));
        if self.outcomes[id].set(outcome).is_err() {
            return false;
        }
        self.closing[id].get().into_iter().for_each(Cancel::cancel);
        let is_last = |count: &AtomicUsize| count.fetch_sub(1, Relaxed) == 1;
        let Question { target, is_required } = &self.questions[id];
        let mut may_end = *is_required && is_last(&self.open_required);
        may_end |= match target.trigger() {
            Trigger::Enabled(_) => is_last(&self.open_fires) || !is_seen,
            Trigger::TwoTokens(_) | Trigger::TwoConsumers(_) => false,
            _ => true,
        };
        if is_last(&self.open) {
            self.closed.cancel();
            may_end = true;
        }
        if *is_required && is_progress {
            self.reward();
        }
        if may_end {
            self.wake();
        }
        true
    }

    /// Has the caller look at what is known.
    pub(crate) fn wake(&self) {
        self.caller.get().into_iter().for_each(Thread::unpark);
    }

    pub(super) fn wake_this_thread_from_now_on(&self) {
        self.caller.get_or_init(std::thread::current);
    }

    fn reward(&self) {
        if !self.is_nested() {
            turns::reward();
        }
    }

    pub(super) fn charge(&self, bytes: usize) -> Result<(), Stop> {
        self.budget.charge(bytes).map(|()| _ = self.charged.fetch_add(bytes, Relaxed))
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

    pub(crate) fn has_fact(&self, is_wanted: fn(&Fact) -> bool) -> bool {
        self.facts().all.iter().any(is_wanted)
    }

    pub(crate) fn find_fact<T>(&self, pick: impl FnMut(&Fact) -> Option<T>) -> Option<T> {
        self.facts().all.iter().rev().find_map(pick)
    }

    pub(crate) fn post_bound(&self, bound: Bound) -> Result<(), Stop> {
        let is_new = self.facts().bounds.insert(bound.invariant().clone());
        if is_new { self.post_fact(Fact::Bound(bound.into())) } else { Ok(()) }
    }

    pub(crate) fn post_fact(&self, fact: Fact) -> Result<(), Stop> {
        self.charge(fact.bytes())?;
        self.reward();
        let is_decisive = matches!(fact, Fact::Maxima(..) | Fact::Pairs(_));
        self.adopt_facts(&[fact]);
        if is_decisive {
            self.wake();
        }
        Ok(())
    }

    /// Takes facts that were checked against this same net.
    pub(crate) fn adopt_facts(&self, checked: &[Fact]) {
        let mut facts = self.facts();
        facts.all.extend_from_slice(checked);
        self.fact_count.store(facts.all.len(), Release);
    }

    fn facts(&self) -> MutexGuard<'_, Facts> {
        self.facts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        self.budget.release(*self.charged.get_mut());
    }
}
