use pnet_net::Net;
use pnet_testing::oracle::{self, Truth};
use pnet_testing::{outline, random};

use super::board;
use crate::diagram::Diagram;
use crate::engine::{Board, Clock, Outcome, Question, Stop};
use crate::facts::Refuter;
use crate::methods::{
    Exhaustive, Walks, backward, diagrams, directed, invariants, pairs, state_equation,
};

/// The shares, in percent, of the true and of the false questions that a method decided.
#[derive(Debug)]
struct Decided {
    present: usize,
    absent: usize,
}

fn questions(net: &Net) -> Vec<Question> {
    let mut questions = Question::all(net);
    for place in net.places() {
        for &(t, _) in net.consumers(place) {
            questions.push(Question::Shares(place, t));
            for &(u, _) in net.consumers(place).iter().filter(|arc| t <= arc.0) {
                questions.push(Question::Concurrent(place, t, u));
                questions.extend((t != u).then_some(Question::Rivals(place, t, u)));
            }
        }
    }
    questions
}

fn holds(net: &Net, truth: &Truth, question: Question) -> bool {
    match question {
        Question::Finding(kind, place) => truth.findings.contains_key(&(kind, place)),
        Question::Fires(t) => truth.fires.contains(&t),
        Question::Concurrent(_, t, u) => truth.concurrent.contains(&(t, u)),
        Question::Rivals(_, t, u) => truth.rivals.contains(&(t, u)),
        Question::Shares(p, t) => {
            net.consumers(p).iter().any(|arc| truth.concurrent.contains(&(t, arc.0)))
        }
        Question::Group(..) => unreachable!(),
    }
}

/// Fails on any wrong answer.
fn alone(work: u64, method: impl Fn(&Board, &mut Clock) -> Result<(), Stop>) -> Decided {
    let (mut asked, mut decided) = ([0, 0], [0, 0]);
    for net in (0..1500).map(random::net) {
        let Some(truth) = oracle::truth(&net) else { continue };
        let board = board(&net, questions(&net));
        let mut clock = Clock::new(board.budget());
        let _ = clock.within(work, |clock| method(&board, clock));
        let _ = board.sweep(&mut Refuter::new(&board), &mut clock);
        for (&question, outcome) in board.outcomes() {
            let holds = holds(&net, &truth, question);
            asked[usize::from(holds)] += 1;
            if !matches!(outcome, Outcome::Open) {
                assert_eq!(
                    !matches!(outcome, Outcome::Absent(_)),
                    holds,
                    "{question:?} in {}",
                    outline(&net)
                );
                decided[usize::from(holds)] += 1;
            }
        }
    }
    Decided { absent: 100 * decided[0] / asked[0], present: 100 * decided[1] / asked[1] }
}

const PLENTY: u64 = 10_000_000;

#[test]
fn breadth_first_search() {
    let decided = alone(PLENTY, |board, clock| Exhaustive::new(board).decide(clock));
    assert_eq!((decided.present, decided.absent), (100, 100));
}

#[test]
fn random_walks() {
    let decided = alone(40_000, |board, clock| Walks::new(board).run(clock));
    assert!(decided.present >= 95 && decided.absent == 0, "{decided:?}");
}

#[test]
fn directed_walks() {
    let decided = alone(40_000, directed::run);
    assert!(decided.present >= 90 && decided.absent == 0, "{decided:?}");
}

#[test]
fn place_invariants() {
    for slack in [false, true] {
        let decided = alone(PLENTY, |board, clock| invariants::post_all(board, slack, clock));
        assert!(decided.absent >= 40, "{decided:?}");
    }
}

#[test]
fn pairs_of_places() {
    let decided = alone(PLENTY, pairs::post);
    assert!(decided.absent >= 50, "{decided:?}");
}

#[test]
fn pairs_on_top_of_invariants() {
    let decided = alone(PLENTY, |board, clock| {
        invariants::post_all(board, true, clock).and_then(|()| pairs::post(board, clock))
    });
    assert!(decided.absent >= 70, "{decided:?}");
}

#[test]
fn state_equation() {
    let decided = alone(PLENTY, state_equation::run);
    assert!(decided.present >= 80 && decided.absent >= 70, "{decided:?}");
}

#[test]
fn backward_search() {
    let decided = alone(PLENTY, backward::run);
    assert!(decided.present >= 95 && decided.absent >= 90, "{decided:?}");
}

#[test]
fn decision_diagrams() {
    assert_eq!(alone(PLENTY, diagrams::run).absent, 100);
}

#[test]
fn diagrams_count_markings_and_edges() {
    for net in (0..1500).map(random::net) {
        let Some(truth) = oracle::truth(&net) else { continue };
        let board = board(&net, Vec::new());
        let clock = &mut Clock::new(board.budget());
        let diagram = Diagram::reachable(&board, clock).unwrap();
        let counts = (diagram.markings().clone(), diagram.count_edges(&board, clock).unwrap());
        assert_eq!(counts, (truth.markings.into(), truth.edges.into()), "{}", outline(&net));
    }
}
