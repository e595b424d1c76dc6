//! What stands at the top level only: the net's name, expectations, and constants that can be set.

use pnet_net::FindingKind;
use pnet_source::{Problem, Span, quoted};
use pnet_syntax::ast::{ItemKind, Name, Symbol};
use pnet_syntax::{Parse, normalize};
use rustc_hash::FxHashMap;

use crate::UnknownDefine;
use crate::scope::Scope;

pub(crate) fn resolve_defines(
    parse: &Parse,
    defines: &[(String, i64)],
) -> Result<FxHashMap<Symbol, i64>, UnknownDefine> {
    let constants = || {
        parse.items().iter().filter_map(|item| match item.kind {
            ItemKind::Const(name, _) => Some(name?.symbol),
            _ => None,
        })
    };
    let mut resolved = FxHashMap::default();
    for (name, value) in defines {
        match constants().find(|&symbol| parse.text_of(symbol) == normalize(name)) {
            Some(symbol) => drop(resolved.insert(symbol, *value)),
            // The syntax error may be what hides it.
            None if !parse.problems().is_empty() => {}
            None => {
                let known = constants().map(|symbol| parse.text_of(symbol).to_owned()).collect();
                return Err(UnknownDefine { name: name.clone(), known });
            }
        }
    }
    Ok(resolved)
}

/// Collects the expectations, and gives the net's name.
pub(crate) fn read(
    scope: &mut Scope,
    expectations: &mut Vec<(FindingKind, Span)>,
) -> Option<(String, Span)> {
    let mut net: Option<Name> = None;
    for item in scope.parse.items() {
        match (&item.kind, net) {
            (&ItemKind::Net(Some(name)), Some(first)) => drop(scope.fail(name.span, |_| {
                Problem::error("misplaced-item", name.span, "the net has a name already")
                    .with_hint("a file holds one net: remove one `net`")
                    .with_related(first.span, "it is named here")
            })),
            (&ItemKind::Net(name), None) => net = name,
            (&ItemKind::Expect(Some(name)), _) => {
                expectations.extend(ruled_out(scope, name).map(|kind| (kind, name.span)));
            }
            _ => {}
        }
        for inner in item.blocks().flat_map(|block| &block.items) {
            inner.walk(&mut |inner| {
                let word = match inner.kind {
                    ItemKind::Net(_) => "net",
                    ItemKind::Expect(_) => "expect",
                    _ => return,
                };
                scope.fail(inner.keyword, |_| {
                    let message = format!("`{word}` stands at the top level only");
                    Problem::error("misplaced-item", inner.keyword, message)
                        .with_hint("move it out of the block")
                });
            });
        }
    }
    net.map(|name| (scope.text_of(name).to_owned(), name.span))
}

fn ruled_out(scope: &mut Scope, property: Name) -> Option<FindingKind> {
    match scope.text_of(property) {
        "conflict-free" => Some(FindingKind::Conflict),
        "structural-conflict-net" => Some(FindingKind::Violation),
        other => {
            scope.fail(property.span, |_| {
                Problem::error(
                    "syntax-error",
                    property.span,
                    format!("unknown property {}", quoted(other)),
                )
                .with_hint("write `conflict-free` or `structural-conflict-net`")
            });
            None
        }
    }
}
