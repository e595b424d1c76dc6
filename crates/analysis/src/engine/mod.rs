//! The board of questions, and the order in which the methods work on it.

mod board;
mod budget;
mod lookout;
mod question;
mod shape;
mod turns;

pub(crate) use board::{Board, Knowledge, Outcome, QuestionId};
pub(crate) use budget::{Budget, Clock, Stop};
pub(crate) use lookout::{Lookout, test_cost};
pub(crate) use question::Question;
pub(crate) use shape::Shape;

use crate::Analysis;
use crate::methods::Exhaustive;

/// The most firings in a witness. Reports list every one.
pub(crate) const LONGEST_TRACE: u64 = 1 << 22;

pub(crate) fn decide(board: &Board, _previous: Option<&Analysis>, _report: &mut dyn FnMut()) {
    let _ = Exhaustive::new(board).decide(&mut Clock::new(board.budget()));
}

pub(crate) fn follow_up(board: &Board, analysis: &Analysis) {
    decide(board, Some(analysis), &mut || {});
}
