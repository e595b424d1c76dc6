//! Processes and runs, after van Glabbeek, Goltz and Schicke, *Abstract Processes of
//! Place/Transition Systems*.
//!
//! A [`Process`] records which token each firing took. A [`BdProcess`] forgets that again, and a
//! [`Run`] is the same thing seen as a class of firing sequences.
//!
//! ```
//! use pnet_analysis::Options;
//! use pnet_net::NetBuilder;
//! use pnet_runs::{Scope, maximal_runs};
//!
//! let mut builder = NetBuilder::new();
//! for name in ["a", "b", "c"] {
//!     let (place, transition) = (builder.place(format!("{name}_ready"), 1), builder.transition(name));
//!     builder.consume(place, transition, 1)?;
//! }
//! let runs = maximal_runs(&builder.build(), Scope::default(), &Options::default())?;
//! assert_eq!(runs.listed.len(), 1);
//! assert_eq!(runs.listed[0].sequences, 6_u8.into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod compare;
mod components;
mod error;
mod graph;
mod maximal;
mod process;
mod sequence;
mod theorems;

pub use compare::{Chain, Relation, compare};
pub use error::Error;
pub use maximal::{HiddenConflict, Run, Runs, Scope, maximal_runs};
pub use process::{BdProcess, CONDITION_LIMIT, Condition, Process};
pub use sequence::{Sequence, adjacent, members};
pub use theorems::{RunCount, Separation, run_count, separation};
