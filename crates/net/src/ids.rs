//! The numbers of places and transitions.

macro_rules! node_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The node at this position in the order of declaration.
            ///
            /// # Panics
            /// If the position does not fit in 32 bits.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("a net has fewer than 2^32 nodes"))
            }

            /// The node's position in the order of declaration.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

node_id!(
    /// A place of one net.
    PlaceId
);
node_id!(
    /// A transition of one net.
    TransitionId
);
