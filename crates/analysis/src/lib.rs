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

// In layers, each of which knows only those before it.
mod answer;
mod work;

mod net;

mod formula;
mod lp;

mod diagram;
mod graph;
mod reduction;

mod facts;
mod question;

mod board;

mod portfolio;

mod methods;

mod findings;
mod judgement;

mod analysis;

mod options;

mod claims;

mod checker;
#[cfg(test)]
mod tests;

pub use analysis::Analysis;
pub use answer::{
    Answer, Argument, Effort, Invariant, Limit, PlaceBound, Progress, Proof, Reason, Verdict,
};
pub use checker::{
    Neighbour, Relations, Slices, StateCount, analyse, analyse_streaming, count_states,
    place_bounds, verify, verify_streaming,
};
pub use judgement::{Cause, Growth, Judgement};
pub use methods::method_names;
pub use options::Options;
pub use work::{Cancel, MethodStats, Stats};
