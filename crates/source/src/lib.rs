//! What every reader of text shares: spans, problems, and the map from a net back to its text.

mod map;
mod problem;
mod span;
mod text;

pub use map::{Loaded, NodeSource, SourceMap, TransitionSource};
pub use problem::{Problem, Severity, most_severe};
pub use span::Span;
pub use text::{clipped, is_unprintable, nearest, printable, quoted};
