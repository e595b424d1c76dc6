//! The net as the methods see it, and what they say about its markings and traces.

mod flat;
mod lists;
mod renaming;
mod shorten;
mod submarking;
mod submarking_set;

use pnet_net::{PlaceId, Tokens, TransitionId};
use smallvec::SmallVec;

pub(crate) use self::flat::FlatNet;
pub(crate) use self::renaming::Renaming;
pub(crate) use self::shorten::shorten;
pub(crate) use self::submarking::{Need, Submarking};
pub(crate) use self::submarking_set::SubmarkingSet;

/// The most stretches that a trace may store, and the most firings of a walk.
pub(crate) const LONGEST_TRACE: u64 = 1 << 22;

/// These consumers, as far as they are enabled, want more tokens than the place holds.
pub(crate) type Overdraft = (PlaceId, SmallVec<[(TransitionId, Tokens); 2]>);
