//! The schedule for findings.

use super::{
    AFTERTHOUGHT, Allowance, INVARIANTS, Reporter, Reuse, use_facts, use_new_facts, work_for,
};
use crate::engine::{Board, Clock, Method, Stop, race};
use crate::facts::{Fact, Refuter};
use crate::methods::{
    Exhaustive, SMALL, Walks, backward, diagrams, directed, invariants, leaps, pairs, recipes,
    state_equation,
};
use crate::strategies::cones;

const WALKS: Allowance = (1_000_000, 100);
const PAIRS: u64 = 5_000_000;
const RECHECK: Allowance = (20_000_000, 400);

/// Decides further questions about a net with these facts. `before` closes what earlier results
/// show, and `after` what they rule out.
pub(crate) fn follow_up(
    board: &Board,
    facts: &[Fact],
    before: impl FnOnce(&mut Clock) -> Result<(), Stop>,
    after: impl FnOnce(),
) {
    board.adopt_facts(facts);
    let (mut run, mut silence) = (FindingsRun::new(board), || {});
    let reporter = &mut Reporter::new(board.budget(), &mut silence);
    run.has_pairs = board.has_fact(Fact::is_pairs);
    let shown =
        run.exhaustive.inspect_initial(&mut run.clock).and_then(|()| before(&mut run.clock));
    // The facts come first, because they give the more specific reasons.
    let swept = shown.and_then(|()| use_facts(board, &mut run.refuter, &mut run.clock));
    after();
    if swept.and_then(|()| run.settle(reporter)).and_then(|()| run.search(None, reporter)).is_ok() {
        run.finish(reporter);
    }
}

pub(crate) struct FindingsRun<'a> {
    board: &'a Board,
    clock: Clock<'a>,
    refuter: Refuter,
    exhaustive: Exhaustive<'a>,
    is_exhausted: bool,
    walks: Option<Walks<'a>>,
    has_pairs: bool,
}

impl<'a> FindingsRun<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        Self {
            board,
            clock: Clock::new(board.budget()),
            refuter: Refuter::new(board),
            exhaustive: Exhaustive::new(board),
            is_exhausted: false,
            walks: None,
            has_pairs: false,
        }
    }

    /// Ends a part of the opening, and the run too if nothing is left open.
    fn settle(&mut self, reporter: &mut Reporter) -> Result<(), Stop> {
        use_new_facts(self.board, &mut self.refuter, &mut self.clock)?;
        if self.board.open_count() == 0 || self.board.budget().is_over() {
            return Err(Stop);
        } else if self.board.has_required_questions() {
            reporter.report_if_due(self.board.open_count());
        }
        Ok(())
    }

    /// The opening. After a [`Stop`] there is nothing to [`finish`](Self::finish).
    pub(crate) fn open(
        &mut self,
        reuse: Option<&Reuse>,
        reporter: &mut Reporter,
    ) -> Result<(), Stop> {
        let board = self.board;
        // A small net's answers must not depend on the edits that led to it.
        let reuse = reuse.filter(|_| !Exhaustive::is_small(board, &mut self.clock));
        if let Some(reuse) = reuse {
            reuse.witnesses(board, &mut self.clock)?;
        }
        let initial = self.exhaustive.inspect_initial(&mut self.clock);
        if let Some(reuse) = reuse {
            self.clock.within(work_for(board, RECHECK), |clock| reuse.bounds(board, clock))?;
        }
        initial.and_then(|()| self.settle(reporter))?;
        for slack in [false, true] {
            self.clock.within(work_for(board, INVARIANTS), |clock| {
                invariants::post_all(board, slack, clock)
            })?;
            self.settle(reporter)?;
            if !board.has_required_questions() {
                break;
            }
        }
        self.search(reuse, reporter)
    }

    fn search(&mut self, reuse: Option<&Reuse>, reporter: &mut Reporter) -> Result<(), Stop> {
        let board = self.board;
        // Running out of memory, or past 64 bits, ends this method alone.
        let is_worth_probing = reuse.is_none() || board.has_required_questions();
        self.is_exhausted =
            is_worth_probing && self.exhaustive.probe(SMALL, &mut self.clock).is_err();
        self.settle(reporter)?;
        let walks = self.walks.insert(Walks::new(board));
        self.clock.within(work_for(board, WALKS), |clock| walks.run(clock))?;
        self.settle(reporter)?;
        if !self.has_pairs && pairs::fit_in(board, PAIRS) {
            self.has_pairs = self.clock.within(PAIRS, |clock| pairs::post(board, clock))?.is_some();
            self.settle(reporter)?;
        }
        if let Some(reuse) = reuse {
            self.clock.within(work_for(board, RECHECK), |clock| reuse.exclusions(board, clock))?;
            self.settle(reporter)?;
        }
        Ok(())
    }

    /// The race, and a little work on what is not required.
    pub(crate) fn finish(self, reporter: &mut Reporter) {
        let Self { board, mut clock, mut refuter, mut exhaustive, walks, .. } = self;
        if board.has_required_questions() {
            let mut walks = walks.unwrap_or_else(|| Walks::new(board));
            let mut methods = vec![
                Method::new("state equation", 3, |clock| state_equation::run(board, clock)),
                Method::new("walks", 2, move |clock| walks.run(clock)),
                Method::new("backward", 3, |clock| backward::run(board, clock)),
                Method::new("directed", 1, |clock| directed::run(board, clock)),
                Method::new("diagrams", 2, |clock| diagrams::run(board, clock)),
                Method::new("cones", 1, |clock| cones::run(board, clock)),
                Method::new("recipes", 1, |clock| recipes::run(board, clock)),
            ];
            if !self.has_pairs {
                methods.insert(0, Method::new("pairs", 6, |clock| pairs::post(board, clock)));
            }
            if leaps::may_help(board) {
                methods.push(Method::new("leaps", 1, |clock| leaps::run(board, clock)));
            }
            if !self.is_exhausted {
                methods.push(Method::new("exhaustive", 1, move |clock| exhaustive.decide(clock)));
            }
            race(board, methods, || {
                let _ = use_new_facts(board, &mut refuter, &mut clock);
                if board.has_required_questions() {
                    reporter.report_if_due(board.open_count());
                }
                !board.has_required_questions()
            });
        }
        if board.open_count() > 0 && !board.budget().is_over() {
            let work = work_for(board, AFTERTHOUGHT);
            let _ = clock.within(work, |clock| state_equation::run(board, clock));
            let _ = clock.within(work, |clock| backward::run(board, clock));
            let _ = use_facts(board, &mut refuter, &mut clock);
        }
    }
}
