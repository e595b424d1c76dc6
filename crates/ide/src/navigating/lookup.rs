//! From what a user types to the nodes that it means.

use pnet_net::TransitionId;
use pnet_source::{clipped, nearest, quoted};
use pnet_syntax::spell_node;

use super::printed::as_typed;
use crate::{Document, Node};

const LONGEST_SEQUENCE: usize = 1_000_000;

impl Document {
    /// The one node with this name, or else with this label, as it is or as a message prints it.
    /// Where a place and a transition have one name, it is the transition.
    ///
    /// # Errors
    /// A message for the user, when there is no such node or there are several.
    pub fn find(&self, name: &str) -> Result<Node, String> {
        let spellings = [name.into(), pnet_syntax::normalize(name), name.replace(", ", ",").into()];
        if let Some(node) = spellings.iter().find_map(|name| self.named(name).next()) {
            return Ok(node);
        }
        match self.labelled(name)[..] {
            [node] => Ok(node),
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

    /// The nodes that fit best: by the name that they are printed under, or else by their label.
    fn labelled(&self, name: &str) -> Vec<Node> {
        let typed = as_typed(name);
        let is_printed = |node| {
            let (label, spelling) = (self.label(node), spell_node(self.label(node)));
            [label, &clipped(label), &spelling, &clipped(&spelling)].map(as_typed).contains(&typed)
        };
        let tests: [&dyn Fn(Node) -> bool; 3] = [
            &|node| self.label(node) == name,
            &|node| self.source(node).label.as_deref() == Some(name),
            &is_printed,
        ];
        let mut fitting =
            tests.iter().map(|fits| self.nodes().filter(|&node| fits(node)).collect());
        fitting.find(|nodes: &Vec<_>| !nodes.is_empty()).unwrap_or_default()
    }

    /// Reads transitions that are parted by spaces or commas, as in `a "b c" take[0] make ×3`.
    /// A text that is one transition's name as a whole needs no quotes.
    ///
    /// # Errors
    /// A message for the user, when a name is not a transition's.
    pub fn sequence(&self, text: &str) -> Result<Vec<TransitionId>, String> {
        if let Ok(Node::Transition(only)) = self.find(text) {
            return Ok(vec![only]);
        }
        let mut sequence = Vec::new();
        for word in words(text).iter().filter(|&word| word != "()") {
            let times = word.strip_prefix('×').and_then(|digits| digits.parse::<usize>().ok());
            match (times.zip(sequence.last()), self.find(word)) {
                (_, Ok(Node::Transition(transition))) => sequence.push(transition),
                (Some((times, &last)), _)
                    if times <= LONGEST_SEQUENCE.saturating_sub(sequence.len()) =>
                {
                    sequence.resize(sequence.len() - 1 + times, last);
                }
                (Some(_), _) => {
                    return Err(format!("a sequence may have at most {LONGEST_SEQUENCE} firings"));
                }
                (None, Ok(Node::Place(_))) => {
                    return Err(format!("{} is a place, not a transition", quoted(word)));
                }
                (None, Err(cause)) => return Err(cause),
            }
        }
        Ok(sequence)
    }
}

fn words(text: &str) -> Vec<String> {
    let (mut words, mut word, mut chars) = (Vec::new(), String::new(), text.chars());
    let (mut is_quoted, mut is_indexed) = (false, false);
    while let Some(c) = chars.next() {
        match c {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => {
                word.extend(chars.next().map(|next| if next == 'n' { '\n' } else { next }))
            }
            _ if is_quoted => word.push(c),
            _ if !is_indexed && (c == ',' || c.is_whitespace()) => {
                words.push(std::mem::take(&mut word))
            }
            _ => {
                is_indexed = c == '[' || (is_indexed && c != ']');
                word.push(c);
            }
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}
