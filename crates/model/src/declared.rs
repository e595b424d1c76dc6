//! The names that an item declares, as they are written.

use pnet_syntax::ast::{Item, ItemView, NodeName};

/// The places, transitions and instances that an item itself declares.
pub(crate) fn declared(item: &Item) -> impl Iterator<Item = &NodeName> {
    let (places, other) = match item.view() {
        ItemView::Places(places) => (places, None),
        ItemView::Transition(transition) => (&[][..], transition.name.as_ref()),
        ItemView::Instance(instance) => (&[][..], instance.name.as_ref()),
        _ => (&[][..], None),
    };
    places.iter().map(|place| &place.name).chain(other)
}

/// A name without its indices, which only a round or an instance gives values, and its later parts.
pub(crate) fn stem(name: &str) -> &str {
    name.split(['[', '.']).next().unwrap_or(name)
}

pub(crate) fn is_one_node(item: &Item) -> bool {
    item.instance().is_none() && declared(item).count() == 1
}
