use std::ops::Range;
use std::sync::Arc;

use pnet_net::{Claim, Condition, Net, PlaceId, TransitionId};

use crate::{Problem, Span};

/// Where a place or transition is declared. A loop's instances share their span. What an imported
/// module declares has the span of the `instance` that brings it in, and so have its arcs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeSource {
    /// The name in the declaration.
    pub span: Span,
    /// What people call the node, where that is not its name in the net.
    pub label: Option<String>,
    /// Whether the file marks the transition as one that no event log shows.
    pub is_silent: bool,
    /// Where its author wants it drawn.
    pub position: Option<Position>,
    /// Whether the position is in pixels, as that of an `@at` with a name is. Others may be scaled.
    #[doc(hidden)]
    pub is_position_exact: bool,
}

/// The centre of a node in a picture. `x` grows to the right, and `y` downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position(f64, f64);

/// Both parts are numbers.
impl Eq for Position {}

impl Position {
    /// None unless both are finite numbers.
    pub fn new(x: f64, y: f64) -> Option<Self> {
        (x.is_finite() && y.is_finite()).then_some(Self(x, y))
    }

    /// How far right it is.
    pub fn x(self) -> f64 {
        self.0
    }

    /// How far down it is.
    pub fn y(self) -> f64 {
        self.1
    }
}

impl NodeSource {
    /// A node that is declared at `span`.
    pub fn new(span: Span, label: Option<String>) -> Self {
        Self { span, label, ..Self::default() }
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

/// A copy of a module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstanceSource {
    /// Its whole name, such as `line.stage[2]`. Those of its nodes go on from there with a dot.
    pub name: String,
    /// The name of its module, where that is declared.
    pub module: Arc<str>,
    /// The position of the instance that it lies in.
    pub parent: Option<usize>,
    /// The indices of its places, with those of the instances within it.
    pub places: Range<usize>,
    /// The indices of its transitions, likewise.
    pub transitions: Range<usize>,
    /// The name in its declaration.
    pub span: Span,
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
    /// The instances of modules, each before those within it.
    pub instances: Vec<InstanceSource>,
}

impl SourceMap {
    /// Among the [`details`](Self::details) of a text that has a comment.
    #[doc(hidden)]
    pub const COMMENTS: &str = "comments";

    /// The declarations of the places, and then of the transitions.
    pub fn nodes(&self) -> impl Iterator<Item = &NodeSource> + Clone {
        self.places.iter().chain(self.transitions.iter().map(|transition| &transition.node))
    }

    /// The position of the innermost instance that declares a place.
    pub fn instance_of_place(&self, place: PlaceId) -> Option<usize> {
        self.innermost(place.index(), |instance| &instance.places)
    }

    /// The position of the innermost instance that declares a transition.
    pub fn instance_of_transition(&self, transition: TransitionId) -> Option<usize> {
        self.innermost(transition.index(), |instance| &instance.transitions)
    }

    fn innermost(
        &self,
        index: usize,
        nodes: fn(&InstanceSource) -> &Range<usize>,
    ) -> Option<usize> {
        let last = self.instances.partition_point(|one| nodes(one).start <= index).checked_sub(1);
        self.outwards_from(last).find(|&at| nodes(&self.instances[at]).contains(&index))
    }

    /// The positions of an instance and of those around it.
    pub fn outwards_from(&self, instance: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(instance, |&at| self.instances[at].parent)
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
    /// The queries that another tool's file holds, each with its name and its place.
    #[doc(hidden)]
    pub queries: Vec<(String, Claim, Span)>,
}

impl Loaded {
    /// The result of a reader.
    pub fn new(net: Net, map: SourceMap, problems: Vec<Problem>) -> Self {
        Self { net: Arc::new(net), map, problems, finals: Vec::new(), queries: Vec::new() }
    }

    /// Whether the net is the whole of what the text says.
    pub fn is_valid(&self) -> bool {
        self.problems.iter().all(|problem| problem.severity != crate::Severity::Error)
    }
}
