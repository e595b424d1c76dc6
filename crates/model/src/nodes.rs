//! Makes the nodes. The arcs come in a later walk, so a name may be used above its declaration.

use std::sync::Arc;

use pnet_net::{Net, NetBuilder, PlaceId, TransitionId};
use pnet_source::{InstanceSource, NodeSource, Problem, SourceMap, Span, TransitionSource, quoted};
use pnet_syntax::ast::{Coordinate, Item, ItemView, NodeName, Place, Transition};
use rustc_hash::FxHashMap;

use crate::modules::frames::{Entry, Frame};
use crate::scope::{Halt, Scope, survive};
use crate::walk::Visitor;
use crate::{ModuleId, Sites, pins};

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Place(PlaceId),
    Transition(TransitionId),
    Instance(u32),
}

impl Node {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Place(_) => "a place",
            Self::Transition(_) => "a transition",
            Self::Instance(_) => "an instance",
        }
    }
}

#[derive(Default)]
pub(crate) struct Declarations {
    pub(crate) builder: NetBuilder,
    pub(crate) map: SourceMap,
    pub(crate) sites: Sites,
    pub(crate) nodes: FxHashMap<Box<str>, Node>,
    /// For each transition and instance that the walk meets, unless it could not be declared.
    pub(crate) met: Vec<Option<Node>>,
    pub(crate) spelling: String,
    /// The position of the instance at hand.
    within: Option<usize>,
    module_names: FxHashMap<ModuleId, Arc<str>>,
    /// The names that are declared with a dot in quotes, each after the prefix of its instance.
    dotted: Vec<(String, usize, Frame, Span)>,
}

impl Declarations {
    pub(crate) fn finish(mut self) -> (Net, SourceMap, Sites) {
        self.sites.inputs.sort_by_key(|entry| entry.0);
        (self.builder.build(), self.map, self.sites)
    }

    pub(crate) fn span_of(&self, node: Node) -> Span {
        match node {
            Node::Place(place) => self.map.place(place).span,
            Node::Transition(transition) => self.map.transition(transition).node.span,
            Node::Instance(at) => self.map.instances[at as usize].span,
        }
    }

    /// Only an instance declares names that start with its own, so that none is joined by chance.
    pub(crate) fn refuse_intruders(&self, scope: &mut Scope) {
        for (name, prefix, frame, span) in &self.dotted {
            let mut leads = name[*prefix..].match_indices('.').map(|dot| &name[..prefix + dot.0]);
            let is_instance =
                |lead: &&str| matches!(self.nodes.get(*lead), Some(Node::Instance(_)));
            let Some(instance) = leads.find(is_instance) else { continue };
            let message =
                format!("{} would lie within the instance {}", quoted(name), quoted(instance));
            let problem = Problem::error("duplicate-name", *span, message)
                .with_hint("rename it, or declare it in that instance's module");
            let _ = scope.within(frame.clone(), |scope| Err(scope.fail(*span, |_| problem)));
        }
    }

    /// Spells a name that must not be taken yet.
    fn spell_new(&mut self, scope: &mut Scope, name: &NodeName) -> Result<(), Halt> {
        scope.spell_own(name, &mut self.spelling)?;
        if scope.frames.port_named(name).is_some() {
            return Err(scope.fail(name.span, |scope| {
                let message =
                    format!("{} is a parameter already", quoted(scope.text_of(name.base)));
                Problem::error("duplicate-name", name.span, message)
                    .with_hint("rename one; `extend` adds arcs to a transition that is given")
            }));
        } else if scope.text_of(name.base).contains('.') && scope.modules.names(0).next().is_some()
        {
            let (prefix, frame) = (scope.frames.prefix().len(), &scope.frames.current);
            let bare = Frame::bare(frame.file, 0, scope.seat(name.span));
            self.dotted.push((self.spelling.clone(), prefix, bare, name.span));
        }
        let Some(&first) = self.nodes.get(self.spelling.as_str()) else { return Ok(()) };
        Err(scope.fail(name.span, |scope| {
            let shown = quoted(scope.local(name, &self.spelling));
            let message = format!("{shown} is declared twice{}", scope.whereabouts());
            let problem = Problem::error("duplicate-name", name.span, message);
            match self.span_of(first) {
                span if span == name.span => problem
                    .with_hint("index it by the loop's variables, or move it out of the loop"),
                span => problem
                    .with_hint("rename one: places and transitions share their names")
                    .with_related(span, "it is first declared here"),
            }
        }))
    }

    /// Declares the node that `make` adds, under the name that was just spelt.
    fn declare(
        &mut self,
        scope: &mut Scope,
        name: Option<&NodeName>,
        make: impl FnOnce(&mut Self, &Scope, &NodeName) -> Node,
    ) -> Result<Option<Node>, Halt> {
        let mut node = None;
        if let Some(name) = name
            && survive(self.spell_new(scope, name))?.is_some()
        {
            let new = *node.insert(make(self, scope, name));
            self.nodes.insert(self.spelling.as_str().into(), new);
        }
        self.met.push(node);
        Ok(node)
    }
}

impl Visitor for Declarations {
    fn place(&mut self, scope: &mut Scope, place: &Place) -> Result<(), Halt> {
        self.spell_new(scope, &place.name)?;
        let tokens = place.tokens.as_ref().map_or(Ok(0), |expr| scope.tokens(expr, "marking"));
        let id = self.builder.place(&self.spelling, survive(tokens)?.unwrap_or(0));
        self.nodes.insert(self.spelling.as_str().into(), Node::Place(id));
        self.map.places.push(NodeSource::new(scope.seat(place.name.span), None));
        self.sites.places.extend(scope.foreign_site(place.name.span).map(|site| (id, site)));
        Ok(())
    }

    fn transition(&mut self, scope: &mut Scope, transition: &Transition) -> Result<(), Halt> {
        let make = |this: &mut Self, scope: &Scope, name: &NodeName| {
            let id = this.builder.transition(&this.spelling);
            this.map
                .transitions
                .push(TransitionSource::new(NodeSource::new(scope.seat(name.span), None)));
            this.sites.transitions.extend(scope.foreign_site(name.span).map(|site| (id, site)));
            Node::Transition(id)
        };
        self.declare(scope, transition.name.as_ref(), make).map(drop)
    }

    fn pin(
        &mut self,
        scope: &mut Scope,
        item: &Item,
        position: &[Coordinate; 2],
    ) -> Result<(), Halt> {
        let position = pins::position(scope, position)?;
        let node = match (item.view(), self.met.last()) {
            (ItemView::Places(_), _) => self.map.places.last_mut(),
            (_, Some(Some(_))) => {
                self.map.transitions.last_mut().map(|transition| &mut transition.node)
            }
            _ => None,
        };
        node.into_iter().for_each(|node| node.position = position);
        Ok(())
    }

    /// A node that is not there is passed over: a later round may make it, or another constant.
    fn named_pin(
        &mut self,
        scope: &mut Scope,
        name: &NodeName,
        position: &[Coordinate; 2],
    ) -> Result<(), Halt> {
        scope.spell_own(name, &mut self.spelling)?;
        let position = pins::position(scope, position)?;
        let node = match self.nodes.get(self.spelling.as_str()) {
            Some(Node::Place(place)) => &mut self.map.places[place.index()],
            Some(Node::Transition(t)) => &mut self.map.transitions[t.index()].node,
            _ => return Ok(()),
        };
        (node.position, node.is_position_exact) = (position, true);
        Ok(())
    }

    fn enter(&mut self, scope: &mut Scope, entry: Entry) -> Result<(), Halt> {
        let make = |this: &mut Self, scope: &Scope, name: &NodeName| {
            let module_name = || {
                let name = scope
                    .modules
                    .item(scope.own, entry.module)
                    .module()
                    .and_then(|module| module.name);
                let parse = scope.modules.parse(scope.own, entry.module.file);
                name.map_or("", |name| parse.text_of(name.symbol)).into()
            };
            let (at, mut source) = (this.map.instances.len(), InstanceSource::default());
            source.name = entry.spelling.into();
            source.module =
                this.module_names.entry(entry.module).or_insert_with(module_name).clone();
            (source.parent, source.span) = (this.within.replace(at), scope.seat(name.span));
            (source.places.start, source.transitions.start) =
                (this.map.places.len(), this.map.transitions.len());
            this.map.instances.push(source);
            this.sites.instances.extend(scope.foreign_site(name.span).map(|site| (at, site)));
            Node::Instance(at as u32)
        };
        self.declare(scope, Some(entry.name), make)?.map(drop).ok_or(Halt::Error)
    }

    fn leave(&mut self) {
        let SourceMap { places, transitions, instances, .. } = &mut self.map;
        if let Some(instance) = self.within.map(|at| &mut instances[at]) {
            (instance.places.end, instance.transitions.end) = (places.len(), transitions.len());
            self.within = instance.parent;
        }
    }
}
