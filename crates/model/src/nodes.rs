//! Makes the nodes in one walk and the arcs in the next, so a name may be used above its declaration.

use pnet_net::{Net, NetBuilder, PlaceId, TransitionId};
use pnet_source::{NodeSource, Problem, SourceMap, Span, TransitionSource, quoted};
use pnet_syntax::ast::{NodeName, Place, Transition};
use rustc_hash::FxHashMap;

use crate::scope::{Halt, Scope, survive};
use crate::walk::{self, Visitor};
use crate::{Model, undeclared};

#[derive(Clone, Copy)]
enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

#[derive(Default)]
pub(crate) struct Declarations {
    builder: NetBuilder,
    map: SourceMap,
    nodes: FxHashMap<Box<str>, Node>,
    /// For each instance of a transition that the walk meets, unless it could not be declared.
    instances: Vec<Option<TransitionId>>,
    spelling: String,
}

impl Declarations {
    pub(crate) fn finish(self) -> (Net, SourceMap) {
        (self.builder.build(), self.map)
    }

    fn span_of(&self, node: Node) -> Span {
        match node {
            Node::Place(place) => self.map.place(place).span,
            Node::Transition(transition) => self.map.transition(transition).node.span,
        }
    }

    /// Spells a name that must not be taken yet.
    fn spell_new(&mut self, scope: &mut Scope, name: &NodeName) -> Result<(), Halt> {
        scope.spell(name, &mut self.spelling)?;
        let Some(&first) = self.nodes.get(self.spelling.as_str()) else { return Ok(()) };
        Err(scope.fail(name.span, |scope| {
            let message =
                format!("{} is declared twice{}", quoted(&self.spelling), scope.whereabouts());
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

    fn undeclared(&self, scope: &Scope, name: &NodeName) -> Problem {
        let (shown, whereabouts) = (quoted(&self.spelling), scope.whereabouts());
        if let Some(&node) = self.nodes.get(self.spelling.as_str()) {
            let message = format!("{shown} is a transition, not a place{whereabouts}");
            return Problem::error("undefined-name", name.span, message)
                .with_hint("an arc joins a transition and a place: put a place between the two")
                .with_related(self.span_of(node), "it is declared here");
        }
        let places = self.nodes.iter().filter(|entry| matches!(entry.1, Node::Place(_)));
        let hint = undeclared::hint(scope, name, places.map(|entry| &**entry.0))
            .unwrap_or_else(|| "declare it with `place`".to_owned());
        Problem::error(
            "undefined-name",
            name.span,
            format!("there is no place {shown}{whereabouts}"),
        )
        .with_hint(hint)
    }
}

impl Visitor for Declarations {
    fn place(&mut self, scope: &mut Scope, place: &Place) -> Result<(), Halt> {
        self.spell_new(scope, &place.name)?;
        let tokens = place.tokens.as_ref().map_or(Ok(0), |expr| scope.tokens(expr, "marking"));
        let id = self.builder.place(&self.spelling, survive(tokens)?.unwrap_or(0));
        self.nodes.insert(self.spelling.as_str().into(), Node::Place(id));
        self.map.places.push(NodeSource::new(place.name.span, None));
        Ok(())
    }

    fn transition(&mut self, scope: &mut Scope, transition: &Transition) -> Result<(), Halt> {
        let mut instance = None;
        if let Some(name) = &transition.name
            && survive(self.spell_new(scope, name))?.is_some()
        {
            let id = self.builder.transition(&self.spelling);
            self.nodes.insert(self.spelling.as_str().into(), Node::Transition(id));
            self.map.transitions.push(TransitionSource::new(NodeSource::new(name.span, None)));
            instance = Some(id);
        }
        self.instances.push(instance);
        Ok(())
    }
}

pub(crate) struct Arcs<'a> {
    declared: &'a mut Declarations,
    model: &'a mut Model,
    met: usize,
}

impl<'a> Arcs<'a> {
    pub(crate) fn new(declared: &'a mut Declarations, model: &'a mut Model) -> Self {
        Self { declared, model, met: 0 }
    }

    fn resolve(&mut self, scope: &mut Scope, name: &NodeName) -> Result<Option<PlaceId>, Halt> {
        let declared = &mut *self.declared;
        scope.spell(name, &mut declared.spelling)?;
        let node = declared.nodes.get(declared.spelling.as_str());
        if let Some(&Node::Place(place)) = node {
            return Ok(Some(place));
        }
        if !scope.is_doubtful(name.base) {
            scope.fail(name.span, |scope| declared.undeclared(scope, name));
        }
        if node.is_none() {
            undeclared::note(&mut self.model.undeclared, name.span, &declared.spelling);
        }
        Ok(None)
    }
}

impl Visitor for Arcs<'_> {
    fn transition(&mut self, scope: &mut Scope, transition: &Transition) -> Result<(), Halt> {
        self.met += 1;
        let Some(&Some(id)) = self.declared.instances.get(self.met - 1) else { return Ok(()) };
        for (position, term) in transition.terms().enumerate() {
            let is_input = position < transition.inputs.terms.len();
            walk::term(scope, term, &mut |scope, name, weight| {
                let Some(place) = self.resolve(scope, name)? else { return Ok(()) };
                let Declarations { builder, map, .. } = self.declared;
                let source = &mut map.transitions[id.index()];
                let (mentions, added) = match (weight, is_input) {
                    (0, _) => (&mut self.model.weightless, Ok(())),
                    (_, true) => (&mut source.inputs, builder.consume(place, id, weight)),
                    (_, false) => (&mut source.outputs, builder.produce(id, place, weight)),
                };
                mentions.push((place, name.span));
                added.map_err(|_| scope.overflow(term.span))
            })?;
        }
        Ok(())
    }
}
