//! The ways to decide a question, and the one table of them that every call of the engine draws on.
//! The opening and the afterthought run in its order.

pub(crate) mod backward;
pub(crate) mod best_first;
pub(crate) mod components;
pub(crate) mod coverability;
pub(crate) mod diagrams;
pub(crate) mod directed;
pub(crate) mod exhaustive;
pub(crate) mod invariants;
mod monitoring;
pub(crate) mod pairs;
pub(crate) mod prover;
pub(crate) mod pumps;
pub(crate) mod recall;
pub(crate) mod recipes;
pub(crate) mod relaxed;
mod rounds;
pub(crate) mod state_equation;
pub(crate) mod strategies;
pub(crate) mod walks;

use self::exhaustive::SMALL;
use crate::board::{Board, Method, Role, little_work, work};
use crate::facts::Fact;
use crate::question::Kind;
use crate::question::Kind::{Count, Lose, Maximise, Pump, Reach};

/// A row: a method's name, the kinds of question that it takes, its share of the time, and its function.
macro_rules! method {
    ($name:literal, $takes:expr, $share:literal, $run:path) => {
        Method::new($name, $takes, $share, |board, meter| Box::pin($run(board, meter)))
    };
}

/// The kinds that facts help with.
const BY_FACTS: &[Kind] = &[Reach, Lose, Pump, Maximise];

pub(crate) static METHODS: &[Method] = &[
    method!("initial", &[Reach], 0, exhaustive::initial).opening(|_| u64::MAX),
    method!("recall", Kind::ALL, 0, recall::run).opening(|_| u64::MAX),
    method!("invariants", BY_FACTS, 8, invariants::run)
        .shares(0, 4)
        .only_if(|board| !board.facts().has(Fact::is_bound) || !board.earlier.facts.is_empty())
        .opening(|board| by_role(board, u64::MAX, work(board, 60_000, 30))),
    method!("falling-sums", BY_FACTS, 4, invariants::run_with_slack)
        .shares(8, 0)
        .after("invariants")
        .only_if(Board::has_required_questions)
        .opening(|board| by_role(board, work(board, 150_000, 50), 0)),
    method!("exhaustive", Kind::ALL, 1, exhaustive::run)
        .shares(2, 1)
        .opening(exhaustive_opening)
        .afterthought(
            |board| if board.flat().is_plainly_large() { 0 } else { by_role(board, 0, SMALL) },
        ),
    method!("components", &[Lose], 1, components::run)
        .shares(0, 0)
        .after("exhaustive")
        .opening(|_| 20 * SMALL),
    method!("pump-search", &[Pump], 1, pumps::by_search)
        .shares(0, 0)
        .opening(|board| little_work(board) / 4),
    method!("pairs", &[Reach, Lose, Pump], 8, pairs::run)
        .shares(12, 4)
        .after("invariants")
        .only_if(|board| !board.facts().has(Fact::is_pairs))
        .opening(|board| by_role(board, pairs::if_enough(board, 400_000), 0))
        .afterthought(|board| by_role(board, pairs::if_enough(board, 5_000_000), 0)),
    method!("walks", &[Reach], 3, walks::run)
        .shares(6, 2)
        .table_bytes(70)
        .opening(|board| by_role(board, work(board, 400_000, 50), work(board, 60_000, 20)))
        .afterthought(|board| by_role(board, work(board, 1_000_000, 100), 0)),
    method!("recall", &[Reach], 0, recall::exclusions)
        .opening(|board| work(board, 20_000_000, 400)),
    method!("state-equation", &[Reach], 2, state_equation::run)
        .shares(5, 2)
        .afterthought(|board| by_role(board, little_work(board), 0)),
    method!("stubborn", &[Reach], 1, best_first::run)
        .shares(1, 2)
        .afterthought(|board| by_role(board, 0, little_work(board))),
    method!("pump-counts", &[Pump], 1, pumps::by_counts)
        .shares(0, 0)
        // It never ends by itself, and would keep a count going that has been given up.
        .only_if(|board| !board.asks(Count))
        .afterthought(little_work),
    method!("prover", &[Reach], 6, prover::run)
        .shares(2, 4)
        .table_bytes(100)
        .afterthought(|board| by_role(board, 0, 2 * little_work(board))),
    method!("directed", &[Reach], 2, directed::run).shares(3, 2).table_bytes(105),
    method!("backward", &[Reach], 3, backward::run)
        .shares(6, 3)
        .afterthought(|board| by_role(board, little_work(board), 0)),
    method!("diagrams", Kind::ALL, 4, diagrams::run)
        .shares(4, 6)
        .deep()
        .afterthought(|board| by_role(board, 0, 2 * little_work(board))),
    method!("leaps", &[Reach], 1, walks::leaps::run).shares(2, 0).only_if(walks::leaps::may_help),
    method!("recipes", &[Reach], 1, recipes::run).shares(2, 0),
    method!("reduced-graph", &[Lose], 3, components::run_reduced).shares(0, 0),
    method!("coverability", &[Maximise], 2, coverability::run).shares(0, 0),
    method!("reductions", &[Reach], 4, strategies::reduced::run).shares(1, 0),
    method!("cones", &[Reach], 1, strategies::cones::run).shares(2, 0),
    method!("escape", &[Lose], 2, strategies::escape::run).shares(0, 0),
    method!("draining", &[Lose], 2, strategies::draining::run).shares(0, 0),
    method!("bisection", &[Maximise], 3, strategies::bisection::run).shares(0, 0),
];

/// The names that [`Options::methods`](crate::Options::methods) takes, in the order of the alphabet.
#[doc(hidden)]
pub fn method_names() -> Vec<&'static str> {
    let names: std::collections::BTreeSet<_> = METHODS.iter().map(|method| method.name).collect();
    names.into_iter().collect()
}

fn by_role(board: &Board, findings: u64, claims: u64) -> u64 {
    if board.role == Role::Findings { findings } else { claims }
}

fn exhaustive_opening(board: &Board) -> u64 {
    /// Visits about a thousand markings.
    const PROBE: u64 = 60_000;
    match board.role {
        // All that a large net's last version left to ask is whether its transitions fire.
        Role::Findings if !board.earlier.places.is_empty() && !board.has_required_questions() => 0,
        Role::Findings => SMALL,
        _ if board.asks(Count) || board.asks(Maximise) => SMALL / 4,
        _ if board.flat().is_plainly_large() => 0,
        _ => PROBE,
    }
}
