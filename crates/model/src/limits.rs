//! How large a net a text may ask for.

use pnet_source::{ARC_LIMIT, NODE_LIMIT, Span};
use pnet_syntax::ast::{Coordinate, Item, NodeName, Place, Transition};
use rustc_hash::FxHashSet;

use crate::ModuleId;
use crate::modules::frames::Entry;
use crate::pins;
use crate::scope::{Halt, Scope};
use crate::walk::{self, Visitor};

/// Counts what the text would make.
#[derive(Default)]
pub(crate) struct Measure {
    nodes: u64,
    arcs: u64,
    instances: u64,
    /// The modules that have an instance.
    pub(crate) used: FxHashSet<ModuleId>,
}

fn count(
    scope: &mut Scope,
    so_far: &mut u64,
    limit: u64,
    what: &str,
    at: Span,
) -> Result<(), Halt> {
    *so_far += 1;
    if *so_far > limit {
        return Err(scope.exceed(at, format!("the net has more than {limit} {what}")));
    }
    Ok(())
}

fn spell(scope: &mut Scope, name: &NodeName) -> Result<(), Halt> {
    let lead = scope.frames.port_named(name).map_or(scope.frames.prefix(), |port| port.1).len();
    let own: usize = name.segments().map(|segment| scope.text_of(segment.base).len()).sum();
    scope.spend(((lead + own) / 8 + name.path.len()) as u64, name.span)?;
    name.segments()
        .flat_map(|segment| &segment.indices)
        .try_for_each(|index| scope.integer(index).map(drop))
}

impl Measure {
    fn node(&mut self, scope: &mut Scope, name: &NodeName) -> Result<(), Halt> {
        count(scope, &mut self.nodes, NODE_LIMIT, "places and transitions", name.span)?;
        spell(scope, name)
    }

    fn arcs(&mut self, scope: &mut Scope, transition: &Transition) -> Result<(), Halt> {
        transition.terms().try_for_each(|term| {
            walk::term(scope, term, &mut |scope, place, _| {
                count(scope, &mut self.arcs, ARC_LIMIT, "arcs", place.span)?;
                spell(scope, place)
            })
        })
    }
}

impl Visitor for Measure {
    fn place(&mut self, scope: &mut Scope, place: &Place) -> Result<(), Halt> {
        self.node(scope, &place.name)?;
        place.tokens.iter().try_for_each(|tokens| scope.integer(tokens).map(drop))
    }

    fn transition(&mut self, scope: &mut Scope, transition: &Transition) -> Result<(), Halt> {
        transition.name.iter().try_for_each(|name| self.node(scope, name))?;
        self.arcs(scope, transition)
    }

    fn pin(&mut self, scope: &mut Scope, _: &Item, position: &[Coordinate; 2]) -> Result<(), Halt> {
        pins::position(scope, position).map(drop)
    }

    fn named_pin(
        &mut self,
        scope: &mut Scope,
        name: &NodeName,
        position: &[Coordinate; 2],
    ) -> Result<(), Halt> {
        spell(scope, name)?;
        pins::position(scope, position).map(drop)
    }

    fn extension(&mut self, scope: &mut Scope, extension: &Transition) -> Result<(), Halt> {
        extension.name.iter().try_for_each(|name| spell(scope, name))?;
        self.arcs(scope, extension)
    }

    fn enter(&mut self, scope: &mut Scope, entry: Entry) -> Result<(), Halt> {
        self.used.insert(entry.module);
        count(scope, &mut self.instances, NODE_LIMIT, "instances", entry.name.span)
    }
}
