use std::sync::Arc;

use pnet_net::{Condition, Net, PlaceId, TransitionId};

use crate::{Problem, Span};

/// Where a place or transition is declared. A loop's instances share their span.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeSource {
    /// The name in the declaration.
    pub span: Span,
    /// What people call the node, where that is not its name in the net.
    pub label: Option<String>,
    /// Whether the file marks the transition as one that no event log shows.
    pub is_silent: bool,
}

impl NodeSource {
    /// A node that is declared at `span`.
    pub fn new(span: Span, label: Option<String>) -> Self {
        Self { span, label, is_silent: false }
    }
}

/// Where a transition and its arcs are written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransitionSource {
    /// The declaration.
    pub node: NodeSource,
    /// Each mention of a place that it takes from, in the order of writing.
    pub inputs: Vec<(PlaceId, Span)>,
    /// Each mention of a place that it gives to, in the order of writing.
    pub outputs: Vec<(PlaceId, Span)>,
}

impl TransitionSource {
    /// A transition with no arcs yet.
    pub fn new(node: NodeSource) -> Self {
        Self { node, ..Self::default() }
    }
}

/// The source of each node and arc, indexed like the net.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceMap {
    /// The net's own name, if it has one.
    pub name: Option<(String, Span)>,
    /// The places.
    pub places: Vec<NodeSource>,
    /// The transitions.
    pub transitions: Vec<TransitionSource>,
    /// Whether people chose the names of labelled nodes too, as in Tina and APT. In PNML a tool does.
    pub has_chosen_ids: bool,
    /// What else the text holds, with no bearing on behaviour, such as `positions and graphics`.
    pub details: Vec<&'static str>,
}

impl SourceMap {
    /// The declarations of the places, and then of the transitions.
    pub fn nodes(&self) -> impl Iterator<Item = &NodeSource> + Clone {
        self.places.iter().chain(self.transitions.iter().map(|transition| &transition.node))
    }

    /// The declaration of a place.
    pub fn place(&self, place: PlaceId) -> &NodeSource {
        &self.places[place.index()]
    }

    /// The declaration and arcs of a transition.
    pub fn transition(&self, transition: TransitionId) -> &TransitionSource {
        &self.transitions[transition.index()]
    }
}

/// What reading a text gives, in any format.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Loaded {
    /// The net. After an error it is only the part that could be read, and must not be analysed.
    pub net: Arc<Net>,
    /// Where its nodes and arcs stand in the text.
    pub map: SourceMap,
    /// What the reader has to say.
    pub problems: Vec<Problem>,
    /// Which markings are intended ends, and where that is said. A marking needs to meet one.
    pub finals: Vec<(Condition, Span)>,
}

impl Loaded {
    /// The result of a reader.
    pub fn new(net: Net, map: SourceMap, problems: Vec<Problem>) -> Self {
        Self { net: Arc::new(net), map, problems, finals: Vec::new() }
    }

    /// Whether the net is the whole of what the text says.
    pub fn is_valid(&self) -> bool {
        self.problems.iter().all(|problem| problem.severity != crate::Severity::Error)
    }
}
