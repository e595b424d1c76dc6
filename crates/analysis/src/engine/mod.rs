//! The board of questions, and the order in which the methods work on it.

mod board;
mod budget;
mod cases;
mod clock;
mod evidence;
mod outcome;
mod race;
mod shape;
mod shorten;
mod turns;

pub(crate) use board::{Board, QuestionId};
pub(crate) use budget::{Budget, Reservation, Stop};
pub(crate) use clock::Clock;
pub(crate) use outcome::Outcome;
pub(crate) use race::{Method, race, stack_size};
pub(crate) use shape::Shape;
pub(crate) use shorten::shorten;

/// The most stretches that a trace may store, and the most firings of a walk.
pub(crate) const LONGEST_TRACE: u64 = 1 << 22;
