//! Place/transition nets, and the two findings as tests on one marking.
//!
//! ```
//! use pnet_net::{FindingKind, NetBuilder, Trace, Witness};
//!
//! let mut builder = NetBuilder::new();
//! let s = builder.place("s", 1);
//! for name in ["t", "u"] {
//!     let transition = builder.transition(name);
//!     builder.consume(s, transition, 1)?;
//! }
//! let net = builder.build();
//!
//! let step = net.conflict_among(s, net.consumers(s), net.initial()).unwrap();
//! let witness = Witness::replay(&net, FindingKind::Conflict, s, Trace::new(), step)?;
//! assert_eq!((witness.needed(), witness.held()), (2, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod finding;
mod marking;
mod net;
mod step;
mod trace;
mod witness;

pub use finding::FindingKind;
pub use marking::{FireError, Marking, Replay, TokenCounts};
pub use net::{Net, NetBuilder, PlaceId, TransitionId, WeightOverflow};
pub use step::Step;
pub use trace::{Repeat, Trace};
pub use witness::{Witness, WitnessError};

/// A number of tokens, or an arc's weight.
pub type Tokens = u64;
