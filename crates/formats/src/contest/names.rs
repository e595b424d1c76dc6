//! The nodes that `<place>` and `<transition>` name.

use std::cell::OnceCell;

use pnet_net::{PlaceId, TransitionId};
use pnet_source::{Loaded, NodeSource, Problem, nearest, quoted};
use rustc_hash::FxHashMap;

use super::{Reader, unexpected};
use crate::Result;
use crate::xml::{Element, Value};

pub(super) struct Names<'n> {
    about: &'n Loaded,
    component: Option<&'n str>,
    place_labels: Labels<'n>,
    transition_labels: Labels<'n>,
}

/// The position of the node that has each label, or None if several do.
type Labels<'n> = OnceCell<FxHashMap<&'n str, Option<usize>>>;

impl<'n> Names<'n> {
    pub(super) fn new(about: &'n Loaded) -> Self {
        Self {
            about,
            component: None,
            place_labels: OnceCell::new(),
            transition_labels: OnceCell::new(),
        }
    }

    /// As TAPAAL names nodes: by their labels first, and after their component and a dot.
    pub(super) fn of_component(about: &'n Loaded, component: &'n str) -> Self {
        Self { component: Some(component), ..Self::new(about) }
    }

    pub(super) fn place(&self, name: &Value<'_>) -> Result<PlaceId> {
        let (Loaded { net, map, .. }, name) = (self.about, self.within_component(name));
        let labels = || self.place_labels.get_or_init(|| index(map.places.iter()));
        match net.find_place(&name.text) {
            Some(place) if self.component.is_none() || !labels().contains_key(&*name.text) => {
                Ok(place)
            }
            _ => {
                let ids = net.places().map(|place| net.place_name(place));
                by_label(&name, "place", labels(), ids).map(PlaceId::new)
            }
        }
    }

    pub(super) fn transition(&self, name: &Value<'_>) -> Result<TransitionId> {
        let (Loaded { net, map, .. }, name) = (self.about, self.within_component(name));
        let nodes = map.transitions.iter().map(|transition| &transition.node);
        let labels = || self.transition_labels.get_or_init(|| index(nodes.clone()));
        match net.find_transition(&name.text) {
            Some(found) if self.component.is_none() || !labels().contains_key(&*name.text) => {
                Ok(found)
            }
            _ => {
                let ids = net.transitions().map(|transition| net.transition_name(transition));
                by_label(&name, "transition", labels(), ids).map(TransitionId::new)
            }
        }
    }

    fn within_component<'v>(&self, name: &'v Value<'_>) -> Value<'v> {
        let rest = self.component.and_then(|own| name.text.strip_prefix(own)?.strip_prefix('.'));
        Value { text: rest.unwrap_or(&name.text).into(), span: name.span }
    }
}

impl<'t> Reader<'t, '_> {
    pub(super) fn place(&mut self, element: &Element<'t>) -> Result<PlaceId> {
        self.name(element, "place").and_then(|name| self.names.place(&name))
    }

    pub(super) fn transition(&mut self, element: &Element<'t>) -> Result<TransitionId> {
        self.name(element, "transition").and_then(|name| self.names.transition(&name))
    }

    fn name(&mut self, element: &Element<'t>, noun: &str) -> Result<Value<'t>> {
        if element.name != noun {
            return Err(unexpected(element, &format!("`<{noun}>`")));
        }
        self.text(element)
    }
}

fn index<'n>(nodes: impl Iterator<Item = &'n NodeSource>) -> FxHashMap<&'n str, Option<usize>> {
    let mut labels = FxHashMap::default();
    for (at, node) in nodes.enumerate() {
        if let Some(label) = node.label.as_deref().filter(|label| !label.is_empty()) {
            labels.entry(label).and_modify(|only| *only = None).or_insert(Some(at));
        }
    }
    labels
}

fn by_label<'n>(
    name: &Value<'_>,
    noun: &str,
    labels: &FxHashMap<&'n str, Option<usize>>,
    ids: impl Iterator<Item = &'n str>,
) -> Result<usize> {
    let problem = match labels.get(&*name.text) {
        Some(&Some(only)) => return Ok(only),
        Some(None) => {
            let message = format!("several {noun}s have the label {}", quoted(&name.text));
            Problem::error("duplicate-name", name.span, message).with_hint("give an id instead")
        }
        None => {
            let message = format!("the net has no {noun} {}", quoted(&name.text));
            let mut problem = Problem::error("undefined-name", name.span, message);
            let near = nearest(&name.text, ids.chain(labels.keys().copied()));
            problem.hint = near.map(|near| format!("did you mean {}?", quoted(near)));
            problem
        }
    };
    Err(problem.into())
}
