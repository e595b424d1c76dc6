//! `@at`: what its numbers come to, and where it may stand.

use pnet_source::{Position, Problem, quoted};
use pnet_syntax::ast::{Coordinate, Item, NodeName};

use crate::declared::{declared, is_one_node, stem};
use crate::scope::{Halt, Scope};

pub(crate) fn position(
    scope: &mut Scope,
    parts: &[Coordinate; 2],
) -> Result<Option<Position>, Halt> {
    let mut value = |coordinate: &Coordinate| match coordinate {
        &Coordinate::Decimal(value, _) => Ok(value),
        other => scope.integer(other.expr().ok_or(Halt::Error)?).map(|value| value as f64),
    };
    Ok(Position::new(value(&parts[0])?, value(&parts[1])?))
}

pub(crate) fn refuse_stray(scope: &mut Scope, item: &Item) {
    let mut has_position = false;
    for (pin, _) in item.pins().filter(|_| !item.broken) {
        let fault = match &pin.node {
            Some(name) => misnamed(scope, item, name),
            None if !is_one_node(item) => Some((
                "`@at` pins one place or transition".into(),
                "put it before an item that declares just one, or name the node: `@at(p: 120, 40)`",
            )),
            None => std::mem::replace(&mut has_position, true)
                .then(|| ("this node has a position already".into(), "remove one `@at`")),
        };
        if let Some((message, hint)) = fault {
            scope.fail(pin.span, |_| {
                Problem::error("invalid-attribute", pin.span, message).with_hint(hint)
            });
        }
    }
}

fn misnamed(scope: &Scope, item: &Item, name: &NodeName) -> Option<(String, &'static str)> {
    let first = scope.text_of(name.path.first().unwrap_or(name).base);
    if declared(item).all(|own| stem(scope.text_of(own.base)) != stem(first)) {
        let message = format!("the item after this `@at` does not declare {}", quoted(first));
        return Some((message, "put it before the declaration, or remove it"));
    }
    (item.instance().is_some() && name.path.is_empty() && !first.contains('.')).then(|| {
        let message = format!("{} is an instance, which has no position of its own", quoted(first));
        (message, "name one of its nodes, after a dot")
    })
}
