use pnet_net::{FindingKind, Net};
use pnet_testing::oracle::{self, Truth};
use pnet_testing::{outline, random};

use super::board;
use crate::diagram::Reachable;
use crate::engine::{Board, Clock, Outcome, Stop};
use crate::facts::Refuter;
use crate::methods::{
    Exhaustive, Walks, backward, diagrams, directed, invariants, pairs, recipes, state_equation,
};
use crate::question::{Concurrent, Conflict, Fires, Question, Rivals, Shares, Violation};
use crate::strategies::cones;

/// The shares, in percent, of the true and of the false questions that a method decided.
#[derive(Debug)]
struct Decided {
    present: usize,
    absent: usize,
}

/// Each with whether it is reachable.
fn questions(net: &Net, truth: &Truth) -> (Vec<Question>, Vec<bool>) {
    let has = |kind, place| truth.findings.contains_key(&(kind, place));
    let mut all: Vec<_> = net
        .transitions()
        .map(|t| (Question::new(Fires(t), true), truth.fires.contains(&t)))
        .collect();
    for place in net.places() {
        let consumers = net.consumers(place).len();
        all.extend(
            (consumers > 0).then(|| {
                (Question::new(Violation(place), true), has(FindingKind::Violation, place))
            }),
        );
        all.extend(
            (consumers > 1)
                .then(|| (Question::new(Conflict(place), true), has(FindingKind::Conflict, place))),
        );
        for &(t, _) in net.consumers(place) {
            let shares =
                net.consumers(place).iter().any(|arc| truth.concurrent.contains(&(t, arc.0)));
            all.push((Question::new(Shares(place, t), true), shares));
            for &(u, _) in net.consumers(place).iter().filter(|arc| t <= arc.0) {
                all.push((
                    Question::new(Concurrent(place, t, u), true),
                    truth.concurrent.contains(&(t, u)),
                ));
                all.extend((t != u).then(|| {
                    (Question::new(Rivals(place, t, u), true), truth.rivals.contains(&(t, u)))
                }));
            }
        }
    }
    all.into_iter().unzip()
}

/// Fails on any wrong answer.
fn alone(work: u64, method: impl Fn(&Board, &mut Clock) -> Result<(), Stop>) -> Decided {
    let (mut asked, mut decided) = ([0, 0], [0, 0]);
    for net in (0..1500).map(random::net) {
        let Some(truth) = oracle::truth(&net) else { continue };
        let (questions, truths) = questions(&net, &truth);
        let board = board(&net, questions);
        let mut clock = Clock::new(board.budget());
        let _ = clock.within(work, |clock| method(&board, clock));
        let _ = board.sweep(&mut Refuter::new(&board), &mut clock);
        for (id, holds) in truths.into_iter().enumerate() {
            let (question, outcome) = (board.target(id), board.outcome(id));
            asked[usize::from(holds)] += 1;
            if !matches!(outcome, Outcome::Open) {
                assert_eq!(outcome.is_reached(), holds, "{question:?} in {}", outline(&net));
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
fn recipes() {
    let decided = alone(PLENTY, recipes::run);
    assert!(decided.present >= 60, "{decided:?}");
}

#[test]
fn cones_of_influence() {
    let decided = alone(PLENTY, cones::run);
    assert!(decided.present >= 50 && decided.absent >= 50, "{decided:?}");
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
        let diagram = Reachable::build(&board, clock).unwrap().diagram().clone();
        let counts = (diagram.markings().clone(), diagram.count_edges(&board, clock).unwrap());
        assert_eq!(counts, (truth.markings.into(), truth.edges.into()), "{}", outline(&net));
    }
}
