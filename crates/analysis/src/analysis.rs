use std::fmt;
use std::sync::Arc;

use pnet_net::{FindingKind, Net, PlaceId, Tokens, TransitionId, Witness};

use crate::engine::{self, Board, Outcome, Question, Shape};
use crate::facts::Fact;
use crate::{Answer, Limit, Options, Proof, Reason, Verdict};

/// What is known about one net. Cloning is cheap.
#[derive(Clone)]
pub struct Analysis(Arc<Results>);

struct Results {
    shape: Arc<Shape>,
    /// For each place, by kind.
    answers: Vec<[Answer; 2]>,
    fires: Vec<Outcome>,
    progress: Progress,
    limit: Option<Limit>,
    finished: bool,
    facts: Vec<Fact>,
}

/// How many of the questions about places are decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The questions with a witness or a proof.
    pub decided: usize,
    /// One for each place with a consumer, and another for each place with two.
    pub total: usize,
}

/// Decides both findings at every place, and looks for dead transitions.
pub fn analyse(net: &Arc<Net>, options: &Options) -> Analysis {
    analyse_streaming(net, options, &mut |_| {})
}

/// Like [`analyse`], and on long work calls `on_partial` on this thread with the results so far:
/// soon after they grow, and otherwise a few times a second.
pub fn analyse_streaming(
    net: &Arc<Net>,
    options: &Options,
    on_partial: &mut dyn FnMut(&Analysis),
) -> Analysis {
    if let Some(previous) = &options.previous
        && previous.is_finished()
        && previous.is_complete()
        && previous.net() == net
        && !(options.dead_transitions
            && previous.0.fires.iter().any(|f| matches!(f, Outcome::Open)))
    {
        return previous.clone();
    }
    let board = Board::new(Arc::new(Shape::new(net.clone())), Question::all(net), options);
    let mut report = || on_partial(&Analysis::of(&board, false));
    engine::decide(&board, options.previous.as_ref(), &mut report);
    Analysis::of(&board, true)
}

impl Analysis {
    pub(crate) fn of(board: &Board, finished: bool) -> Self {
        let net = board.net();
        let trivial = Answer::Absent(Reason::of(Proof::TooFewConsumers));
        let mut answers = vec![[trivial.clone(), trivial]; net.place_count()];
        let mut fires = vec![Outcome::Open; net.transition_count()];
        let mut progress = Progress { decided: 0, total: 0 };
        for (question, outcome) in board.outcomes() {
            match *question {
                Question::Finding(kind, place) => {
                    let answer = outcome.to_answer();
                    progress.total += 1;
                    progress.decided += usize::from(!answer.is_unknown());
                    answers[place.index()][kind as usize] = answer;
                }
                Question::Fires(transition) => fires[transition.index()] = outcome.clone(),
                _ => {}
            }
        }
        let limit = (finished && progress.decided < progress.total).then(|| board.budget().limit());
        let (shape, facts) = (board.shared_shape(), board.facts_from(0));
        Self(Arc::new(Results { shape, answers, fires, progress, limit, finished, facts }))
    }

    /// The net that this is about.
    pub fn net(&self) -> &Arc<Net> {
        &self.0.shape.net
    }

    /// Whether a place has a finding of this kind.
    pub fn answer(&self, place: PlaceId, kind: FindingKind) -> &Answer {
        &self.0.answers[place.index()][kind as usize]
    }

    /// The findings: the violations and then the conflicts, each in the order of their places.
    pub fn findings(&self) -> impl Iterator<Item = &Witness> {
        self.answers().filter_map(|(_, _, answer)| answer.witness())
    }

    /// The open questions, in the order of [`findings`](Self::findings).
    pub fn undecided(&self) -> impl Iterator<Item = (PlaceId, FindingKind)> {
        self.answers().filter(|entry| entry.2.is_unknown()).map(|(place, kind, _)| (place, kind))
    }

    /// Whether the net is free of this kind: a structural conflict net, or conflict-free.
    pub fn verdict(&self, kind: FindingKind) -> Verdict {
        let answers = || self.0.answers.iter().map(|both| &both[kind as usize]);
        if answers().any(|answer| answer.witness().is_some()) {
            Verdict::No
        } else if answers().any(Answer::is_unknown) {
            Verdict::Unknown
        } else {
            Verdict::Yes
        }
    }

    /// Whether some reachable marking enables a transition.
    ///
    /// Once the findings are decided this question gets only a little more time, so it can be
    /// unknown in a complete analysis.
    pub fn can_fire(&self, transition: TransitionId) -> Verdict {
        match self.0.fires[transition.index()] {
            Outcome::Open => Verdict::Unknown,
            Outcome::Absent(_) => Verdict::No,
            Outcome::Enabled | Outcome::Present(_) => Verdict::Yes,
        }
    }

    /// The transitions that provably never fire.
    pub fn dead_transitions(&self) -> impl Iterator<Item = (TransitionId, &Reason)> {
        self.net().transitions().zip(&self.0.fires).filter_map(|(t, outcome)| match outcome {
            Outcome::Absent(reason) => Some((t, reason)),
            _ => None,
        })
    }

    /// For each place, the least bound on its tokens that the proofs at hand give. It may be
    /// higher than what the place ever holds.
    pub fn bounds(&self) -> Vec<Option<Tokens>> {
        let mut bounds = vec![None::<Tokens>; self.net().place_count()];
        for fact in self.facts() {
            let Fact::Bound(bound) = fact else { continue };
            for &(place, weight) in &bound.invariant().weights {
                let most = Tokens::try_from(bound.invariant().bound / u128::from(weight)).ok();
                bounds[place.index()] = bounds[place.index()].into_iter().chain(most).min();
            }
        }
        bounds
    }

    /// Whether both findings are decided at every place.
    pub fn is_complete(&self) -> bool {
        self.0.progress.decided == self.0.progress.total
    }

    /// Whether the work is over, as it is for all but the partial results of [`analyse_streaming`].
    pub fn is_finished(&self) -> bool {
        self.0.finished
    }

    /// What ended the work, if it is finished but not complete.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// How much is decided.
    pub fn progress(&self) -> Progress {
        self.0.progress
    }

    pub(crate) fn shape(&self) -> &Arc<Shape> {
        &self.0.shape
    }

    pub(crate) fn facts(&self) -> &[Fact] {
        &self.0.facts
    }

    fn answers(&self) -> impl Iterator<Item = (PlaceId, FindingKind, &Answer)> {
        FindingKind::ALL.into_iter().flat_map(move |kind| {
            self.net().places().map(move |place| (place, kind, self.answer(place, kind)))
        })
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analysis")
            .field("progress", &self.0.progress)
            .field("limit", &self.0.limit)
            .finish_non_exhaustive()
    }
}
