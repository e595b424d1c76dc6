use std::collections::HashMap;

use pnet_source::Position;

use crate::text::{list_lines, name_lines, shortened};

/// What to draw.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// What the picture shows, for those who cannot see it.
    pub title: String,
    /// Whether its arrows tell an order, as of events, which the picture must show in layers.
    pub is_ordered: bool,
    /// A line to print below the picture, such as that it shows only a part.
    #[doc(hidden)]
    pub footnote: Option<String>,
    /// The scene of which this one folds or leaves out some nodes. Their keys are the same in both.
    #[doc(hidden)]
    pub whole: Option<Box<Scene>>,
    pub(crate) nodes: Vec<Node>,
    arcs: Vec<Arrow>,
}

/// A place or condition, a transition or event, or a box that stands for several.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Tells it from the other nodes, and finds it again in a later scene.
    pub key: String,
    /// Its name. A long one takes several lines.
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
    /// Where the user wants its centre.
    pub pin: Option<Position>,
    /// Whether the pin is in pixels, and holds even where nodes overlap.
    #[doc(hidden)]
    pub is_pin_exact: bool,
    pub(crate) form: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Single,
    State,
    Group,
    /// With a line about what it holds.
    Folded(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) weight: u64,
    pub(crate) is_two_way: bool,
    /// Among [`Scene::arrows`], the one that runs the other way. A loop is its own.
    pub(crate) opposite: Option<usize>,
    label: Option<String>,
}

impl Arrow {
    /// What is written on it, line by line.
    pub(crate) fn lines(&self) -> Vec<String> {
        match &self.label {
            Some(label) => list_lines(label, ", "),
            None => Vec::from_iter((self.weight != 1).then(|| self.weight.to_string())),
        }
    }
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
            pin: None,
            is_pin_exact: false,
            form: Form::Single,
        }
    }

    /// A marking in a graph of markings. The classes `start`, `current`, `deadlock`, `final` and
    /// `cut` have their own looks.
    pub fn state(key: impl Into<String>, label: impl Into<String>) -> Self {
        Self { form: Form::State, ..Self::rectangle(key, label) }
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

    /// The label as it is drawn. That of a group is one line.
    pub(crate) fn lines(&self) -> Vec<String> {
        match self.form {
            Form::Single => name_lines(&self.label),
            Form::State => list_lines(&self.label, " + "),
            Form::Group | Form::Folded(_) => vec![shortened(&self.label, 60)],
        }
    }

    pub(crate) fn has(&self, class: &str) -> bool {
        self.classes.contains(&class)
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
        self.arcs.push(Arrow { from, to, weight, is_two_way: false, opposite: None, label: None });
    }

    /// Adds an arrow with a few words on it.
    pub fn connect_with(&mut self, from: usize, to: usize, label: String) {
        self.arcs.push(Arrow {
            from,
            to,
            weight: 1,
            is_two_way: false,
            opposite: None,
            label: Some(label),
        });
    }

    /// The nodes, by number.
    pub fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes
    }

    /// The arcs, with one arrow for two opposite ones of equal weight.
    pub(crate) fn arrows(&self) -> Vec<Arrow> {
        let (mut arrows, mut numbers) = (Vec::<Arrow>::new(), HashMap::<_, usize>::new());
        for arc in self.arcs.iter().cloned() {
            match numbers.remove(&(arc.to, arc.from, arc.weight)).filter(|_| arc.label.is_none()) {
                Some(opposite) => arrows[opposite].is_two_way = true,
                None => {
                    numbers.insert((arc.from, arc.to, arc.weight), arrows.len());
                    arrows.push(arc);
                }
            }
        }
        let by_ends: HashMap<_, _> =
            arrows.iter().enumerate().map(|(at, arrow)| ((arrow.from, arrow.to), at)).collect();
        arrows
            .iter_mut()
            .for_each(|arrow| arrow.opposite = by_ends.get(&(arrow.to, arrow.from)).copied());
        arrows
    }
}
