//! Some questions about one net, and what is known of each.
//!
//! This file is for whoever sets a board up. A method reads it through `reading`, and posts a trace
//! (`evidence`), a fact or a proof (`proofs`), or a number (`measures`).

mod cases;
mod evidence;
mod measures;
mod method;
mod outcome;
mod proofs;
mod reading;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use pnet_net::{PlaceId, Trace};
use smallvec::SmallVec;

use self::measures::Measures;
pub(crate) use self::method::{Method, Role, little_work, work};
pub(crate) use self::outcome::Outcome;
use crate::answer::Reason;
use crate::facts::{Fact, FactStore, Refuter};
use crate::formula::Formula;
use crate::net::FlatNet;
use crate::question::{CaseIndex, Kind, Question, Trigger};
use crate::work::{Budget, Cancel, Stop, Tally};

/// A question's position on the board.
pub(crate) type QuestionId = usize;

/// What all boards about one net share.
#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) flat: Arc<FlatNet>,
    pub(crate) facts: Arc<FactStore>,
    pub(crate) budget: Arc<Budget>,
    pub(crate) methods: &'static [Method],
}

impl Context {
    /// For another net, within the same budget.
    pub(crate) fn about(&self, flat: Arc<FlatNet>) -> Self {
        Self { facts: FactStore::new(&flat, &self.budget, &[]), flat, ..self.clone() }
    }
}

/// What once showed something, of this net or of one much like it. None of it is trusted.
#[derive(Default)]
pub(crate) struct Earlier {
    /// Each for one question, or for any that is about no one place or transition.
    pub(crate) traces: Vec<(Option<QuestionId>, Trace)>,
    pub(crate) facts: Vec<Fact>,
    /// What the places of those facts are here.
    pub(crate) places: Vec<Option<PlaceId>>,
}

/// How far a question is refuted, and by what.
#[derive(Clone, Default)]
struct Refuted {
    up_to: CaseIndex,
    reason: Reason,
    /// What is left of its formula: the same reachable markings meet it, for this reason.
    rest: Option<(Formula, Reason)>,
}

pub(crate) struct Board {
    context: Context,
    pub(crate) role: Role,
    pub(crate) earlier: Earlier,
    /// Each with whether the work goes on, within the budget, until it is decided.
    questions: Vec<(Question, bool)>,
    outcomes: Vec<OnceLock<Outcome>>,
    refuted: Vec<Mutex<Refuted>>,
    measures: Mutex<Measures>,
    /// For each place, its questions, and whether two tokens trigger them, or two consumers.
    at_place: Vec<SmallVec<[(u32, bool); 2]>>,
    fires: Vec<Option<u32>>,
    /// The questions of reachability with a trigger that is at no place or transition.
    global: Vec<QuestionId>,
    /// The questions of the other kinds.
    others: Vec<QuestionId>,
    open: AtomicUsize,
    open_required: AtomicUsize,
    open_of_kind: [AtomicUsize; Kind::ALL.len()],
    /// The index with which the facts are tried on all questions, and how many have been.
    sweeper: Mutex<(Option<Refuter>, Option<usize>)>,
    /// The memory of its traces and formulas.
    charged: AtomicUsize,
    closed: Cancel,
    settled: Cancel,
    closing: Vec<OnceLock<Cancel>>,
}

impl Board {
    /// A transition may have one question with [`Trigger::Enabled`].
    pub(crate) fn new(context: &Context, role: Role, questions: Vec<(Question, bool)>) -> Self {
        let net = &context.flat.net;
        let mut at_place = vec![SmallVec::new(); net.place_count()];
        let (mut fires, mut global, mut others) =
            (vec![None; net.transition_count()], vec![], vec![]);
        let mut of_kind = [0; Kind::ALL.len()];
        for (id, (question, _)) in (0..).zip(&questions) {
            of_kind[question.kind() as usize] += 1;
            let Question::Reach(target) = question else {
                others.push(id as usize);
                continue;
            };
            match target.trigger() {
                Trigger::Enabled(transition) => fires[transition.index()] = Some(id),
                Trigger::TwoTokens(place) => at_place[place.index()].push((id, true)),
                Trigger::TwoConsumers(place) => at_place[place.index()].push((id, false)),
                _ => global.push(id as usize),
            }
        }
        let measured = if of_kind[Kind::Maximise as usize] > 0 { net.place_count() } else { 0 };
        Self {
            context: context.clone(),
            role,
            earlier: Earlier::default(),
            outcomes: questions.iter().map(|_| OnceLock::new()).collect(),
            refuted: questions.iter().map(|_| Mutex::default()).collect(),
            closing: questions.iter().map(|_| OnceLock::new()).collect(),
            measures: Mutex::new(Measures::new(measured)),
            open: questions.len().into(),
            open_required: questions.iter().filter(|question| question.1).count().into(),
            open_of_kind: of_kind.map(AtomicUsize::new),
            at_place,
            fires,
            global,
            others,
            questions,
            sweeper: Mutex::default(),
            charged: 0.into(),
            closed: Cancel::new(),
            settled: Cancel::new(),
        }
    }

    /// A board for a method's own questions, within the same budget. If it is about the same net,
    /// it has the same facts.
    pub(crate) fn nested(
        &self,
        flat: &Arc<FlatNet>,
        questions: Vec<Question>,
    ) -> Result<Self, Stop> {
        let is_same = Arc::ptr_eq(flat, self.flat());
        let bytes = 400 * questions.len() + flat.size() * if is_same { 16 } else { 120 };
        let context = if is_same { self.context.clone() } else { self.context.about(flat.clone()) };
        let board = Self::new(
            &context,
            Role::Nested,
            questions.into_iter().map(|one| (one, true)).collect(),
        );
        board.charge(bytes).map(|()| board)
    }

    pub(crate) fn methods(&self) -> &'static [Method] {
        self.context.methods
    }

    /// Raised when the last question closes.
    pub(crate) fn closed(&self) -> &Cancel {
        &self.closed
    }

    /// Raised when the last required question closes.
    pub(crate) fn settled(&self) -> &Cancel {
        &self.settled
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

    pub(crate) fn withdraw(&self, id: QuestionId) {
        self.close(id, Outcome::Withdrawn);
    }

    fn close(&self, id: QuestionId, outcome: Outcome) -> bool {
        let (is_seen, is_answer) =
            (matches!(outcome, Outcome::Seen), !matches!(outcome, Outcome::Withdrawn));
        if self.outcomes[id].set(outcome).is_err() {
            return false;
        }
        self.closing[id].get().into_iter().for_each(Cancel::cancel);
        let is_last = |count: &AtomicUsize| count.fetch_sub(1, Relaxed) == 1;
        let (question, is_required) = &self.questions[id];
        self.open_of_kind[question.kind() as usize].fetch_sub(1, Relaxed);
        if *is_required && is_last(&self.open_required) {
            self.settled.cancel();
        }
        if is_last(&self.open) {
            self.closed.cancel();
        }
        if is_answer && self.role != Role::Nested {
            Tally::update(|tally| {
                tally.closed += 1;
                tally.has_progress |= *is_required;
                tally.is_decisive |= self.role == Role::Claims && !is_seen;
            });
        }
        true
    }

    fn charge(&self, bytes: usize) -> Result<(), Stop> {
        self.budget().charge(bytes).map(|()| _ = self.charged.fetch_add(bytes, Relaxed))
    }

    fn refuted(&self, id: QuestionId) -> MutexGuard<'_, Refuted> {
        lock(&self.refuted[id])
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Board {
    fn drop(&mut self) {
        self.context.budget.release(*self.charged.get_mut());
    }
}
