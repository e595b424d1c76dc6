//! The nodes and findings that an `@allow` covers.

use pnet_model::Site;
use pnet_net::{FindingKind, PlaceId};

use crate::{Document, Node, finding_code};

impl Document {
    /// Whether `@allow` covers a node's declaration, or that of an instance around it.
    pub(crate) fn is_allowed(&self, code: &str, node: impl Into<Node>) -> bool {
        let node = node.into();
        let covers = |span, site: Option<Site>| {
            self.allows.cover(code, span)
                || site
                    .is_some_and(|site| self.library_allows[site.file - 1].cover(code, site.span))
        };
        covers(self.span(node), self.foreign_site(node))
            || self
                .owners(node)
                .any(|at| covers(self.map().instances[at].span, self.model.sites.instance(at)))
    }

    /// Whether `@allow` hides a finding: its place is covered, or all of that place's consumers are.
    pub(crate) fn hides(&self, kind: FindingKind, place: PlaceId) -> bool {
        let (code, consumers) = (finding_code(kind), self.partial_net().consumers(place));
        self.is_allowed(code, place) || consumers.iter().all(|arc| self.is_allowed(code, arc.0))
    }
}
