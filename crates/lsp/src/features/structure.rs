//! Symbols, folding and selection ranges.

use std::sync::Arc;

use pnet_analysis::Cancel;
use pnet_ide::{Symbol, symbols};
use tower_lsp::lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, FoldingRange, FoldingRangeKind, Location, Position,
    Range, SelectionRange, SymbolInformation,
};

use crate::buffers::Buffer;
use crate::revision::Revision;
use crate::supports::Supports;
use crate::symbol_kinds::SymbolKinds;
use crate::text::Text;
use crate::workspace::Workspace;

pub(crate) fn document_symbols(
    revision: &Revision,
    supports: Supports,
    kinds: SymbolKinds,
) -> DocumentSymbolResponse {
    match supports.nested_symbols {
        true => nested(&revision.text, symbols(&revision.text.contents()), kinds).into(),
        false => flat(&revision.buffer(), "", kinds).into(),
    }
}

#[allow(deprecated, reason = "the field must be given")]
fn nested(text: &Text, symbols: Vec<Symbol>, kinds: SymbolKinds) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        kind: kinds.of(&symbol),
        name: symbol.name,
        detail: None,
        tags: None,
        deprecated: None,
        range: text.range(symbol.span),
        selection_range: text.range(symbol.name_span),
        children: Some(nested(text, symbol.children, kinds)),
    };
    symbols.into_iter().map(convert).collect()
}

/// The declarations whose names have the letters of the query, in order.
#[allow(deprecated, reason = "the field must be given")]
fn flat(
    Buffer { uri, text, .. }: &Buffer,
    query: &str,
    kinds: SymbolKinds,
) -> Vec<SymbolInformation> {
    let (mut found, mut pending) = (Vec::new(), symbols(&text.contents()));
    pending.reverse();
    while let Some(symbol) = pending.pop() {
        let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
        if symbol.role.is_some()
            && query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|c| c == wanted))
        {
            let (kind, location) =
                (kinds.of(&symbol), Location::new(uri.clone(), text.range(symbol.name_span)));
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
    workspace: &Workspace,
    query: &str,
    kinds: SymbolKinds,
    cancel: &Cancel,
) -> Vec<SymbolInformation> {
    const MOST_SYMBOLS: usize = 1000;
    let counted = |revision: &Revision| workspace.imports.open(revision.path.as_ref()?);
    let counts =
        |revision: &&Arc<Revision>| counted(revision).is_none_or(|one| one.uri == revision.uri);
    let in_editor = open.iter().filter(counts).map(|revision| revision.buffer());
    let closed = workspace.files(&[], cancel).filter(|file| !workspace.open.contains(&file.path));
    let all = in_editor.chain(closed.filter_map(|file| workspace.imports.buffer(&file)));
    let all = all.take_while(|_| !cancel.is_cancelled());
    all.flat_map(|buffer| flat(&buffer, query, kinds)).take(MOST_SYMBOLS).collect()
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
    // The client pairs the answers with its positions by their order.
    let empty = |at| SelectionRange { range: Range::new(at, at), parent: None };
    positions.into_iter().map(|at| around(at).unwrap_or_else(|| empty(at))).collect()
}

#[cfg(test)]
mod tests {
    use pnet_formats::Disk;

    use super::*;
    use crate::imports::Imports;

    #[test]
    fn a_cancelled_search_reads_no_more_files() {
        let (folder, cancel) = (tempfile::tempdir().unwrap(), Cancel::new());
        std::fs::write(folder.path().join("a.pnet"), "place p").unwrap();
        let found = || {
            let folders = vec![folder.path().to_owned()];
            let imports =
                Imports::new(Arc::default(), Disk::default(), folders.clone(), Default::default());
            let workspace = Workspace { folders, open: Vec::new(), imports };
            workspace_symbols(&[], &workspace, "p", SymbolKinds::default(), &cancel).len()
        };
        assert_eq!(found(), 1);
        cancel.cancel();
        assert_eq!(found(), 0);
    }
}
