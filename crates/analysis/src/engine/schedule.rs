//! Which method runs when.
//!
//! The opening runs the cheap methods one after another, each for a fixed amount of work, so its
//! results are the same on every run. Only what it leaves open goes to the race between threads.

use std::time::Duration;

use pnet_net::FindingKind;

use super::carry::{Carry, revisit};
use super::{Board, Clock, Entrant, Question, Stop, race};
use crate::facts::{Fact, Refuter};
use crate::methods::{
    Exhaustive, Walks, backward, diagrams, directed, invariants, pairs, state_equation,
};
use crate::{Analysis, Reason};

/// Work for each part of the opening: a fixed amount, and more for each node and arc.
const INVARIANTS: (u64, u64) = (300_000, 400);
const WALKS: (u64, u64) = (1_000_000, 100);
const PAIRS: (u64, u64) = (5_000_000, 0);
const RECHECK: (u64, u64) = (20_000_000, 400);
/// For each method, on the questions that are not required.
const AFTERTHOUGHT: (u64, u64) = (500_000, 20);

/// The least time between two reports of partial results, and the most.
const REPORT_GAP: (Duration, Duration) = (Duration::from_millis(30), Duration::from_millis(250));

/// Decides the questions of a whole analysis.
pub(crate) fn decide(board: &Board, previous: Option<&Analysis>, report: &mut dyn FnMut()) {
    let mut run = Run::new(board, report);
    let _ = run.open(previous).and_then(|()| run.search());
}

/// Decides further questions about the net of an analysis.
pub(crate) fn follow_up(board: &Board, analysis: &Analysis) {
    let mut silence = || {};
    let mut run = Run::new(board, &mut silence);
    let _ = run.inherit(analysis).and_then(|()| run.search());
}

struct Run<'a> {
    board: &'a Board,
    clock: Clock<'a>,
    refuter: Refuter,
    exhaustive: Exhaustive<'a>,
    has_pairs: bool,
    carry: Option<Carry<'a>>,
    reporter: Reporter<'a>,
}

impl<'a> Run<'a> {
    fn new(board: &'a Board, report: &'a mut dyn FnMut()) -> Self {
        Self {
            board,
            clock: Clock::new(board.budget()),
            refuter: Refuter::new(board),
            exhaustive: Exhaustive::new(board),
            has_pairs: false,
            carry: None,
            reporter: Reporter { board, report, last: Duration::ZERO, open: usize::MAX },
        }
    }

    fn allowance(&self, (fixed, each): (u64, u64)) -> u64 {
        fixed + each * self.board.shape().size() as u64
    }

    /// Ends a part of the opening, and the run too if nothing is left open.
    fn settle(&mut self) -> Result<(), Stop> {
        if self.refuter.catch_up(self.board) {
            self.board.sweep(&mut self.refuter, &mut self.clock)?;
        }
        if self.board.open_count() == 0 || self.board.budget().is_over() {
            return Err(Stop);
        }
        self.reporter.report_if_due();
        Ok(())
    }

    fn open(&mut self, previous: Option<&'a Analysis>) -> Result<(), Stop> {
        let board = self.board;
        self.carry = previous.map(|previous| Carry::new(board, previous));
        // A small net's answers must not depend on the edits that led to it.
        if self.carry.is_some()
            && !board.shape().is_plainly_large()
            && Exhaustive::new(board).is_small(&mut self.clock)
        {
            self.carry = None;
        }
        if let Some(carry) = &self.carry {
            carry.witnesses(&mut self.clock)?;
        }
        self.exhaustive.inspect_initial(&mut self.clock)?;
        if let Some(carry) = &self.carry {
            self.clock.within(self.allowance(RECHECK), |clock| carry.bounds(clock))?;
        }
        self.settle()?;
        for slack in [false, true] {
            let work = self.allowance(INVARIANTS);
            self.clock.within(work, |clock| invariants::post_all(board, slack, clock))?;
            self.settle()?;
            if !board.has_required_questions() {
                break;
            }
        }
        Ok(())
    }

    fn inherit(&mut self, analysis: &Analysis) -> Result<(), Stop> {
        let board = self.board;
        board.adopt_facts(analysis.facts());
        self.has_pairs = analysis.facts().iter().any(|fact| matches!(fact, Fact::Pairs(_)));
        self.exhaustive.inspect_initial(&mut self.clock)?;
        // A hover then tells the same story as the squiggle.
        for witness in analysis.findings() {
            let wanted = |id| is_about(board.question(id), witness);
            revisit(board, witness.place(), witness.trace(), wanted, &mut self.clock)?;
        }
        // The facts come first, because they give the more specific reasons.
        self.refuter.catch_up(board);
        let swept = board.sweep(&mut self.refuter, &mut self.clock);
        for id in board.open_questions() {
            if let Some(reason) = implied_absence(analysis, board.question(id)) {
                board.post_absent(id, reason);
            }
        }
        swept.and_then(|()| self.settle())
    }

    fn search(mut self) -> Result<(), Stop> {
        let board = self.board;
        // Running out of memory, or past 64 bits, ends this method alone.
        let is_worth_probing = self.carry.is_none() || board.has_required_questions();
        let is_exhausted = is_worth_probing && self.exhaustive.probe(&mut self.clock).is_err();
        self.settle()?;
        let mut walks = Walks::new(board);
        self.clock.within(self.allowance(WALKS), |clock| walks.run(clock))?;
        self.settle()?;
        if !self.has_pairs && pairs::fit_in(board, PAIRS.0) {
            self.has_pairs =
                self.clock.within(PAIRS.0, |clock| pairs::post(board, clock))?.is_some();
            self.settle()?;
        }
        if let Some(carry) = &self.carry {
            let (work, mut refuter) = (self.allowance(RECHECK), Refuter::new(board));
            self.clock.within(work, |clock| carry.exclusions(&mut refuter, clock))?;
            self.settle()?;
        }
        let work = self.allowance(AFTERTHOUGHT);
        let Self { mut clock, mut refuter, mut exhaustive, has_pairs, mut reporter, .. } = self;

        if board.has_required_questions() {
            let mut entrants = vec![
                Entrant::new("state equation", 3, |clock| state_equation::run(board, clock)),
                Entrant::new("walks", 2, move |clock| walks.run(clock)),
                Entrant::new("backward", 3, |clock| backward::run(board, clock)),
                Entrant::new("directed", 1, |clock| directed::run(board, clock)),
                Entrant::new("diagrams", 2, |clock| diagrams::run(board, clock)),
            ];
            if !has_pairs {
                entrants.insert(0, Entrant::new("pairs", 6, |clock| pairs::post(board, clock)));
            }
            if !is_exhausted {
                entrants.push(Entrant::new("exhaustive", 1, move |clock| exhaustive.decide(clock)));
            }
            race(board, entrants, || {
                if refuter.catch_up(board) {
                    let _ = board.sweep(&mut refuter, &mut clock);
                }
                reporter.report_if_due();
                !board.has_required_questions()
            });
        }
        if board.open_count() > 0 && !board.budget().is_over() {
            clock.within(work, |clock| state_equation::run(board, clock))?;
            clock.within(work, |clock| backward::run(board, clock))?;
            board.sweep(&mut refuter, &mut clock)?;
        }
        Ok(())
    }
}

fn is_about(question: Question, witness: &pnet_net::Witness) -> bool {
    let has = |transition| witness.step().times(transition) > 0;
    match question {
        Question::Concurrent(_, t, u) | Question::Rivals(_, t, u) => {
            question.kind() == Some(witness.kind()) && has(t) && has(u)
        }
        Question::Shares(_, t) | Question::Group(_, t) => has(t),
        _ => false,
    }
}

/// What the answers about places say to a question about transitions.
fn implied_absence(analysis: &Analysis, question: Question) -> Option<Reason> {
    let net = analysis.net();
    let no_violation = |place| analysis.answer(place, FindingKind::Violation).reason().cloned();
    match question {
        Question::Shares(place, _) => no_violation(place),
        Question::Concurrent(_, t, u) => net
            .pre(t)
            .iter()
            .filter(|arc| net.takes(u, arc.0) > 0)
            .find_map(|arc| no_violation(arc.0)),
        Question::Rivals(..) => {
            let mut reason = Reason::default();
            for (place, _) in question.contests(net) {
                reason.extend(analysis.answer(place, FindingKind::Conflict).reason()?);
            }
            Some(reason)
        }
        _ => None,
    }
}

struct Reporter<'a> {
    board: &'a Board,
    report: &'a mut dyn FnMut(),
    last: Duration,
    open: usize,
}

impl Reporter<'_> {
    fn report_if_due(&mut self) {
        let (now, open) = (self.board.budget().elapsed(), self.board.open_count());
        let gap = if open == self.open { REPORT_GAP.1 } else { REPORT_GAP.0 };
        if now >= self.last + gap && self.board.has_required_questions() {
            (self.report)();
            // However long a report takes, reports get a tenth of the time at most.
            let after = self.board.budget().elapsed();
            (self.last, self.open) = (after + 9 * (after - now), open);
        }
    }
}
