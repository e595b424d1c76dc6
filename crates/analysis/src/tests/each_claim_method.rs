//! Each method alone on the questions that claims ask, against brute force.

use fastrand::Rng;
use pnet_net::{Condition, Net, Replay, Trace};
use pnet_testing::space::{Space, after, meets};
use pnet_testing::{outline, random};

use super::{board, context, run};
use crate::answer::PlaceBound;
use crate::board::{Board, Outcome};
use crate::facts::Refuter;
use crate::formula::Translator;
use crate::methods::strategies::{bisection, draining, escape, reduced};
use crate::methods::walks::leaps;
use crate::methods::{
    METHODS, backward, best_first, components, coverability, diagrams, directed, exhaustive,
    invariants, pairs, prover, pumps, recipes, state_equation,
};
use crate::question::{Deadlock, Fires, Goals, Question, meeting};
use crate::reduction::RULES;
use crate::work::{Meter, Stop};

#[derive(Clone, Debug)]
enum Asked {
    Meets(Condition),
    Deadlock(Condition),
    /// One of these can be lost.
    Loses(Vec<Condition>),
}

fn reachability(
    net: &Net,
    translator: &mut Translator,
    _: &Space,
    rng: &mut Rng,
) -> Vec<(Asked, Question)> {
    let mut all = Vec::new();
    for holds in [true, false, true, false] {
        let condition = random::condition(net, rng, 2);
        let question = Question::Reach(meeting(translator, &condition, holds));
        all.push((
            Asked::Meets(if holds { condition } else { Condition::Not(condition.into()) }),
            question,
        ));
    }
    for beside in [Condition::constant(true), random::condition(net, rng, 0)] {
        let question = Question::reach(Deadlock(translator.formula(&beside, true).unwrap()));
        all.push((Asked::Deadlock(beside), question));
    }
    let last = net.transitions().next_back().unwrap();
    all.push((Asked::Meets(Condition::Enabled(last)), Question::reach(Fires(last))));
    all
}

fn home_space(
    net: &Net,
    translator: &mut Translator,
    space: &Space,
    rng: &mut Rng,
) -> Vec<(Asked, Question)> {
    let ask = Question::Lose;
    let mut all = vec![(
        Asked::Loses(net.transitions().map(Condition::Enabled).collect()),
        ask(Goals::Transitions),
    )];
    for goal in [space.exactly(&space.markings[0]), random::condition(net, rng, 1)] {
        all.push((
            Asked::Loses(vec![goal.clone()]),
            ask(Goals::Condition(meeting(translator, &goal, true))),
        ));
    }
    let end = Condition::All(vec![Condition::Dead, random::condition(net, rng, 0)]);
    all.push((Asked::Loses(vec![end.clone()]), ask(Goals::End(meeting(translator, &end, true)))));
    all
}

type Ask = fn(&Net, &mut Translator, &Space, &mut Rng) -> Vec<(Asked, Question)>;

fn alone(
    ask: Ask,
    work: u64,
    method: impl AsyncFn(&Board, &mut Meter) -> Result<(), Stop>,
) -> (usize, usize) {
    alone_in(0..1500, ask, work, method)
}

/// Fails on any wrong answer, and gives the percentages of the reachable and of the unreachable
/// questions that were decided.
fn alone_in(
    seeds: std::ops::Range<u64>,
    ask: Ask,
    work: u64,
    method: impl AsyncFn(&Board, &mut Meter) -> Result<(), Stop>,
) -> (usize, usize) {
    let (mut count, mut decided) = ([0, 0], [0, 0]);
    for seed in seeds {
        let net = random::any(seed);
        let space = Space::of(&net);
        let (asked, questions): (Vec<_>, _) = ask(
            &net,
            &mut Translator::new(&net, &context(&net).budget),
            &space,
            &mut Rng::with_seed(seed),
        )
        .into_iter()
        .unzip();
        let board = board(&net, questions);
        // Some runs are cut off, and some nets have no end. These count only if they are wrong.
        let is_counted = space.is_whole && seed % 5 != 0;
        let work = if is_counted { work } else { 20 * seed };
        run(&board, work, &method);
        for (asked, outcome) in asked.iter().zip(board.outcomes()) {
            let is_reachable = match asked {
                Asked::Meets(condition) => space.reaches(condition),
                Asked::Deadlock(beside) => {
                    space.reaches(&Condition::All(vec![Condition::Dead, beside.clone()]))
                }
                Asked::Loses(goals) => !goals.iter().all(|goal| space.always_reaches(goal)),
            };
            let end = |trace: &Trace| match trace.len() {
                ..100_000 => after(&net, &space.markings[0], trace),
                _ => Replay::of(&net, trace).unwrap().to_marking().as_slice().to_vec(),
            };
            let is_right = match (asked, outcome) {
                (_, Outcome::Open) => true,
                (Asked::Loses(_), _) if !space.is_whole => true,
                (Asked::Meets(condition) | Asked::Deadlock(condition), Outcome::Trace(trace)) => {
                    let is_dead = || meets(&net, &end(trace), &Condition::Dead);
                    meets(&net, &end(trace), condition)
                        && (matches!(asked, Asked::Meets(_)) || is_dead())
                }
                (Asked::Loses(goals), Outcome::Stuck(trace, transition, _)) => {
                    !Space::from(&net, end(trace))
                        .reaches(&goals[transition.map_or(0, |t| t.index())])
                }
                _ => outcome.is_reached() == is_reachable || !(space.is_whole || is_reachable),
            };
            assert!(is_right, "{asked:?}: {outcome:?} in {}", outline(&net));
            if is_counted {
                count[usize::from(is_reachable)] += 1;
                decided[usize::from(is_reachable)] +=
                    usize::from(!matches!(outcome, Outcome::Open));
            }
        }
    }
    (100 * decided[1] / count[1], 100 * decided[0] / count[0])
}

#[track_caller]
fn assert_decides(decided: (usize, usize), least: (usize, usize)) {
    assert!(decided.0 >= least.0 && decided.1 >= least.1, "{decided:?}");
}

const PLENTY: u64 = 3_000_000;

#[test]
fn breadth_first_search() {
    assert_decides(alone(reachability, PLENTY, exhaustive::run), (100, 100));
}

#[test]
fn walks() {
    assert_decides(alone(reachability, 30_000, crate::methods::walks::run), (95, 0));
    assert_decides(alone(reachability, 30_000, leaps::run), (80, 0));
    assert_decides(alone(reachability, 30_000, directed::run), (90, 0));
    assert_decides(alone(reachability, PLENTY, recipes::run), (10, 0));
}

#[test]
fn formulas_simplified_by_facts() {
    let by_facts = async |board: &Board, meter: &mut Meter| {
        invariants::run_with_slack(board, meter).await?;
        pairs::run(board, meter).await?;
        let mut refuter = Refuter::new(board.facts());
        board.open_questions().try_for_each(|id| board.simplify(id, &mut refuter, meter))?;
        // It sees only what is left of the formulas.
        best_first::run(board, meter).await
    };
    assert_decides(alone(reachability, PLENTY, by_facts), (100, 100));
}

#[test]
fn cases_of_formulas() {
    assert_decides(alone(reachability, PLENTY, state_equation::run), (10, 10));
    assert_decides(alone(reachability, PLENTY, backward::run), (10, 10));
}

#[test]
fn the_prover() {
    assert_decides(alone(reachability, PLENTY, prover::run), (90, 90));
    let with_facts = async |board: &Board, meter: &mut Meter| {
        invariants::run_with_slack(board, meter).await?;
        pairs::run(board, meter).await?;
        prover::run(board, meter).await
    };
    assert_decides(alone(reachability, PLENTY, with_facts), (90, 90));
}

#[test]
fn search_with_stubborn_sets() {
    assert_decides(alone(reachability, PLENTY, best_first::run), (100, 100));
}

#[test]
fn decision_diagrams() {
    assert_decides(alone(reachability, PLENTY, diagrams::run), (100, 100));
    assert_decides(alone(home_space, PLENTY, diagrams::run), (100, 100));
}

#[test]
fn components_of_the_graph() {
    assert_decides(alone(home_space, PLENTY, components::run), (100, 100));
    assert_decides(alone(home_space, PLENTY, components::run_reduced), (40, 80));
}

#[test]
fn escaping_and_draining() {
    assert_decides(alone(home_space, 100_000, escape::run), (90, 0));
    assert_decides(alone(home_space, PLENTY, draining::run), (0, 30));
}

#[test]
fn each_reduction_alone_and_all_together() {
    for rules in RULES.chunks(1).chain([&RULES[..]]) {
        let (applied, tried) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
        let reduce = async |board: &Board, meter: &mut Meter| {
            let is_dead = vec![false; board.net().transition_count()];
            for id in board.open_questions() {
                let reduced = reduced::reduce(board, &[id], &is_dead, rules, meter).await?;
                tried.set(tried.get() + 1);
                applied.set(applied.get() + usize::from(reduced.flat.size() < board.flat().size()));
                let small = reduced::pose(board, &reduced)?;
                let _ = exhaustive::run(&small, meter).await;
                reduced::lift(board, &[id], &reduced, &small, meter)?;
            }
            Ok(())
        };
        // A trace that does not lift would leave its question open.
        assert_decides(alone(reachability, u64::MAX, reduce), (100, 100));
        assert!(applied.get() * 20 >= tried.get(), "{applied:?} of {tried:?}");
    }
}

#[test]
fn reductions_for_several_formulas_at_once_and_without_dead_transitions() {
    assert_decides(alone(reachability, PLENTY, reduced::run), (30, 30));
}

#[test]
fn pumps_are_found_just_in_unbounded_nets() {
    fn decided(method: impl AsyncFn(&Board, &mut Meter) -> Result<(), Stop>) -> [usize; 2] {
        let mut decided = [0, 0];
        for net in (0..1500).map(random::any) {
            let board = board(&net, vec![Question::Pump, Question::Maximise]);
            run(&board, 100_000, &method);
            if !board.is_open(0) {
                run(&board, u64::MAX, coverability::run);
                let is_unbounded = board.bounds().contains(&PlaceBound::Unbounded);
                assert_eq!(board.outcome(0).is_reached(), is_unbounded, "{}", outline(&net));
                decided[usize::from(is_unbounded)] += 1;
            }
        }
        decided
    }
    let by_facts = async |board: &Board, meter: &mut Meter| {
        invariants::run_with_slack(board, meter).await?;
        board.use_facts(meter).await
    };
    let [by_search, by_counts, by_facts] =
        [decided(pumps::by_search), decided(pumps::by_counts), decided(by_facts)];
    assert!(by_search[1] >= 50 && by_counts[0] >= 500 && by_counts[1] >= 40 && by_facts[0] >= 500);
}

#[test]
fn the_methods_for_bounds() {
    for net in (0..600).map(random::any) {
        let space = Space::of(&net);
        if space.is_whole {
            let boards = [(); 2].map(|()| board(&net, vec![Question::Maximise]));
            run(&boards[0], u64::MAX, coverability::run);
            run(&boards[1], u64::MAX, bisection::run);
            let most = Vec::from_iter(space.most().into_iter().map(PlaceBound::Most));
            assert!(boards.iter().all(|board| board.bounds() == most), "{}", outline(&net));
        }
    }
}

#[test]
fn no_row_of_the_table_is_wrong() {
    for (method, ask) in
        METHODS.iter().flat_map(|method| [(method, reachability as Ask), (method, home_space)])
    {
        alone_in(0..100, ask, 40_000, async |board, meter| (method.run)(board, meter).await);
    }
}
