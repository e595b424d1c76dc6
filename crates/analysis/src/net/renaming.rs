use pnet_net::{PlaceId, TransitionId};

/// What the nodes of one net are in another.
pub(crate) struct Renaming {
    pub(crate) places: Vec<Option<PlaceId>>,
    pub(crate) transitions: Vec<Option<TransitionId>>,
}

impl Renaming {
    pub(crate) fn place(&self, place: PlaceId) -> Option<PlaceId> {
        self.places[place.index()]
    }

    pub(crate) fn transition(&self, transition: TransitionId) -> Option<TransitionId> {
        self.transitions[transition.index()]
    }
}
