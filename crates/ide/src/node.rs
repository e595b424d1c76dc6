use pnet_net::{PlaceId, TransitionId};

/// A place or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// A place.
    Place(PlaceId),
    /// A transition.
    Transition(TransitionId),
}

impl From<PlaceId> for Node {
    fn from(place: PlaceId) -> Self {
        Self::Place(place)
    }
}

impl From<TransitionId> for Node {
    fn from(transition: TransitionId) -> Self {
        Self::Transition(transition)
    }
}
