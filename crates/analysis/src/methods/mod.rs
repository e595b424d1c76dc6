//! The ways to decide a question. Each posts what it finds on the board, and knows of no other.

mod exhaustive;

pub(crate) use exhaustive::Exhaustive;
