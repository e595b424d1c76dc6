//! The two findings at each place, and dead transitions, as questions and as answers.

use pnet_net::{FindingKind, Net, PlaceId};

use crate::answer::{Answer, Limit, Progress, Proof, Reason, Verdict};
use crate::board::{Board, Context, Outcome, Role};
use crate::question::{Conflict, Fires, Question, Violation};

#[derive(Clone)]
pub(crate) struct Findings {
    /// For each place, by kind.
    pub(crate) answers: Vec<[Answer; 2]>,
    pub(crate) fires: Vec<Outcome>,
    pub(crate) progress: Progress,
    pub(crate) limit: Option<Limit>,
}

/// What the first questions of the board ask. Those about the transitions follow.
fn asked(net: &Net) -> impl Iterator<Item = (FindingKind, PlaceId)> {
    let with = |least| net.places().filter(move |&p| net.consumers(p).len() >= least);
    with(1).map(|p| (FindingKind::Violation, p)).chain(with(2).map(|p| (FindingKind::Conflict, p)))
}

pub(crate) fn board(context: &Context, dead_transitions: bool) -> Board {
    let net = &context.flat.net;
    let findings = asked(net).map(|(kind, place)| match kind {
        FindingKind::Violation => (Question::reach(Violation(place)), true),
        FindingKind::Conflict => (Question::reach(Conflict(place)), true),
    });
    let fires = net.transitions().map(|t| (Question::reach(Fires(t)), dead_transitions));
    Board::new(context, Role::Findings, findings.chain(fires).collect())
}

impl Findings {
    pub(crate) fn of(board: &Board, is_finished: bool) -> Self {
        let trivial = Answer::Absent(Reason::of(Proof::TooFewConsumers));
        let mut answers = vec![[trivial.clone(), trivial]; board.net().place_count()];
        let (mut outcomes, mut progress) = (board.outcomes(), Progress { decided: 0, total: 0 });
        for ((kind, place), outcome) in asked(board.net()).zip(&mut outcomes) {
            let answer = outcome.to_answer();
            progress.total += 1;
            progress.decided += usize::from(!answer.is_unknown());
            answers[place.index()][kind as usize] = answer;
        }
        let limit =
            (is_finished && progress.decided < progress.total).then(|| board.budget().limit());
        Self { answers, fires: outcomes.cloned().collect(), progress, limit }
    }

    pub(crate) fn verdict(&self, kind: FindingKind) -> Verdict {
        let answers = || self.answers.iter().map(|both| &both[kind as usize]);
        if answers().any(|answer| answer.witness().is_some()) {
            Verdict::No
        } else if answers().any(Answer::is_unknown) {
            Verdict::Unknown
        } else {
            Verdict::Yes
        }
    }
}
