//! The instance that the walk is in: its name, and what its parameters stand for.

use std::ops::Range;

use pnet_source::Span;
use pnet_syntax::ast::{Name, NodeName, ParameterKind, Symbol};

use super::ModuleId;

/// How deep instances may lie within one another.
pub const INSTANCE_DEPTH_LIMIT: usize = 100;

#[derive(Clone, Default)]
pub(crate) struct Frame {
    pub(crate) file: usize,
    /// How many instances are around.
    pub(crate) level: usize,
    /// Within a library, what stands for it in the user's file: a name, and all of its item.
    pub(crate) seat: Option<(Span, Span)>,
    /// In [`Frames::names`]. It ends in a dot, unless it is empty.
    pub(crate) prefix: Range<usize>,
    pub(crate) ports: Range<usize>,
}

/// A parameter that stands for a node.
pub(crate) struct Port {
    pub(crate) symbol: Symbol,
    pub(crate) kind: ParameterKind,
    /// In [`Frames::names`].
    pub(crate) node: Range<usize>,
}

/// The frames share their stacks, so that an instance allocates nothing.
#[derive(Default)]
pub(crate) struct Frames {
    pub(crate) current: Frame,
    pub(crate) names: String,
    pub(crate) ports: Vec<Port>,
    pub(crate) values: Vec<(Name, i64)>,
    pub(crate) spelling: String,
}

impl Frame {
    /// For a look at a file's top level, or with a `level` of 1 at a module that has no instance.
    pub(crate) fn bare(file: usize, level: usize, seat: Span) -> Self {
        Self { file, level, seat: (file > 0).then_some((seat, seat)), ..Self::default() }
    }
}

impl Frames {
    /// What the names of the instance's own nodes start with.
    pub(crate) fn prefix(&self) -> &str {
        &self.names[self.current.prefix.clone()]
    }

    /// The kind of a parameter, and the whole name of the node that it stands for.
    pub(crate) fn port(&self, symbol: Symbol) -> Option<(ParameterKind, &str)> {
        let port =
            self.ports[self.current.ports.clone()].iter().find(|port| port.symbol == symbol)?;
        Some((port.kind, &self.names[port.node.clone()]))
    }

    pub(crate) fn port_named(&self, name: &NodeName) -> Option<(ParameterKind, &str)> {
        self.port(name.base.symbol).filter(|_| name.is_plain())
    }

    pub(crate) fn push_name(&mut self, name: &str, end: &str) -> Range<usize> {
        let start = self.names.len();
        self.names.extend([name, end]);
        start..self.names.len()
    }
}

/// An instance that is about to be entered.
pub(crate) struct Entry<'e> {
    pub(crate) name: &'e NodeName,
    pub(crate) spelling: &'e str,
    pub(crate) module: ModuleId,
}
