use pnet_net::{FindingKind, Net};
use pnet_testing::oracle::{self, Truth};
use pnet_testing::{outline, random};

use super::{board, run};
use crate::board::{Board, Outcome};
use crate::methods::strategies::{cones, reduced};
use crate::methods::{
    METHODS, backward, best_first, diagrams, directed, exhaustive, invariants, pairs, prover,
    recipes, state_equation, walks,
};
use crate::question::{Concurrent, Conflict, Fires, Question, Rivals, Shares, Violation};
use crate::work::{Meter, Stop};

/// The shares, in percent, of the true and of the false questions that a method decided.
#[derive(Debug)]
struct Decided {
    present: usize,
    absent: usize,
}

/// Each with whether it is reachable.
fn questions(net: &Net, truth: &Truth) -> (Vec<Question>, Vec<bool>) {
    let has = |kind, place| truth.findings.contains_key(&(kind, place));
    let mut all: Vec<_> =
        net.transitions().map(|t| (Question::reach(Fires(t)), truth.fires.contains(&t))).collect();
    for place in net.places() {
        let consumers = net.consumers(place).len();
        all.extend(
            (consumers > 0)
                .then(|| (Question::reach(Violation(place)), has(FindingKind::Violation, place))),
        );
        all.extend(
            (consumers > 1)
                .then(|| (Question::reach(Conflict(place)), has(FindingKind::Conflict, place))),
        );
        for &(t, _) in net.consumers(place) {
            let shares =
                net.consumers(place).iter().any(|arc| truth.concurrent.contains(&(t, arc.0)));
            all.push((Question::reach(Shares(place, t)), shares));
            for &(u, _) in net.consumers(place).iter().filter(|arc| t <= arc.0) {
                all.push((
                    Question::reach(Concurrent(place, t, u)),
                    truth.concurrent.contains(&(t, u)),
                ));
                all.extend((t != u).then(|| {
                    (Question::reach(Rivals(place, t, u)), truth.rivals.contains(&(t, u)))
                }));
            }
        }
    }
    all.into_iter().unzip()
}

fn alone(work: u64, method: impl AsyncFn(&Board, &mut Meter) -> Result<(), Stop>) -> Decided {
    alone_in(0..1500, work, method)
}

/// Fails on any wrong answer.
fn alone_in(
    seeds: std::ops::Range<u64>,
    work: u64,
    method: impl AsyncFn(&Board, &mut Meter) -> Result<(), Stop>,
) -> Decided {
    let (mut asked, mut decided) = ([0, 0], [0, 0]);
    for net in seeds.map(random::net) {
        let Some(truth) = oracle::truth(&net) else { continue };
        let (questions, truths) = questions(&net, &truth);
        let board = board(&net, questions);
        run(&board, work, &method);
        run(&board, u64::MAX, Board::use_facts);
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
    let decided = alone(PLENTY, exhaustive::run);
    assert_eq!((decided.present, decided.absent), (100, 100));
}

#[test]
fn random_walks() {
    let decided = alone(40_000, walks::run);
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
    for decided in [alone(PLENTY, invariants::run), alone(PLENTY, invariants::run_with_slack)] {
        assert!(decided.absent >= 40, "{decided:?}");
    }
}

#[test]
fn pairs_of_places() {
    let decided = alone(PLENTY, pairs::run);
    assert!(decided.absent >= 50, "{decided:?}");
}

#[test]
fn pairs_on_top_of_invariants() {
    let decided = alone(PLENTY, async |board, meter| {
        invariants::run_with_slack(board, meter).await?;
        pairs::run(board, meter).await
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
fn the_methods_for_formulas() {
    for decided in [alone(100_000, prover::run), alone(PLENTY, best_first::run)] {
        assert!(decided.present >= 80 && decided.absent >= 70, "{decided:?}");
    }
    let decided = alone(300_000, reduced::run);
    assert!(decided.present >= 10 && decided.absent >= 10, "{decided:?}");
}

#[test]
fn decision_diagrams() {
    assert_eq!(alone(PLENTY, diagrams::run).absent, 100);
}

#[test]
fn the_methods_that_count() {
    for net in (0..1500).map(random::net) {
        let Some(truth) = oracle::truth(&net) else { continue };
        let boards = [(); 2].map(|()| board(&net, vec![Question::Count]));
        run(&boards[0], u64::MAX, diagrams::run);
        run(&boards[1], u64::MAX, exhaustive::run);
        for board in boards {
            assert!(!board.is_open(0));
            assert_eq!(
                board.count(),
                (truth.markings.into(), truth.edges.into()),
                "{}",
                outline(&net)
            );
        }
    }
}

#[test]
fn no_row_of_the_table_is_wrong() {
    for method in METHODS {
        alone_in(0..100, 40_000, async |board, meter| (method.run)(board, meter).await);
    }
}
