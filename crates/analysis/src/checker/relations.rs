use std::collections::BTreeMap;
use std::sync::Once;

use pnet_net::{FindingKind, PlaceId, TransitionId, Witness};

use super::{context, decide_quietly};
use crate::analysis::Analysis;
use crate::answer::{Answer, Limit, Proof, Reason, Verdict};
use crate::board::{Board, Outcome, Role};
use crate::options::Options;
use crate::portfolio::Client;
use crate::question::{Concurrent, GroupConflict, Question, Rivals, Shares, Target};

/// How one transition stands to those that share a preplace with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relations {
    /// The other transitions that share a preplace with it, in the order of declaration.
    pub neighbours: Vec<Neighbour>,
    /// Whether two of its own firings are enabled as one step.
    pub self_concurrent: Answer,
    /// Conflicts between three or more transitions that it is part of, at most one for each place.
    /// These are the ones that were seen: there may be more.
    pub group_conflicts: Vec<Witness>,
    /// What ended the work, if an answer is unknown.
    pub limit: Option<Limit>,
}

/// A transition that shares a preplace with the one asked about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Neighbour {
    /// The other transition.
    pub transition: TransitionId,
    /// The preplaces that the two share: at least one.
    pub shared: Vec<PlaceId>,
    /// Whether some multiset of just these two is in conflict in a reachable marking.
    pub rival: Answer,
    /// Whether a reachable marking enables the two as one step.
    pub concurrent: Answer,
}

impl Relations {
    /// The other transitions about which a question is still open.
    pub fn undecided(&self) -> impl Iterator<Item = TransitionId> {
        let is_open =
            |other: &&Neighbour| other.rival.is_unknown() || other.concurrent.is_unknown();
        self.neighbours.iter().filter(is_open).map(|other| other.transition)
    }
}

impl Analysis {
    /// The consumers of these places that may be concurrent with a consumer of the same place,
    /// themselves included. Only those that provably never are, within `options`, are left out.
    pub fn concurrent_consumers(
        &self,
        places: &[PlaceId],
        options: &Options,
    ) -> Vec<(PlaceId, TransitionId)> {
        let arcs =
            places.iter().flat_map(|&p| self.net().consumers(p).iter().map(move |arc| (p, arc.0)));
        let questions: Vec<_> = arcs.clone().map(|(place, t)| Pairing::Shares(place, t)).collect();
        arcs.zip(self.follow_up(&questions, options).outcomes())
            .filter(|entry| entry.1.reason().is_none())
            .map(|entry| entry.0)
            .collect()
    }

    /// Whether any two transitions are rivals. It searches, within `options`, only if every known
    /// conflict takes three transitions or more.
    pub fn has_rivals(&self, options: &Options) -> Verdict {
        const MOST_PAIRS: usize = 100_000;
        let (net, kind) = (self.net(), FindingKind::Conflict);
        if self
            .findings()
            .any(|witness| witness.kind() == kind && witness.step().members().len() == 2)
        {
            return Verdict::Yes;
        }
        let pairs = net
            .places()
            .filter(|&place| self.answer(place, kind).reason().is_none())
            .flat_map(|place| {
                let all = net.consumers(place);
                (0..all.len()).flat_map(move |at| {
                    all[..at].iter().map(move |u| Pairing::Rivals(place, all[at].0, u.0))
                })
            });
        let questions: Vec<_> = pairs.take(MOST_PAIRS + 1).collect();
        if questions.is_empty() {
            return Verdict::No;
        } else if questions.len() > MOST_PAIRS || !self.is_complete() {
            return Verdict::Unknown;
        }
        let board = self.follow_up(&questions, options);
        if board.outcomes().any(Outcome::is_reached) {
            Verdict::Yes
        } else if board.has_required_questions() {
            Verdict::Unknown
        } else {
            Verdict::No
        }
    }

    /// Decides the rivals of a transition, and what it is concurrent with.
    ///
    /// This starts from what the analysis knows, and searches within `options` for the rest.
    pub fn relations(&self, transition: TransitionId, options: &Options) -> Relations {
        let net = self.net();
        let mut shared: BTreeMap<TransitionId, Vec<PlaceId>> = BTreeMap::new();
        for &(place, _) in net.pre(transition) {
            for &(other, _) in net.consumers(place) {
                shared.entry(other).or_default().push(place);
            }
        }
        let mut questions = Vec::new();
        for (&other, places) in &shared {
            questions.push(Pairing::Concurrent(places[0], transition, other));
            if other != transition {
                questions.push(Pairing::Rivals(places[0], transition, other));
            }
        }
        let may_have_group = |&place: &PlaceId| {
            net.consumers(place).len() > 2
                && FindingKind::ALL.iter().all(|&kind| self.answer(place, kind).reason().is_none())
        };
        let preplaces = net.pre(transition).iter().map(|arc| arc.0);
        questions.extend(preplaces.filter(may_have_group).map(|p| Pairing::Group(p, transition)));

        let board = self.follow_up(&questions, options);
        let mut answers = board.outcomes().map(Outcome::to_answer);
        let mut next = || answers.next().unwrap_or(Answer::Unknown);
        let mut self_concurrent = Answer::Absent(Reason::of(Proof::TooFewConsumers));
        let mut neighbours = Vec::new();
        for (other, shared) in shared {
            let concurrent = next();
            if other == transition {
                self_concurrent = concurrent;
            } else {
                neighbours.push(Neighbour { transition: other, shared, rival: next(), concurrent });
            }
        }
        let group_conflicts = answers.filter_map(|answer| answer.witness().cloned()).collect();
        let limit = board.has_required_questions().then(|| board.budget().limit());
        Relations { neighbours, self_concurrent, group_conflicts, limit }
    }

    fn follow_up(&self, relations: &[Pairing], options: &Options) -> Board {
        let context = context(self.0.flat.clone(), options.start(self.net()), self.facts());
        let questions = relations.iter().map(|relation| relation.question()).collect();
        let (mut board, mut traces) = (Board::new(&context, Role::Findings, questions), Vec::new());
        // A hover then tells the same story as the squiggle.
        for witness in self.findings() {
            let shown = board
                .triggered_at(witness.place(), true, true)
                .filter(|&id| relations[id].is_about(witness));
            traces.extend(shown.map(|id| (Some(id), witness.trace().clone())));
        }
        board.earlier.traces = traces;
        let follow_up = FollowUp { analysis: self, relations, board, implied: Once::new() };
        decide_quietly(&follow_up);
        follow_up.board
    }
}

struct FollowUp<'a> {
    analysis: &'a Analysis,
    relations: &'a [Pairing],
    board: Board,
    implied: Once,
}

impl Client for FollowUp<'_> {
    fn board(&self) -> &Board {
        &self.board
    }

    /// It comes after the facts, which give the more specific reasons.
    fn review(&self) {
        self.implied.call_once(|| {
            for id in self.board.open_questions() {
                let reason = self.relations[id].implied_absence(self.analysis);
                reason.into_iter().for_each(|reason| self.board.post_unreachable(id, reason));
            }
        });
    }
}

/// A question about transitions that take from a place.
#[derive(Clone, Copy)]
enum Pairing {
    Shares(PlaceId, TransitionId),
    Concurrent(PlaceId, TransitionId, TransitionId),
    Rivals(PlaceId, TransitionId, TransitionId),
    Group(PlaceId, TransitionId),
}

impl Pairing {
    fn question(self) -> (Question, bool) {
        match self {
            Self::Shares(place, t) => (Question::reach(Shares(place, t)), true),
            Self::Concurrent(place, t, u) => (Question::reach(Concurrent(place, t, u)), true),
            Self::Rivals(place, t, u) => (Question::reach(Rivals(place, t, u)), true),
            Self::Group(place, t) => (Question::reach(GroupConflict(place, t)), false),
        }
    }

    fn is_about(self, witness: &Witness) -> bool {
        let has = |transition| witness.step().times(transition) > 0;
        match self {
            Self::Concurrent(_, t, u) => {
                witness.kind() == FindingKind::Violation && has(t) && has(u)
            }
            Self::Rivals(_, t, u) => witness.kind() == FindingKind::Conflict && has(t) && has(u),
            Self::Shares(_, t) | Self::Group(_, t) => has(t),
        }
    }

    /// What the answers about places say to it.
    fn implied_absence(self, analysis: &Analysis) -> Option<Reason> {
        let net = analysis.net();
        let no_violation = |place| analysis.answer(place, FindingKind::Violation).reason().cloned();
        match self {
            Self::Shares(place, _) => no_violation(place),
            Self::Concurrent(_, t, u) => net
                .pre(t)
                .iter()
                .filter(|arc| net.takes(u, arc.0) > 0)
                .find_map(|arc| no_violation(arc.0)),
            Self::Rivals(place, t, u) => {
                let mut reason = Reason::default();
                for (place, _) in Rivals(place, t, u).overdrafts(net) {
                    reason.extend(analysis.answer(place, FindingKind::Conflict).reason()?);
                }
                Some(reason)
            }
            Self::Group(..) => None,
        }
    }
}
