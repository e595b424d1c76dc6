//! All of a scene that the picture of its structure depends on.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use crate::Scene;
use crate::scene::{Arrow, Form};

#[derive(Debug, PartialEq)]
pub(super) struct Outline {
    nodes: Vec<Traits>,
    pub(super) arrows: Vec<Arrow>,
    is_ordered: bool,
}

#[derive(Debug, PartialEq)]
struct Traits {
    key: String,
    label: String,
    parent: Option<usize>,
    form: Discriminant<Form>,
    is_circle: bool,
    is_start: bool,
}

impl Outline {
    pub(super) fn of(scene: &Scene) -> Self {
        let traits = |node: &crate::Node| Traits {
            key: node.key.clone(),
            label: node.label.clone(),
            parent: node.parent,
            form: discriminant(&node.form),
            is_circle: node.tokens.is_some(),
            is_start: node.has("start"),
        };
        let nodes = scene.nodes.iter().map(traits).collect();
        Self { nodes, arrows: scene.arrows(), is_ordered: scene.is_ordered }
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.arrows.len()
    }

    /// The number that each node of another scene has here.
    pub(super) fn numbers(&self, other: &Scene) -> Vec<Option<usize>> {
        let keys = self.nodes.iter().map(|node| node.key.as_str());
        let numbers: HashMap<_, _> = keys.zip(0..).collect();
        other.nodes.iter().map(|node| numbers.get(node.key.as_str()).copied()).collect()
    }
}
