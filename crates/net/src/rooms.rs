//! Places that a reader adds to enforce a capacity. Claims speak of the other, *own* places.

use crate::{Net, NetBuilder, PlaceId, TokenCounts, Tokens};

impl NetBuilder {
    /// Notes that `room` holds what `place` lacks of its capacity. Rooms are the last places.
    #[doc(hidden)]
    pub fn set_room(&mut self, room: PlaceId, place: PlaceId) {
        self.rooms.insert(room, place);
    }
}

impl Net {
    /// Whether the place was added for a capacity.
    #[doc(hidden)]
    pub fn is_room(&self, place: PlaceId) -> bool {
        self.rooms.contains_key(&place)
    }

    /// The places that the net's author declared.
    #[doc(hidden)]
    pub fn own_places(&self) -> impl Iterator<Item = PlaceId> + Clone {
        (0..self.place_count()).map(PlaceId::new).filter(|&place| !self.is_room(place))
    }

    /// Whether no own place starts with a token.
    #[doc(hidden)]
    pub fn is_unmarked(&self) -> bool {
        self.own_places().all(|place| self.initial().tokens(place) == 0)
    }

    /// The marking whose own places hold just one token, on this place.
    #[doc(hidden)]
    pub fn one_token_on(&self, place: PlaceId) -> Vec<Tokens> {
        let mut marking: Vec<Tokens> = self.places().map(|p| (p == place).into()).collect();
        for (&room, &owner) in &self.rooms {
            let capacity = self.initial().tokens(room).saturating_add(self.initial().tokens(owner));
            marking[room.index()] = capacity.saturating_sub(marking[owner.index()]);
        }
        marking
    }

    /// The own places and their arcs, with the same ids. None if that is the whole net.
    #[doc(hidden)]
    pub fn without_rooms(&self) -> Option<Self> {
        let (&first_room, _) = self.rooms.first_key_value()?;
        let mut builder = NetBuilder::new();
        for place in self.places().take(first_room.index()) {
            builder.place(self.place_name(place), self.initial().tokens(place));
        }
        let is_own = |arc: &&(PlaceId, Tokens)| arc.0 < first_room;
        for t in self.transitions() {
            builder.transition(self.transition_name(t));
            // No two of these arcs are parallel, so none overflows.
            self.pre(t).iter().filter(is_own).for_each(|arc| _ = builder.consume(arc.0, t, arc.1));
            self.post(t).iter().filter(is_own).for_each(|arc| _ = builder.produce(t, arc.0, arc.1));
        }
        Some(builder.build())
    }
}
