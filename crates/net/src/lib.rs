//! Place/transition nets, claims about them, and the two findings as tests on one marking.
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

mod circles;
mod claim;
mod classes;
mod condition;
mod finding;
mod ids;
mod invariants;
mod marking;
mod net;
mod replay;
mod rooms;
mod step;
mod summary;
mod trace;
mod witness;
mod workflow;

pub use claim::Claim;
pub use classes::NetClass;
pub use condition::{Comparison, Condition};
pub use finding::FindingKind;
pub use ids::{PlaceId, TransitionId};
pub use invariants::{CutShort, Invariants};
pub use marking::{Marking, TokenCounts};
pub use net::{Net, NetBuilder, WeightOverflow};
pub use replay::{FireError, Replay};
pub use step::Step;
pub use summary::Summary;
pub use trace::{Repeat, Segment, Trace};
pub use witness::{Witness, WitnessError};
pub use workflow::{Workflow, WorkflowFault};

/// A number of tokens, or an arc's weight.
pub type Tokens = u64;
