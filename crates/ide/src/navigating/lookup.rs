//! From what a user types to the nodes that it means.

use pnet_source::{clipped, nearest, quoted};
use pnet_syntax::spell_node;

use super::printed::as_typed;
use crate::{Document, Node};

impl Document {
    /// The one node with this name, or else with this label, as it is or as a message prints it.
    /// Where a place and a transition have one name, it is the transition.
    ///
    /// # Errors
    /// A message for the user, when there is no such node or there are several.
    pub fn find(&self, name: &str) -> Result<Node, String> {
        let fitting = match self.select(name) {
            Ok(node) => return Ok(node),
            Err(fitting) => fitting,
        };
        match fitting[..] {
            [] => {
                let labels = || self.nodes().map(|node| self.label(node));
                let is_instance = |label: &&str| {
                    label.strip_prefix(name).is_some_and(|rest| rest.starts_with('['))
                };
                let near = labels().find(is_instance).or_else(|| nearest(name, labels()));
                let hint =
                    near.map_or(String::new(), |near| format!("; did you mean {}?", quoted(near)));
                Err(format!("there is no place or transition {}{hint}", quoted(name)))
            }
            ref several => {
                let ids: Vec<_> =
                    several.iter().take(5).map(|&node| quoted(self.name(node))).collect();
                let (name, ids) = (quoted(name), ids.join(", "));
                Err(format!(
                    "{} nodes have the label {name}; give an id instead: {ids}",
                    several.len()
                ))
            }
        }
    }

    /// The one node that fits, or else all that do.
    pub(super) fn select(&self, name: &str) -> Result<Node, Vec<Node>> {
        let spellings = [name.into(), pnet_syntax::normalize(name), name.replace(", ", ",").into()];
        match spellings.iter().find_map(|name| self.named(name).next()) {
            Some(node) => Ok(node),
            None => <[Node; 1]>::try_from(self.labelled(name)).map(|[node]| node),
        }
    }

    /// The nodes that fit best: by the name that they are printed under, or else by their label.
    fn labelled(&self, name: &str) -> Vec<Node> {
        let typed = as_typed(name);
        let is_printed = |node| {
            let label = self.label(node);
            [label, &clipped(label), &spell_node(label)].map(as_typed).contains(&typed)
        };
        let tests: [&dyn Fn(Node) -> bool; 6] = [
            &|node| self.label(node) == name,
            &|node| self.shortened(node).is_some_and(|short| as_typed(short) == typed),
            &|node| self.source(node).label.as_deref() == Some(name),
            &|node| self.spell(node) == name,
            &|node| as_typed(self.label(node)) == typed,
            &is_printed,
        ];
        let mut fitting =
            tests.iter().map(|fits| self.nodes().filter(|&node| fits(node)).collect());
        fitting.find(|nodes: &Vec<_>| !nodes.is_empty()).unwrap_or_default()
    }
}
