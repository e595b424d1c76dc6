//! What every reader of text shares: spans, problems, and the map from a net back to its text.
//!
//! ```
//! use pnet_source::{Problem, Span, quoted};
//!
//! let message = format!("there is no place {}", quoted("a\nb"));
//! let problem = Problem::error("undefined-name", Span::new(0, 6), message);
//! assert_eq!(problem.message, r"there is no place `a\nb`");
//! ```

mod files;
mod map;
mod problem;
mod span;
mod text;

pub use files::{Files, Origin, SourceFile, imported_path, is_pnet_path, written_path};
pub use map::{InstanceSource, Loaded, NodeSource, Position, SourceMap, TransitionSource};
pub use problem::{Problem, Severity, most_severe};
pub use span::Span;
pub use text::{clipped, is_unprintable, nearest, printable, quoted};

/// The most places and transitions together that any reader accepts.
pub const NODE_LIMIT: u64 = 2_000_000;
/// The most arcs as they are written, with each round of a loop or a sum counted.
pub const ARC_LIMIT: u64 = 16_000_000;
/// The largest file, in bytes.
pub const FILE_LIMIT: u64 = 256 << 20;
