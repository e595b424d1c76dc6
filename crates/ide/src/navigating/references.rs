//! Definitions and references. An indexed name stands for its whole family, `fork[…]`.

use pnet_source::Span;

use crate::Document;
use crate::navigating::occurrences::{Entity, Occurrence, Role};

impl Document {
    pub(crate) fn mentions<'a>(
        &'a self,
        entity: &'a Entity,
    ) -> impl Iterator<Item = &'a Occurrence> {
        self.occurrences().iter().filter(move |occurrence| occurrence.entity == *entity)
    }

    /// Where the name at an offset is declared. Where a family has several declarations, those
    /// that make the nodes that this mention stands for.
    pub fn definitions(&self, offset: usize) -> Vec<Span> {
        let Some(here) = self.occurrence_at(offset) else { return Vec::new() };
        let mut all: Vec<_> =
            self.mentions(&here.entity).filter(|other| other.role.declares()).collect();
        let mut meant: Vec<_> =
            self.instances(here.whole).into_iter().map(|node| self.span(node)).collect();
        meant.sort_unstable();
        if !meant.is_empty() {
            all.retain(|declaration| meant.binary_search(&declaration.whole).is_ok());
        }
        all.iter().map(|declaration| declaration.name.span).collect()
    }

    /// Every mention of the name at an offset, its declarations included.
    pub fn references(&self, offset: usize) -> Vec<(Span, Role)> {
        let mentions =
            self.occurrence_at(offset).into_iter().flat_map(|here| self.mentions(&here.entity));
        mentions.map(|mention| (mention.name.span, mention.role)).collect()
    }
}
