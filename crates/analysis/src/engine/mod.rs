//! The board of questions, and the order in which the methods work on it.

mod board;
mod budget;
mod carry;
mod cases;
mod lookout;
mod portfolio;
mod question;
mod schedule;
mod shape;
mod sighting;
mod turns;

pub(crate) use board::{Board, Outcome, QuestionId};
pub(crate) use budget::{Budget, Clock, Lease, Stop};
pub(crate) use lookout::{Lookout, suspects_at};
pub(crate) use portfolio::{Entrant, race};
pub(crate) use question::{CaseIndex, Contest, Question};
pub(crate) use schedule::{decide, follow_up};
pub(crate) use shape::Shape;
pub(crate) use sighting::Sighting;

/// The most firings in a witness. Reports list every one.
pub(crate) const LONGEST_TRACE: u64 = 1 << 22;
