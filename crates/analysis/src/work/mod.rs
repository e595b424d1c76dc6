//! What work may cost, and how it is counted.

mod budget;
mod cancel;
mod meter;
mod recursion;
mod stats;
mod time;
mod turn;

pub(crate) use budget::{Budget, Limits, Reservation, Stop};
pub use cancel::Cancel;
pub(crate) use meter::{Meter, until, within};
pub(crate) use recursion::{Recursion, Work};
pub use stats::{MethodStats, Stats};
pub(crate) use turn::{Tally, Turn, finish, give_way};
