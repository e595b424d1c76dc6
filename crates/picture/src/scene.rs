use std::collections::HashMap;

use pnet_source::printable;

/// What to draw.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// What the picture shows, for those who cannot see it.
    pub title: String,
    pub(crate) nodes: Vec<Node>,
    arcs: Vec<Arrow>,
}

/// A place or condition, a transition or event, or a box that stands for several.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Tells it from the other nodes, and finds it again in a later scene.
    pub key: String,
    /// Its name. A long one is cut.
    pub label: String,
    /// The tokens of a circle. A rectangle has none.
    pub tokens: Option<u64>,
    /// Classes for its element in an SVG. `conflict`, `violation` and `enabled` have colours,
    /// and `start` marks where a net begins.
    pub classes: Vec<&'static str>,
    /// A few words to show above it.
    pub note: Option<String>,
    /// The number of the [group](Self::group) that it lies in.
    pub parent: Option<usize>,
    pub(crate) form: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Single,
    Group,
    /// With a line about what it holds.
    Folded(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) weight: u64,
    pub(crate) is_two_way: bool,
}

impl Node {
    /// A place or condition.
    pub fn circle(key: impl Into<String>, label: impl Into<String>, tokens: u64) -> Self {
        Self { tokens: Some(tokens), ..Self::rectangle(key, label) }
    }

    /// A transition or event.
    pub fn rectangle(key: impl Into<String>, label: impl Into<String>) -> Self {
        Self {
            key: key.into(),
            label: label.into(),
            tokens: None,
            classes: Vec::new(),
            note: None,
            parent: None,
            form: Form::Single,
        }
    }

    /// A frame around the nodes that name it as their parent. It has no arrows of its own.
    pub fn group(key: impl Into<String>, label: impl Into<String>) -> Self {
        Self { form: Form::Group, ..Self::rectangle(key, label) }
    }

    /// A group whose nodes are left out, with a few words on them.
    pub fn folded(
        key: impl Into<String>,
        label: impl Into<String>,
        summary: impl Into<String>,
    ) -> Self {
        Self { form: Form::Folded(summary.into()), ..Self::rectangle(key, label) }
    }

    /// The label as it is drawn.
    pub(crate) fn caption(&self) -> String {
        let longest = if self.form == Form::Single { 28 } else { 40 };
        match self.label.char_indices().nth(longest) {
            Some((end, _)) => format!("{}…", printable(&self.label[..end])),
            None => printable(&self.label).into_owned(),
        }
    }
}

impl Scene {
    /// Adds a node, and gives its number.
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds an arrow between two numbered nodes.
    pub fn connect(&mut self, from: usize, to: usize, weight: u64) {
        self.arcs.push(Arrow { from, to, weight, is_two_way: false });
    }

    /// The nodes, by number.
    pub fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes
    }

    /// The arcs, with one arrow for two opposite ones of equal weight.
    pub(crate) fn arrows(&self) -> Vec<Arrow> {
        let (mut arrows, mut numbers) = (Vec::<Arrow>::new(), HashMap::new());
        for &arc in &self.arcs {
            match numbers.remove(&(arc.to, arc.from, arc.weight)) {
                Some(opposite) => arrows[opposite] = Arrow { is_two_way: true, ..arrows[opposite] },
                None => {
                    numbers.insert((arc.from, arc.to, arc.weight), arrows.len());
                    arrows.push(arc);
                }
            }
        }
        arrows
    }
}
