//! Which instance a node lies in, and where its module declares it.

use pnet_model::{ModuleId, Site};
use pnet_source::{Origin, Span};
use pnet_syntax::ast::Item;
use pnet_syntax::spell_node;

use crate::{Document, Node};

impl Document {
    /// The position in the source map of the innermost instance that declares a node.
    pub(crate) fn owner(&self, node: impl Into<Node>) -> Option<usize> {
        match node.into() {
            Node::Place(place) => self.map().instance_of_place(place),
            Node::Transition(transition) => self.map().instance_of_transition(transition),
        }
    }

    /// The positions of the instances around a node, innermost first.
    pub(crate) fn owners(&self, node: impl Into<Node>) -> impl Iterator<Item = usize> {
        self.map().outwards_from(self.owner(node))
    }

    pub(crate) fn owner_name(&self, node: impl Into<Node>) -> Option<&str> {
        self.owner(node).map(|at| &*self.map().instances[at].name)
    }

    /// A node's name as its own module knows it.
    pub(crate) fn local_name(&self, node: impl Into<Node>) -> &str {
        let node = node.into();
        &self.name(node)[self.owner_name(node).map_or(0, |owner| owner.len() + 1)..]
    }

    /// How the top level of the file mentions a node.
    pub(crate) fn reference(&self, node: impl Into<Node>) -> String {
        let node = node.into();
        // A dot within a quoted name parts nothing.
        let (mut rest, mut segments) = (self.label(node), Vec::new());
        for owner in self.owners(node) {
            let (path, own) = rest.split_at(self.map().instances[owner].name.len());
            segments.push(spell_node(&own[1..]));
            rest = path;
        }
        segments.push(spell_node(rest));
        segments.reverse();
        segments.join(".")
    }

    /// Where a library declares a node. None for one that this text declares.
    pub(crate) fn foreign_site(&self, node: impl Into<Node>) -> Option<Site> {
        match node.into() {
            Node::Place(place) => self.model.sites.place(place),
            Node::Transition(transition) => self.model.sites.transition(transition),
        }
    }

    /// Where an imported module declares a node. Its [`span`](Self::span) is then an instance's.
    pub fn origin(&self, node: impl Into<Node>) -> Option<Origin> {
        self.modules.origin(self.foreign_site(node)?)
    }

    /// Whether it is a library with no net of its own, of which no verdict would say anything.
    #[doc(hidden)]
    pub fn has_only_modules(&self) -> bool {
        self.parse.items().iter().any(|item| item.module().is_some())
            && self.nodes().next().is_none()
            && self.claims().is_empty()
    }

    pub(crate) fn module_item(&self, module: ModuleId) -> &Item {
        self.modules.item(&self.parse, module)
    }

    /// The `module` item that a span lies in.
    pub(crate) fn module_around(&self, span: Span) -> Option<&Item> {
        self.items_around(span).first().copied().filter(|item| item.module().is_some())
    }

    /// The items around a span, within its module if it lies in one.
    pub(crate) fn local_items_around(&self, span: Span) -> Vec<&Item> {
        let mut items = self.items_around(span);
        items.retain(|item| item.module().is_none());
        items
    }

    /// Whether this text declares the nodes all at its top level, or all in one module.
    pub(crate) fn are_declared_together(&self, nodes: impl IntoIterator<Item = Node>) -> bool {
        let home = |node| {
            let module = self.module_around(self.span(node)).map(|item| item.span);
            self.foreign_site(node).is_none().then_some(module)
        };
        let mut homes = nodes.into_iter().map(home);
        homes.next().is_none_or(|first| first.is_some() && homes.all(|home| home == first))
    }
}
