//! What a method may know: the net, the facts, and the open questions of each kind.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use pnet_net::{Net, PlaceId};

use super::{Board, QuestionId};
use crate::facts::FactStore;
use crate::formula::Formula;
use crate::net::FlatNet;
use crate::question::{Goals, Kind, Question, Target, Trigger};
use crate::work::{Budget, Cancel};

/// The questions of reachability that are open, and wanted, at the moment that it reaches them.
pub(crate) struct Open<'a> {
    board: &'a Board,
    next: QuestionId,
    is_wanted: fn(&Board, QuestionId) -> bool,
}

impl Iterator for Open<'_> {
    type Item = QuestionId;

    fn next(&mut self) -> Option<QuestionId> {
        let (board, is_wanted) = (self.board, self.is_wanted);
        let is_reach = |id: QuestionId| matches!(board.questions[id].0, Question::Reach(_));
        let found = (self.next..board.questions.len())
            .find(|&id| board.is_open(id) && is_reach(id) && is_wanted(board, id));
        self.next = found.map_or(board.questions.len(), |id| id + 1);
        found
    }
}

impl Board {
    #[inline]
    pub(crate) fn net(&self) -> &Net {
        &self.context.flat.net
    }

    #[inline]
    pub(crate) fn flat(&self) -> &Arc<FlatNet> {
        &self.context.flat
    }

    pub(crate) fn budget(&self) -> &Arc<Budget> {
        &self.context.budget
    }

    pub(crate) fn facts(&self) -> &Arc<FactStore> {
        &self.context.facts
    }

    /// Whether a question of this kind is open.
    pub(crate) fn asks(&self, kind: Kind) -> bool {
        self.open_of_kind[kind as usize].load(Relaxed) > 0
    }

    #[inline]
    pub(crate) fn is_open(&self, id: QuestionId) -> bool {
        self.outcomes[id].get().is_none()
    }

    /// Raised when a question closes.
    pub(crate) fn closing(&self, id: QuestionId) -> Cancel {
        let signal = self.closing[id].get_or_init(Cancel::new);
        if !self.is_open(id) {
            signal.cancel();
        }
        signal.clone()
    }

    /// The open questions of reachability.
    pub(crate) fn open_questions(&self) -> Open<'_> {
        Open { board: self, next: 0, is_wanted: |_, _| true }
    }

    /// Those that are required, or the others once none of those is left.
    pub(crate) fn questions_to_work_on(&self) -> Open<'_> {
        Open { is_wanted: Self::is_worked_on, ..self.open_questions() }
    }

    /// Those of them whose cases say what they ask.
    pub(crate) fn questions_with_cases(&self) -> Open<'_> {
        let is_wanted = |board: &Self, id| board.is_worked_on(id) && board.target(id).has_cases();
        Open { is_wanted, ..self.open_questions() }
    }

    fn is_worked_on(&self, id: QuestionId) -> bool {
        self.questions[id].1 || !self.has_required_questions()
    }

    /// The open ones with one of the triggers that are at no place or transition.
    pub(crate) fn open_with(&self, trigger: Trigger) -> impl Iterator<Item = QuestionId> + '_ {
        let open = self.global.iter().copied().filter(|&id| self.is_open(id));
        open.filter(move |&id| self.target(id).trigger() == trigger)
    }

    /// Whether a question of reachability is about no one place or transition.
    pub(crate) fn is_global(&self, id: QuestionId) -> bool {
        self.global.binary_search(&id).is_ok()
    }

    /// The open ones at a place that has two tokens and an enabled consumer, or two enabled consumers.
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

    /// The condition of a question of reachability.
    #[inline]
    pub(crate) fn target(&self, id: QuestionId) -> &dyn Target {
        match &self.questions[id].0 {
            Question::Reach(target) => &**target,
            other => unreachable!("{other:?} is listed with no question of reachability"),
        }
    }

    /// Its formula, as far as it has been simplified.
    pub(crate) fn formula(&self, id: QuestionId) -> Option<Formula> {
        let rest = self.refuted(id).rest.as_ref().map(|rest| rest.0.clone());
        // That of a deadlock is made anew each time, and is as large as the net.
        if rest.is_none() && self.target(id).beside_deadlock().is_some() {
            self.budget().reserve_for(70 * self.flat().size()).ok()?;
        }
        rest.or_else(|| self.target(id).formula(self.net()))
    }

    /// The open questions about what stays reachable.
    pub(crate) fn open_goals(&self) -> Vec<QuestionId> {
        self.open_of(Kind::Lose).collect()
    }

    /// The goals of such a question.
    pub(crate) fn goals(&self, id: QuestionId) -> &Goals {
        match &self.questions[id].0 {
            Question::Lose(goals) => goals,
            other => unreachable!("{other:?} is listed with no question about goals"),
        }
    }

    pub(super) fn open_of(&self, kind: Kind) -> impl Iterator<Item = QuestionId> + '_ {
        let is_wanted =
            move |&id: &QuestionId| self.is_open(id) && self.questions[id].0.kind() == kind;
        self.others.iter().copied().filter(is_wanted)
    }
}
