//! Resolves ids, once the whole file has been read.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use pnet_net::{PlaceId, Tokens, TransitionId};
use pnet_source::{Problem, Span, clipped};
use rustc_hash::FxHashMap;

use super::Reader;
use super::repeats::Repeats;
use crate::Result;
use crate::draft::Flow;
use crate::xml::Value;

pub(super) struct Arc<'t> {
    /// Empty if it has none.
    pub(super) id: Span,
    pub(super) source: Value<'t>,
    pub(super) target: Value<'t>,
    pub(super) weight: Tokens,
    /// What it stands for, if its direction does not say.
    pub(super) special: Option<&'static [Flow]>,
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    Place(PlaceId),
    Transition(TransitionId),
    /// An index into [`Nodes::references`], until that reference is resolved.
    Reference(usize),
}

struct Reference<'t> {
    id: Cow<'t, str>,
    target: Value<'t>,
    is_place: bool,
}

#[derive(Default)]
pub(super) struct Nodes<'t> {
    by_id: FxHashMap<Cow<'t, str>, (Node, Span)>,
    references: Vec<Reference<'t>>,
}

impl<'t> Nodes<'t> {
    pub(super) fn declare(&mut self, id: Value<'t>, node: Node) -> Result<()> {
        match self.by_id.entry(id.text) {
            Entry::Vacant(free) => {
                free.insert((node, id.span));
                Ok(())
            }
            Entry::Occupied(taken) => {
                let message = format!("two nodes have the id `{}`", clipped(taken.key()));
                let problem = Problem::error("duplicate-name", id.span, message);
                Err(problem.with_related(taken.get().1, "first used here").into())
            }
        }
    }

    pub(super) fn refer(&mut self, id: Value<'t>, target: Value<'t>, is_place: bool) -> Result<()> {
        self.references.push(Reference { id: id.text.clone(), target, is_place });
        self.declare(id, Node::Reference(self.references.len() - 1))
    }

    pub(super) fn find(&self, id: &Value<'t>) -> Result<Node> {
        self.by_id.get(&*id.text).map(|found| found.0).ok_or_else(|| {
            let message = format!("no place or transition has the id `{}`", clipped(&id.text));
            Problem::error("undefined-name", id.span, message).into()
        })
    }

    /// Points each reference at its node. A chain is walked once, however many lead into it.
    fn resolve_references(&mut self) -> Result<()> {
        for first in 0..self.references.len() {
            let mut chain = Vec::new();
            let mut node = Node::Reference(first);
            while let Node::Reference(index) = node {
                let target = &self.references[index].target;
                if chain.len() == self.references.len() {
                    let message = "these reference nodes form a cycle, and stand for no node";
                    return Err(Problem::error("invalid-net", target.span, message).into());
                }
                chain.push(index);
                node = self.find(target)?;
            }
            for Reference { id, target, is_place } in chain.iter().map(|&at| &self.references[at]) {
                if *is_place != matches!(node, Node::Place(_)) {
                    let kind = if *is_place { "place" } else { "transition" };
                    let message = format!("a reference {kind} must stand for a {kind}");
                    return Err(Problem::error("invalid-net", target.span, message).into());
                }
                self.by_id.entry(id.clone()).and_modify(|entry| entry.0 = node);
            }
        }
        Ok(())
    }
}

impl Reader<'_> {
    pub(super) fn link(&mut self) -> Result<()> {
        self.nodes.resolve_references()?;
        let arcs = std::mem::take(&mut self.arcs);
        let mut repeats = Repeats::among(arcs.iter().map(|arc| &self.text[arc.id.range()]));
        for (index, Arc { id, source, target, weight, special }) in arcs.iter().enumerate() {
            let span = Span::new(
                source.span.start.min(target.span.start),
                source.span.end.max(target.span.end),
            );
            let (flow, place, transition, at) =
                match (self.nodes.find(source)?, self.nodes.find(target)?) {
                    (Node::Place(place), Node::Transition(t)) => {
                        (Flow::Input, place, t, source.span)
                    }
                    (Node::Transition(t), Node::Place(place)) => {
                        (Flow::Output, place, t, target.span)
                    }
                    (node, _) => {
                        let kind =
                            if matches!(node, Node::Place(_)) { "places" } else { "transitions" };
                        let message = format!("this arc joins two {kind}");
                        return Err(Problem::error("invalid-net", span, message).into());
                    }
                };
            let ends = (place, transition, flow);
            if let Some(first) = repeats.earlier(index, &self.text[id.range()], ends) {
                let first = &arcs[first];
                let is_copy = (first.weight, first.special) == (*weight, *special);
                let outcome = if is_copy { "it counts once" } else { "they differ, so both count" };
                let message = format!("an arc is written twice, with the same id: {outcome}");
                self.draft.warn("ignored-feature", *id, message);
                if is_copy {
                    continue;
                }
            }
            for &flow in special.unwrap_or(&[flow]) {
                self.draft.arc(flow, place, transition, *weight, at)?;
            }
        }
        self.link_finals();
        Ok(())
    }
}
