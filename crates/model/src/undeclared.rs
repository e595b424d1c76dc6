//! What is said and kept about a name that stands for no node.

use std::collections::BTreeMap;

use pnet_source::{Span, quoted};
use pnet_syntax::ast::NodeName;

use crate::scope::Scope;

pub(crate) const NOTHING_FROM_OUTSIDE: &str =
    "declare it here, or make it a parameter: a module sees no place or transition from outside";

/// Keeps the first few names that a mention stands for, if it could be declared where it stands.
pub(crate) fn note(
    undeclared: &mut BTreeMap<Span, Vec<String>>,
    scope: &Scope,
    name: &NodeName,
    spelling: &str,
) {
    const MOST: usize = 64;
    if scope.file() == 0 && name.path.is_empty() && scope.frames.port_named(name).is_none() {
        let (names, spelling) =
            (undeclared.entry(name.span).or_default(), scope.local(name, spelling));
        if names.len() < MOST && !names.iter().any(|name| name == spelling) {
            names.push(spelling.to_owned());
        }
    }
}

/// Points to the one of the `known` whole names that was likely meant.
pub(crate) fn hint<'k>(
    scope: &Scope,
    name: &NodeName,
    spelling: &str,
    known: impl Iterator<Item = &'k str>,
) -> Option<String> {
    let base = scope.text_of(name.base);
    let lead = &spelling[..spelling.rfind(base).unwrap_or(0)];
    let mut siblings =
        known.filter(|_| scope.gives_hints()).filter_map(|name| name.strip_prefix(lead)).peekable();
    if let Some(instance) = scope
        .local(name, spelling)
        .get(..lead.len().saturating_sub(scope.frames.prefix().len() + 1))
        && !name.path.is_empty()
        && siblings.peek().is_none()
    {
        return Some(format!(
            "check that {} is an instance, and that its module declares this",
            quoted(instance)
        ));
    }
    match scope.suggest(base, siblings.map(|name| name.split('[').next().unwrap_or(name))) {
        Some(near) if near == base => {
            Some(format!("check its indices against the declaration of {}", quoted(base)))
        }
        Some(near) => Some(format!("did you mean {}?", quoted(near))),
        None if !name.path.is_empty() => {
            Some("a dot leads to what a module declares, and not to its parameters".into())
        }
        None => (scope.frames.current.level > 0).then(|| NOTHING_FROM_OUTSIDE.into()),
    }
}
