//! Methods that pose questions of their own, on a board of their own, for the other methods.

pub(crate) mod bisection;
pub(crate) mod cones;
pub(crate) mod draining;
pub(crate) mod escape;
pub(crate) mod reduced;
