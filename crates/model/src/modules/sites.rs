//! Where in a library each part of the net is written.

use pnet_net::{PlaceId, TransitionId};
use pnet_source::Span;

/// A span of the text itself, or of a file that it imports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Site {
    /// The number of the file, as in [`Modules`](super::Modules).
    pub file: usize,
    /// Where in it.
    pub span: Span,
}

impl Site {
    /// This span of this file.
    pub fn new(file: usize, span: Span) -> Self {
        Self { file, span }
    }
}

/// The sites of what libraries declare. The source map has those in the text itself.
#[derive(Clone, Debug, Default)]
pub struct Sites {
    pub(crate) places: Vec<(PlaceId, Site)>,
    pub(crate) transitions: Vec<(TransitionId, Site)>,
    pub(crate) instances: Vec<(usize, Site)>,
    pub(crate) inputs: Vec<((TransitionId, PlaceId), Site)>,
}

fn find<K: Ord + Copy>(sorted: &[(K, Site)], key: K) -> Option<Site> {
    let first = sorted.get(sorted.partition_point(|entry| entry.0 < key))?;
    (first.0 == key).then_some(first.1)
}

impl Sites {
    /// The name in a place's declaration.
    pub fn place(&self, place: PlaceId) -> Option<Site> {
        find(&self.places, place)
    }

    /// The name in a transition's declaration.
    pub fn transition(&self, transition: TransitionId) -> Option<Site> {
        find(&self.transitions, transition)
    }

    /// The name in the declaration of the instance at this position in the source map.
    pub fn instance(&self, instance: usize) -> Option<Site> {
        find(&self.instances, instance)
    }

    /// The first mention of a place that a transition takes from.
    pub fn input(&self, transition: TransitionId, place: PlaceId) -> Option<Site> {
        find(&self.inputs, (transition, place))
    }
}
