//! A name for each node that the format can take, and that no other node has.

use pnet_net::{Net, PlaceId, TransitionId};
use pnet_source::{SourceMap, is_unprintable};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Format, lola};

pub(super) struct Names {
    pub(super) net: Option<String>,
    /// The places, and then the transitions.
    nodes: Vec<String>,
    /// For the formats that write a label beside a name. Indexed like `nodes`, or empty.
    labels: Vec<Option<String>>,
    places: usize,
    taken: FxHashSet<String>,
    pub(super) renamed: Vec<(String, String)>,
}

impl Names {
    pub(super) fn new(format: Format, net: &Net, map: &SourceMap) -> Self {
        let has_labels = matches!(format, Format::Tina | Format::Apt);
        let keeps_ids = format == Format::Pnml || (has_labels && map.has_chosen_ids);
        let given = map.nodes().map(|source| source.label.as_deref());
        let mut labels =
            given.clone().map(|label| label.filter(|label| !keeps_ids && !label.is_empty()));
        let wanted: Vec<&str> = ids(net).map(|id| labels.next().flatten().unwrap_or(id)).collect();

        // The names that can stay are served first, so that no renamed node takes one of them.
        let mut nodes: Vec<_> = wanted.iter().map(|name| fit(format, name)).collect();
        let (mut taken, mut numbers, mut renamed) =
            (FxHashSet::default(), FxHashMap::default(), Vec::new());
        let stays: Vec<_> = nodes
            .iter()
            .zip(&wanted)
            .map(|(name, old)| name == old && taken.insert(name.clone()))
            .collect();
        for ((name, old), _) in nodes.iter_mut().zip(wanted).zip(stays).filter(|entry| !entry.1) {
            let (stem, number) = (name.clone(), numbers.entry(name.clone()).or_insert(1));
            while !taken.insert(name.clone()) {
                *number += 1;
                *name = format!("{stem}_{number}");
            }
            renamed.push((old.to_owned(), name.clone()));
        }
        let title = map
            .name
            .as_ref()
            .map(|name| name.0.replace(is_unprintable, " "))
            .filter(|name| !name.is_empty());
        let label = |(label, name): (Option<&str>, &String)| {
            let label = label.filter(|label| has_labels && (keeps_ids || label != name))?;
            Some(fit_label(format, label))
        };
        let labels = given.zip(&nodes).map(label).collect();
        Self { net: title, nodes, labels, places: net.place_count(), taken, renamed }
    }

    /// Of the places, and then of the transitions.
    pub(super) fn all(&self) -> &[String] {
        &self.nodes
    }

    pub(super) fn place(&self, place: PlaceId) -> &str {
        &self.nodes[place.index()]
    }

    pub(super) fn transition(&self, transition: TransitionId) -> &str {
        &self.nodes[self.places + transition.index()]
    }

    pub(super) fn place_label(&self, place: PlaceId) -> Option<&str> {
        self.labels.get(place.index())?.as_deref()
    }

    pub(super) fn transition_label(&self, transition: TransitionId) -> Option<&str> {
        self.labels.get(self.places + transition.index())?.as_deref()
    }

    /// For PNML's other elements, whose ids must differ from the nodes'.
    pub(super) fn unused(&self, mut wanted: String) -> String {
        while self.taken.contains(&wanted) {
            wanted.push('_');
        }
        wanted
    }
}

/// Of the places, and then of the transitions.
pub(super) fn ids(net: &Net) -> impl Iterator<Item = &str> {
    let places = net.places().map(|p| net.place_name(p));
    places.chain(net.transitions().map(|t| net.transition_name(t)))
}

/// APT's strings have no escapes.
pub(super) fn fit_label(format: Format, label: &str) -> String {
    let label = label.replace(is_unprintable, " ");
    if format == Format::Apt { label.replace('"', "'") } else { label }
}

/// The nearest name that the format can take.
pub(super) fn fit(format: Format, name: &str) -> String {
    let allowed = |c: char| match format {
        Format::Pnet if c == '\n' => true,
        _ if is_unprintable(c) => false,
        Format::Pnet | Format::Tina => true,
        // XML allows more, but TAPAAL, APT and the standard's grammar do not.
        Format::Pnml => c.is_ascii_alphanumeric() || "_-.".contains(c),
        Format::Lola => !c.is_whitespace() && !lola::DELIMITERS.contains(c),
        Format::Apt => c.is_ascii_alphanumeric() || c == '_',
    };
    let trimmed = name.strip_suffix(']').filter(|_| !allowed(']')).unwrap_or(name);
    let name = trimmed.replace(|c| !allowed(c), "_");
    let starts_well = match format {
        Format::Pnet => {
            return pnet_syntax::normalize(if name.is_empty() { "_" } else { &name }).into_owned();
        }
        Format::Tina => !name.is_empty(),
        Format::Lola => {
            let is_reserved = lola::KEYWORDS.contains(&&*name)
                || ["SORT", "FUNCTION", "VAR", "GUARD"].contains(&&*name);
            !(name.is_empty() || name.starts_with("/*") || is_reserved)
        }
        Format::Apt if name == "PN" || name == "LPN" => false,
        Format::Pnml | Format::Apt => {
            name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        }
    };
    if starts_well { name } else { format!("_{name}") }
}
