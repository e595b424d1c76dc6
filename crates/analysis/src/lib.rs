//! Decides, for each place of a net, whether it has a structural-conflict violation and whether it
//! has a semantic conflict. It also decides [claims](pnet_net::Claim) about the net: see [`verify`].
//!
//! A finding comes with a replayed [`Witness`](pnet_net::Witness), an absence with a [`Reason`],
//! and whatever the budget leaves open is [`Answer::Unknown`].
//!
//! ```
//! use std::sync::Arc;
//!
//! use pnet_analysis::{Options, Verdict, analyse};
//! use pnet_net::{FindingKind, NetBuilder};
//!
//! let mut builder = NetBuilder::new();
//! let s = builder.place("s", 1);
//! for name in ["t", "u"] {
//!     let transition = builder.transition(name);
//!     builder.consume(s, transition, 1)?;
//! }
//! let analysis = analyse(&Arc::new(builder.build()), &Options::default());
//! assert_eq!(analysis.verdict(FindingKind::Violation), Verdict::Yes);
//! assert_eq!(analysis.verdict(FindingKind::Conflict), Verdict::No);
//! # Ok::<(), pnet_net::WeightOverflow>(())
//! ```

mod analysis;
mod answer;
mod bounds;
mod claims;
mod diagram;
mod engine;
mod facts;
mod findings;
mod formula;
mod graph;
mod lp;
mod methods;
mod options;
mod question;
mod reduction;
mod relations;
mod schedule;
mod states;
mod strategies;
#[cfg(test)]
mod tests;
mod verify;

pub use analysis::{Analysis, Progress, analyse, analyse_streaming};
pub use answer::{Answer, Argument, Invariant, Limit, Proof, Reason, Verdict};
pub use bounds::{PlaceBound, place_bounds};
pub use claims::{Cause, Growth, Judgement};
pub use options::{Cancel, Effort, Options};
pub use relations::{Neighbour, Relations};
pub use states::{StateCount, count_states};
pub use verify::{verify, verify_streaming};
