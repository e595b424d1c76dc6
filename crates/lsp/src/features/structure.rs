//! Symbols, folding and selection ranges.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use pnet_analysis::Cancel;
use pnet_ide::{Role, Symbol, symbols};
use tower_lsp::lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, FoldingRange, FoldingRangeKind, Location, Position,
    SelectionRange, SymbolInformation, SymbolKind, Url,
};

use crate::revision::Revision;
use crate::supports::Supports;
use crate::text::Text;

fn kind(symbol: &Symbol) -> SymbolKind {
    match symbol.role {
        Some(Role::Net) => SymbolKind::MODULE,
        Some(Role::Module) => SymbolKind::CLASS,
        Some(Role::Instance) => SymbolKind::OBJECT,
        Some(Role::Claim) => SymbolKind::BOOLEAN,
        Some(Role::Place) => SymbolKind::FIELD,
        Some(Role::Transition) => SymbolKind::FUNCTION,
        Some(_) => SymbolKind::CONSTANT,
        None => SymbolKind::NAMESPACE,
    }
}

pub(crate) fn document_symbols(revision: &Revision, supports: Supports) -> DocumentSymbolResponse {
    match supports.nested_symbols {
        true => nested(&revision.text, symbols(&revision.text.contents())).into(),
        false => flat(&revision.uri, &revision.text, "").into(),
    }
}

#[allow(deprecated, reason = "the field must be given")]
fn nested(text: &Text, symbols: Vec<Symbol>) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        kind: kind(&symbol),
        name: symbol.name,
        detail: None,
        tags: None,
        deprecated: None,
        range: text.range(symbol.span),
        selection_range: text.range(symbol.name_span),
        children: Some(nested(text, symbol.children)),
    };
    symbols.into_iter().map(convert).collect()
}

/// The declarations whose names have the letters of the query, in order.
#[allow(deprecated, reason = "the field must be given")]
fn flat(uri: &Url, text: &Text, query: &str) -> Vec<SymbolInformation> {
    let (mut found, mut pending) = (Vec::new(), symbols(&text.contents()));
    pending.reverse();
    while let Some(symbol) = pending.pop() {
        let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
        if symbol.role.is_some()
            && query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|c| c == wanted))
        {
            let (kind, location) =
                (kind(&symbol), Location::new(uri.clone(), text.range(symbol.name_span)));
            found.push(SymbolInformation {
                name: symbol.name,
                kind,
                tags: None,
                deprecated: None,
                location,
                container_name: None,
            });
        }
        pending.extend(symbol.children.into_iter().rev());
    }
    found
}

/// In the open files, and then in the workspace's other `.pnet` files.
pub(crate) fn workspace_symbols(
    open: &[Arc<Revision>],
    folders: &[PathBuf],
    query: &str,
    supports: Supports,
    cancel: &Cancel,
) -> Vec<SymbolInformation> {
    const MOST_SYMBOLS: usize = 1000;
    // Folders may lie within one another.
    let mut seen: HashSet<_> =
        open.iter().filter_map(|revision| crate::uri::to_path(&revision.uri)).collect();
    let on_disk = crate::workspace::files_in(folders, cancel)
        .filter(|path| seen.insert(path.clone()))
        .filter_map(|path| {
            let text = pnet_formats::decode(std::fs::read(&path).ok()?).ok()?;
            Some(flat(
                &Url::from_file_path(path).ok()?,
                &Text::new(&text, supports.encoding),
                query,
            ))
        });
    let in_editor = open
        .iter()
        .take_while(|_| !cancel.is_cancelled())
        .map(|revision| flat(&revision.uri, &revision.text, query));
    in_editor.chain(on_disk).flatten().take(MOST_SYMBOLS).collect()
}

pub(crate) fn folding_ranges(revision: &Revision) -> Vec<FoldingRange> {
    let fold = |(span, is_comment): (_, bool)| {
        let (range, kind) =
            (revision.text.range(span), is_comment.then_some(FoldingRangeKind::Comment));
        FoldingRange {
            start_line: range.start.line,
            end_line: range.end.line,
            kind,
            ..Default::default()
        }
    };
    revision.document().folds().into_iter().map(fold).collect()
}

pub(crate) fn selection_ranges(
    revision: &Revision,
    positions: Vec<Position>,
) -> Vec<SelectionRange> {
    let around = |position| {
        let spans =
            revision.document().selections(revision.text.offset(position)).into_iter().rev();
        spans.fold(None, |parent, span| {
            Some(SelectionRange { range: revision.text.range(span), parent: parent.map(Box::new) })
        })
    };
    positions.into_iter().filter_map(around).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cancelled_search_reads_no_more_files() {
        let (folder, cancel) = (tempfile::tempdir().unwrap(), Cancel::new());
        std::fs::write(folder.path().join("a.pnet"), "place p").unwrap();
        let folders = [folder.path().to_owned()];
        let found = || workspace_symbols(&[], &folders, "p", Supports::default(), &cancel).len();
        assert_eq!(found(), 1);
        cancel.cancel();
        assert_eq!(found(), 0);
    }
}
