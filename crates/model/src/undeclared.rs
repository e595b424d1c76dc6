//! What is said and kept about a name that stands for no node.

use std::collections::BTreeMap;

use pnet_source::{Span, quoted};
use pnet_syntax::ast::NodeName;

use crate::scope::Scope;

/// Keeps the first few names that a mention stands for.
pub(crate) fn note(undeclared: &mut BTreeMap<Span, Vec<String>>, mention: Span, spelling: &str) {
    const MOST: usize = 9;
    let names = undeclared.entry(mention).or_default();
    if names.len() < MOST && !names.iter().any(|name| name == spelling) {
        names.push(spelling.to_owned());
    }
}

/// Points to the one of the `known` names that was likely meant.
pub(crate) fn hint<'k>(
    scope: &Scope,
    name: &NodeName,
    known: impl Iterator<Item = &'k str>,
) -> Option<String> {
    let base = scope.text_of(name.base);
    let near = scope.suggest(base, known.map(|name| name.split('[').next().unwrap_or(name)))?;
    Some(if near == base {
        format!("check its indices against the declaration of {}", quoted(base))
    } else {
        format!("did you mean {}?", quoted(near))
    })
}
