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
        let Loaded { net, map, .. } = self.about;
        let labels = || self.place_labels.get_or_init(|| index(map.places.iter()));
        let ids = net.places().map(|place| net.place_name(place));
        let by_id = |id: &str| net.find_place(id).map(PlaceId::index);
        self.find(name, "place", by_id, labels, ids).map(PlaceId::new)
    }

    pub(super) fn transition(&self, name: &Value<'_>) -> Result<TransitionId> {
        let Loaded { net, map, .. } = self.about;
        let nodes = || map.transitions.iter().map(|transition| &transition.node);
        let labels = || self.transition_labels.get_or_init(|| index(nodes()));
        let ids = net.transitions().map(|transition| net.transition_name(transition));
        let by_id = |id: &str| net.find_transition(id).map(TransitionId::index);
        self.find(name, "transition", by_id, labels, ids).map(TransitionId::new)
    }

    fn find<'s>(
        &'s self,
        name: &Value<'_>,
        noun: &str,
        by_id: impl Fn(&str) -> Option<usize>,
        labels: impl Fn() -> &'s FxHashMap<&'n str, Option<usize>>,
        ids: impl Iterator<Item = &'n str>,
    ) -> Result<usize> {
        let rest = self.component.and_then(|own| name.text.strip_prefix(own)?.strip_prefix('.'));
        let text = rest.unwrap_or(&name.text);
        match by_id(text) {
            Some(at) if self.component.is_none() || !labels().contains_key(text) => Ok(at),
            _ => by_label(&Value { text: text.into(), span: name.span }, noun, labels(), ids),
        }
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
