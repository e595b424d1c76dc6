use std::collections::HashMap;

use pnet_source::{Position, printable};

/// What to draw.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// What the picture shows, for those who cannot see it.
    pub title: String,
    /// Whether its arrows tell an order, as of events, which the picture must show in layers.
    pub is_ordered: bool,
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
    /// Where the user wants its centre.
    pub pin: Option<Position>,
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
    /// What is written on it.
    pub(crate) fn caption(&self) -> Option<String> {
        self.label
            .as_deref()
            .map(|label| cut(label, 40))
            .or((self.weight != 1).then(|| self.weight.to_string()))
    }
}

fn cut(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", printable(&text[..end])),
        None => printable(text).into_owned(),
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

    /// The label as it is drawn.
    pub(crate) fn caption(&self) -> String {
        cut(
            &self.label,
            match self.form {
                Form::Single => 28,
                Form::State => 120,
                _ => 40,
            },
        )
    }

    /// The caption. That of a marking is broken between its terms.
    pub(crate) fn lines(&self) -> Vec<String> {
        const WIDEST: usize = 26;
        let (caption, mut lines) = (self.caption(), Vec::<String>::new());
        for term in caption.split_inclusive(" + ") {
            match lines.last_mut() {
                Some(line)
                    if self.form != Form::State
                        || line.chars().count() + term.chars().count() <= WIDEST =>
                {
                    *line += term
                }
                _ => lines.push(term.to_owned()),
            }
        }
        lines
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
