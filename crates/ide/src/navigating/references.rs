//! Definitions and references. An indexed name stands for its whole family, `fork[…]`.

use std::path::Path;

use pnet_model::Site;
use pnet_source::{Origin, Span};

use super::collector::Collector;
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
        let is_meant = |declaration: &&Occurrence| meant.binary_search(&declaration.whole).is_ok();
        // A parameter stands for nodes that are declared under other names.
        if all.iter().any(is_meant) {
            all.retain(is_meant);
        } else if matches!(here.entity, Entity::Alias(_))
            && self.modules.find(0, here.name.symbol).is_some()
        {
            all.clear();
        }
        all.iter().map(|declaration| declaration.name.span).collect()
    }

    /// Where an imported file declares the name at an offset. For the path of an `import`, it is
    /// the start of that file.
    pub fn foreign_definitions(&self, offset: usize) -> Vec<Origin> {
        let path = self.item_at(Span::at(offset)).and_then(|item| item.import()?.path);
        let path = path.filter(|path| path.span.contains(Span::at(offset)));
        let sites = match (path, self.occurrence_at(offset)) {
            (Some(path), _) => Vec::from_iter(
                self.modules
                    .target(Site::new(0, path.span))
                    .map(|file| Site::new(file, Span::at(0))),
            ),
            (_, Some(here)) => self.declarations_elsewhere(here).unwrap_or_default(),
            _ => Vec::new(),
        };
        sites.into_iter().filter_map(|site| self.modules.origin(site)).collect()
    }

    pub(crate) fn declarations_elsewhere(&self, here: &Occurrence) -> Option<Vec<Site>> {
        if let Entity::Alias(symbol) = here.entity {
            let id = self.modules.find(0, symbol)?;
            return Some(vec![Site::new(id.file, self.module_item(id).module()?.name?.span)]);
        }
        let file = self.module_by(here.entity.module()?).filter(|id| id.file > 0)?.file;
        let all = Collector::collect(self, file).into_iter();
        let declarations = all.filter(|other| other.entity == here.entity && other.role.declares());
        Some(declarations.map(|other| Site::new(file, other.name.span)).collect())
    }

    /// The file that declares the name at an offset, if other files can use that name.
    pub fn shared_in(&self, offset: usize) -> Option<&Path> {
        let here = self.occurrence_at(offset).filter(|here| !here.is_parameter)?;
        self.path().and(here.entity.module()).map(|key| &*key.0)
    }

    /// Every mention in another file of the name at an offset of this one.
    pub fn references_in(&self, offset: usize, other: &Self) -> Vec<(Span, Role)> {
        let here = self.occurrence_at(offset).filter(|_| self.shared_in(offset).is_some());
        let mentions = here.into_iter().flat_map(|here| other.mentions(&here.entity));
        mentions.map(|mention| (mention.name.span, mention.role)).collect()
    }

    /// Every mention of the name at an offset, its declarations included.
    pub fn references(&self, offset: usize) -> Vec<(Span, Role)> {
        let mentions =
            self.occurrence_at(offset).into_iter().flat_map(|here| self.mentions(&here.entity));
        mentions.map(|mention| (mention.name.span, mention.role)).collect()
    }
}
