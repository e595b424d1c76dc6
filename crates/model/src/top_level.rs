//! What stands at the top level only: the net's name, some claims, and constants that can be set.

use std::collections::BTreeMap;

use pnet_source::{Problem, Span};
use pnet_syntax::ast::{Item, ItemView, Name, Symbol};
use pnet_syntax::{Parse, normalize};
use rustc_hash::FxHashMap;

use crate::modules::frames::Frame;
use crate::scope::Scope;
use crate::unused_modules::refuse_repeated_parameters;
use crate::{UnknownDefine, pins};

pub(crate) fn resolve_defines(
    parse: &Parse,
    defines: &[(String, i64)],
) -> Result<FxHashMap<Symbol, i64>, UnknownDefine> {
    let constants = || constant_names(parse).map(|name| name.symbol);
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

/// The top-level constants that have a value.
pub(crate) fn constants(parse: &Parse, values: &BTreeMap<Span, (i64, i64)>) -> Vec<(String, i64)> {
    let valued = |name: Name| Some((parse.text_of(name.symbol).into(), values.get(&name.span)?.0));
    constant_names(parse).filter_map(valued).collect()
}

fn constant_names(parse: &Parse) -> impl Iterator<Item = Name> {
    parse.items().iter().filter_map(|item| match item.view() {
        ItemView::Const(name, _) => name,
        _ => None,
    })
}

/// Gives the net's name, and refuses what stands in a block and must not.
pub(crate) fn read(scope: &mut Scope) -> Option<(String, Span)> {
    let mut net: Option<Name> = None;
    for item in scope.parse.items() {
        match (item.view(), net) {
            (ItemView::Net(Some(name)), Some(first)) => drop(scope.fail(name.span, |_| {
                Problem::error("misplaced-item", name.span, "the net has a name already")
                    .with_hint("a file holds one net: remove one `net`")
                    .with_related(first.span, "it is named here")
            })),
            (ItemView::Net(name), None) => net = name,
            _ => {}
        }
        refuse_within(scope, item);
    }
    for (file, library) in (1..).zip(scope.modules.libraries()) {
        let _ = scope.within(Frame::bare(file, 0, library.seat), |scope| {
            let modules = library.parse.items().iter().filter(|item| item.module().is_some());
            modules.for_each(|item| refuse_within(scope, item));
            Ok(())
        });
    }
    net.map(|name| (scope.text_of(name).to_owned(), name.span))
}

pub(crate) fn refuse_within(scope: &mut Scope, item: &Item) {
    item.walk(&mut |item| pins::refuse_stray(scope, item));
    item.module().into_iter().for_each(|module| refuse_repeated_parameters(scope, module));
    for inner in item.blocks().flat_map(|block| &block.items) {
        inner.walk(&mut |inner| {
            let (what, hint) = match inner.view() {
                ItemView::Net(_) => ("`net`", "move it out of the block"),
                ItemView::Module(_) => ("`module`", "move it out of the block"),
                ItemView::Import(_) => ("`import`", "move it out of the block"),
                ItemView::Final(_) => (
                    "`final`",
                    "move it out of the block; `all(…)` and `any(…)` range over indices",
                ),
                ItemView::Expect(Some(_), None) if !inner.broken => (
                    "a claim without a condition",
                    "it is about the whole net: move it out of the block",
                ),
                _ => return,
            };
            scope.fail(inner.keyword, |_| {
                let message = format!("{what} stands at the top level only");
                Problem::error("misplaced-item", inner.keyword, message).with_hint(hint)
            });
        });
    }
}
