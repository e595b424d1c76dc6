//! Long names as messages print them, such that each still selects its own node.

use std::borrow::Cow;

use pnet_syntax::split_indices;
use rustc_hash::{FxHashMap, FxHashSet};

use super::printed::{AwkwardNames, as_typed};
use crate::{Document, Node};

/// In characters.
const LONGEST: usize = 80;

impl AwkwardNames {
    fn of(document: &Document) -> Self {
        let shortened = shorten(document);
        let names = |node: Node| {
            let written = document.source(node).label.as_deref();
            let short = shortened.get(&node).map(String::as_str);
            [document.name(node), document.label(node)].into_iter().chain(written).chain(short)
        };
        let names = document.partial_net().transitions().map(Node::from).flat_map(names);
        let like_sequences = names
            .filter(|name| split_indices(name).0.contains([' ', ',', '"', '(']))
            .map(as_typed)
            .collect();
        Self { shortened, like_sequences }
    }
}

/// Names that would look alike keep twice as much, until they differ.
fn shorten(document: &Document) -> FxHashMap<Node, String> {
    let (mut shortened, mut length) = (FxHashMap::default(), LONGEST);
    let mut long: Vec<_> =
        document.nodes().filter(|&node| document.label(node).len() > LONGEST).collect();
    if long.is_empty() {
        return shortened;
    }
    let written = document.nodes().flat_map(|node| [document.name(node), document.label(node)]);
    let mut taken: FxHashSet<_> = written.filter(|name| name.contains('…')).map(as_typed).collect();
    while !long.is_empty() {
        let mut alike = FxHashMap::<_, Vec<_>>::default();
        for node in long.drain(..) {
            if let Cow::Owned(short) = without_middle(document.label(node), length) {
                alike.entry(as_typed(&short)).or_default().push((node, short));
            }
        }
        for (typed, nodes) in alike {
            match nodes.len() == 1 && taken.insert(typed) {
                true => shortened.extend(nodes),
                false => long.extend(nodes.into_iter().map(|entry| entry.0)),
            }
        }
        length *= 2;
    }
    shortened
}

fn without_middle(name: &str, length: usize) -> Cow<'_, str> {
    let starts = || name.char_indices().map(|entry| entry.0);
    match (starts().nth(length / 2), starts().nth_back(length / 2 - 1)) {
        (Some(head), Some(tail)) if starts().nth(length).is_some() => {
            format!("{}…{}", &name[..head], &name[tail..]).into()
        }
        _ => name.into(),
    }
}

impl Document {
    fn awkward_names(&self) -> &AwkwardNames {
        self.awkward_names.get_or_init(|| AwkwardNames::of(self))
    }

    /// The label with `…` for its middle, if it is too long for a message.
    pub(crate) fn shortened(&self, node: Node) -> Option<&str> {
        let is_long = self.label(node).len() > LONGEST;
        is_long.then(|| self.awkward_names().shortened.get(&node)).flatten().map(String::as_str)
    }

    /// A spelt sequence, in brackets if it would else be read as the name of one transition.
    pub(crate) fn unmistakable(&self, mut sequence: String) -> String {
        let names = &self.awkward_names().like_sequences;
        while !names.is_empty() && names.contains(&as_typed(&sequence)) {
            sequence = format!("({sequence})");
        }
        sequence
    }
}
