//! The schedule for claims.

use pnet_net::{Replay, Trace};

use super::{Allowance, INVARIANTS, little_work, use_facts, use_new_facts, work_for};
use crate::engine::{Board, Clock, Method, Stop, race};
use crate::facts::{Fact, Refuter};
use crate::methods::{
    Exhaustive, SMALL, Walks, backward, best_first, components, diagrams, directed, invariants,
    leaps, pairs, prover, pumps, recipes, state_equation,
};
use crate::question::At;
use crate::strategies::{draining, escape, reduced};

/// Visits about a thousand markings.
const PROBE: u64 = 60_000;
const SUMS: Allowance = (60_000, 30);
const WALKS: Allowance = (60_000, 20);

/// `review` is called whenever questions may have closed.
pub(crate) fn decide_claims(board: &Board, traces: &[Trace], review: &dyn Fn()) {
    if board.open_count() > 0 && !board.budget().is_over() {
        let (clock, refuter) = (Clock::new(board.budget()), Refuter::new(board));
        let _ = Run { board, clock, refuter, review }.decide(traces);
    }
}

struct Run<'a> {
    board: &'a Board,
    clock: Clock<'a>,
    refuter: Refuter,
    review: &'a dyn Fn(),
}

impl<'a> Run<'a> {
    /// One part of the opening. It ends the run too if nothing is left open.
    fn step<T>(
        &mut self,
        work: u64,
        task: impl FnOnce(&mut Clock) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let board = self.board;
        let result = self.clock.within(work, |clock| clock.until(board.closed(), task))?;
        use_new_facts(board, &mut self.refuter, &mut self.clock)?;
        (self.review)();
        if board.open_count() == 0 || board.budget().is_over() {
            Err(Stop)
        } else {
            Ok(result.flatten())
        }
    }

    fn decide(mut self, traces: &[Trace]) -> Result<(), Stop> {
        let board = self.board;
        let mut exhaustive = Exhaustive::new(board);
        self.step(u64::MAX, |clock| exhaustive.inspect_initial(clock))?;
        use_facts(board, &mut self.refuter, &mut self.clock)?;
        let has_sums = board.has_fact(Fact::is_bound)
            || self
                .step(work_for(board, SUMS), |clock| invariants::post_all(board, false, clock))?
                .is_some();
        // A small net's answers must not depend on the edits that led to it.
        let is_large = board.shape().is_plainly_large();
        let is_whole =
            self.step(
                u64::MAX,
                |clock| if is_large { Ok(false) } else { exhaustive.probe(PROBE, clock) },
            )?;
        if is_whole == Some(true) {
            self.step(u64::MAX, |clock| components::run(board, clock))?;
        }
        self.step(u64::MAX, |clock| {
            traces.iter().try_for_each(|trace| revisit(board, trace, clock))
        })?;
        let little = little_work(board);
        if pumps::is_asked(board) {
            self.step(little / 4, |clock| pumps::by_search(board, clock))?;
        }
        let mut walks = Walks::new(board);
        self.step(work_for(board, WALKS), |clock| walks.run(clock))?;
        if board.has_required_questions() {
            self.race(walks, is_whole.is_some().then_some(exhaustive), has_sums);
        } else if !is_large {
            self.step(u64::MAX, |clock| exhaustive.probe(SMALL, clock))?;
        }
        self.step(little, |clock| best_first::run(board, clock))?;
        self.step(little, |clock| pumps::by_counts(board, clock))?;
        self.step(2 * little, |clock| prover::run(board, clock))?;
        self.step(2 * little, |clock| diagrams::run(board, clock)).map(drop)
    }

    fn race(&mut self, mut walks: Walks<'a>, exhaustive: Option<Exhaustive<'a>>, has_sums: bool) {
        let board = self.board;
        let has_goals = board.open_goals().next().is_some();
        let has_cases = board.questions_with_cases().next().is_some();
        let has_pump = pumps::is_asked(board);
        type Run = fn(&Board, &mut Clock) -> Result<(), Stop>;
        let table: [(&str, u32, bool, Run); 14] = [
            ("prover", 6, true, prover::run),
            ("directed", 2, true, directed::run),
            ("reduced graph", 3, has_goals, components::run_reduced),
            ("pump counts", 1, has_pump, pumps::by_counts),
            ("state equation", 2, has_cases, state_equation::run),
            ("backward", 3, has_cases, backward::run),
            ("escape", 2, has_goals, escape::run),
            ("draining", 2, has_goals, draining::run),
            ("diagrams", 4, true, diagrams::run),
            ("leaps", 1, leaps::may_help(board), leaps::run),
            ("best first", 1, true, best_first::run),
            ("reductions", 4, true, reduced::run),
            ("pump search", 1, has_pump, pumps::by_search),
            ("recipes", 1, has_cases, recipes::run),
        ];
        let wanted = table.into_iter().filter(|row| row.2);
        let mut methods: Vec<_> = wanted
            .map(|(name, share, _, run)| Method::new(name, share, move |clock| run(board, clock)))
            .collect();
        methods.insert(1, Method::new("walks", 3, move |clock| walks.run(clock)));
        methods.insert(3, Method::new("facts", 8, move |clock| find_facts(board, has_sums, clock)));
        methods.extend(exhaustive.map(|mut exhaustive| {
            Method::new("exhaustive", 1, move |clock| {
                exhaustive.decide(clock)?;
                drop(exhaustive);
                components::run(board, clock)
            })
        }));
        race(board, methods, || {
            (self.review)();
            let _ = use_new_facts(board, &mut self.refuter, &mut self.clock);
            !board.has_required_questions()
        });
        (self.review)();
    }
}

/// Tests the open conditions on the marking that a trace leads to, if it still fires.
fn revisit(board: &Board, trace: &Trace, clock: &mut Clock) -> Result<(), Stop> {
    let Ok(marking) = Replay::of(board.net(), trace) else { return Ok(()) };
    for id in board.open_global() {
        if board.target(id).test(board.shape(), At::Replay(&marking), clock)?.is_some() {
            board.post_trace(id, trace, clock)?;
        }
    }
    Ok(())
}

/// Invariants, then pairs, which rest on them, and then sums that can only fall.
fn find_facts(board: &Board, has_sums: bool, clock: &mut Clock) -> Result<(), Stop> {
    let work = work_for(board, INVARIANTS);
    if !has_sums {
        clock.within(work, |clock| invariants::post_all(board, false, clock))?;
    }
    if !board.has_fact(Fact::is_pairs) {
        clock.within(u64::MAX, |clock| pairs::post(board, clock))?;
    }
    clock.within(work, |clock| invariants::post_all(board, true, clock)).map(drop)
}
