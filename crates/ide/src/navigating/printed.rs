//! What the nodes of an imported net are called, such that each printed name selects its own node.

use std::borrow::Cow;
use std::hash::Hash;

use pnet_net::{Net, PlaceId, TransitionId};
use pnet_source::{SourceMap, clipped, printable};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Node;

/// What printing must know about the few names that are not short words.
#[derive(Debug)]
pub(crate) struct AwkwardNames {
    pub(super) shortened: FxHashMap<Node, String>,
    /// The names of transitions that could be mistaken for a sequence, as they are typed.
    pub(super) like_sequences: FxHashSet<String>,
}

/// The form in which two names count as one when they are typed. In quotes, a carriage return is
/// spelt as a line feed.
pub(crate) fn as_typed(name: &str) -> String {
    printable(&pnet_syntax::normalize(name)).replace(", ", ",").replace(r"\r", r"\n")
}

/// Names for the nodes that their label or id alone would not select.
///
/// A label that another node has too, as its label or its id, gains the id: `pay (t2)`. A place
/// with a transition's id becomes `p1 (place)`.
pub(crate) fn distinct_names<N>(net: &Net, map: &SourceMap) -> FxHashMap<N, String>
where
    N: From<PlaceId> + From<TransitionId> + Eq + Hash,
{
    let nodes = || {
        let places = net.places().map(|p| (N::from(p), net.place_name(p)));
        let ids = places.chain(net.transitions().map(|t| (N::from(t), net.transition_name(t))));
        ids.zip(map.nodes()).map(|((node, id), source)| {
            (node, id, source.label.as_deref().filter(|label| !label.is_empty() && *label != id))
        })
    };
    // Messages cut long names short, so those that start alike count as one.
    let key = |name: &str| as_typed(&clipped(name));
    let (mut bearers, mut taken) = (FxHashMap::<String, usize>::default(), FxHashSet::default());
    if nodes().any(|node| node.2.is_some()) {
        for name in nodes().flat_map(|(_, id, label)| label.into_iter().chain([id])) {
            *bearers.entry(key(name)).or_default() += 1;
        }
    }
    let distinct = |(index, (node, id, label)): (usize, (N, &str, Option<&str>))| {
        let is_hidden = || index < net.place_count() && net.find_transition(id).is_some();
        let mut name = match label {
            Some(label) if bearers[&key(label)] > 1 => format!("{} ({id})", beside(label, id)),
            None if is_hidden() => format!("{id} (place)"),
            _ => return None,
        };
        while bearers.contains_key(&as_typed(&name))
            || net.find_place(&name).is_some()
            || net.find_transition(&name).is_some()
            || !taken.insert(as_typed(&name))
        {
            name.push('\'');
        }
        Some((node, name))
    };
    nodes().enumerate().filter_map(distinct).collect()
}

/// As much of a label as leaves room for the id in a message.
fn beside<'a>(label: &'a str, id: &str) -> Cow<'a, str> {
    const ROOM: usize = 72;
    match label.char_indices().nth(ROOM.saturating_sub(id.chars().count()).max(8)) {
        Some((end, _)) => format!("{}…", &label[..end]).into(),
        None => label.into(),
    }
}
