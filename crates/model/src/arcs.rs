//! Joins the nodes: by arcs, and by the arguments of instances.

use pnet_net::TransitionId;
use pnet_source::{Problem, quoted};
use pnet_syntax::ast::{NodeName, Parameter, ParameterKind, Transition};

use crate::modules::frames::Entry;
use crate::nodes::{Declarations, Node};
use crate::scope::{Halt, Scope};
use crate::walk::{self, Visitor};
use crate::{Model, ModuleId, undeclared};

pub(crate) struct Arcs<'a> {
    declared: &'a mut Declarations,
    model: &'a mut Model,
    met: usize,
}

fn is_of(kind: ParameterKind, node: Node) -> bool {
    matches!(
        (kind, node),
        (ParameterKind::Place, Node::Place(_)) | (ParameterKind::Transition, Node::Transition(_))
    )
}

impl<'a> Arcs<'a> {
    pub(crate) fn new(declared: &'a mut Declarations, model: &'a mut Model) -> Self {
        Self { declared, model, met: 0 }
    }

    fn next_declared(&mut self) -> Option<Node> {
        self.met += 1;
        *self.declared.met.get(self.met - 1)?
    }

    /// The node that was just spelt, if it is of this kind. `advice` is for one of another kind.
    fn find(
        &mut self,
        scope: &mut Scope,
        name: &NodeName,
        kind: ParameterKind,
        advice: &str,
    ) -> Option<Node> {
        let declared = &*self.declared;
        let node = declared.nodes.get(declared.spelling.as_str()).copied();
        if node.is_some_and(|node| is_of(kind, node)) {
            return node;
        } else if !scope.is_excused(name, kind) {
            scope.fail(name.span, |scope| missing(declared, scope, name, (kind, advice)));
        }
        if node.is_none() && kind == ParameterKind::Place {
            undeclared::note(&mut self.model.undeclared, scope, name, &declared.spelling);
        }
        None
    }

    fn add(&mut self, scope: &mut Scope, id: TransitionId, arcs: &Transition) -> Result<(), Halt> {
        const ADVICE: &str = "an arc joins a transition and a place: put a place between the two";
        for (position, term) in arcs.terms().enumerate() {
            let is_input = position < arcs.inputs.terms.len();
            walk::term(scope, term, &mut |scope, name, weight| {
                scope.spell(name, &mut self.declared.spelling)?;
                let Some(Node::Place(place)) = self.find(scope, name, ParameterKind::Place, ADVICE)
                else {
                    return Ok(());
                };
                let Declarations { builder, map, sites, .. } = self.declared;
                let source = &mut map.transitions[id.index()];
                let (mentions, added) = match (weight, is_input) {
                    (0, _) => (&mut self.model.weightless, Ok(())),
                    (_, true) => {
                        sites
                            .inputs
                            .extend(scope.foreign_site(name.span).map(|site| ((id, place), site)));
                        (&mut source.inputs, builder.consume(place, id, weight))
                    }
                    (_, false) => (&mut source.outputs, builder.produce(id, place, weight)),
                };
                mentions.push((place, scope.seat(name.span)));
                added.map_err(|_| scope.overflow(term.span))
            })?;
        }
        Ok(())
    }
}

fn missing(
    declared: &Declarations,
    scope: &Scope,
    name: &NodeName,
    (kind, advice): (ParameterKind, &str),
) -> Problem {
    let (spelling, noun) = (declared.spelling.as_str(), kind.as_str());
    let (shown, whereabouts) = (quoted(scope.local(name, spelling)), scope.whereabouts());
    if let Some(&node) = declared.nodes.get(spelling) {
        let message = format!("{shown} is {}, not a {noun}{whereabouts}", node.noun());
        let advice = if matches!(node, Node::Instance(_)) {
            "name one of its nodes after a dot"
        } else {
            advice
        };
        return Problem::error("undefined-name", name.span, message)
            .with_hint(advice)
            .with_related(declared.span_of(node), "it is declared here");
    }
    let known = declared.nodes.iter().filter(|entry| is_of(kind, *entry.1));
    let hint = undeclared::hint(scope, name, spelling, known.map(|entry| &**entry.0))
        .unwrap_or_else(|| format!("declare it with `{noun}`"));
    Problem::error("undefined-name", name.span, format!("there is no {noun} {shown}{whereabouts}"))
        .with_hint(hint)
}

impl Visitor for Arcs<'_> {
    fn transition(&mut self, scope: &mut Scope, transition: &Transition) -> Result<(), Halt> {
        match self.next_declared() {
            Some(Node::Transition(id)) => self.add(scope, id, transition),
            _ => Ok(()),
        }
    }

    fn extension(&mut self, scope: &mut Scope, extension: &Transition) -> Result<(), Halt> {
        let Some(name) = &extension.name else { return Ok(()) };
        scope.spell(name, &mut self.declared.spelling)?;
        let found =
            self.find(scope, name, ParameterKind::Transition, "`extend` adds arcs to a transition");
        let Some(Node::Transition(id)) = found else { return Ok(()) };
        self.model.joined_transitions.extend((scope.file() == 0).then_some((id, name.span)));
        self.add(scope, id, extension)
    }

    fn argument(
        &mut self,
        scope: &mut Scope,
        (parameter, module): (&Parameter, ModuleId),
        name: &NodeName,
        spelling: &str,
    ) {
        spelling.clone_into(&mut self.declared.spelling);
        let mentions = [(scope.file(), name.span), (module.file, parameter.name.span)];
        let spans = mentions.into_iter().filter(|mention| mention.0 == 0).map(|mention| mention.1);
        match self.find(scope, name, parameter.kind, "arguments go by position") {
            Some(Node::Place(id)) => self.model.joined_places.extend(spans.map(|span| (id, span))),
            Some(Node::Transition(id)) => {
                self.model.joined_transitions.extend(spans.map(|span| (id, span)))
            }
            _ => {}
        }
    }

    fn enter(&mut self, _: &mut Scope, _: Entry) -> Result<(), Halt> {
        self.next_declared().map(drop).ok_or(Halt::Error)
    }
}
