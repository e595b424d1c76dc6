//! Edits as LSP's workspace edits.

use pnet_ide::Edit;
use tower_lsp::lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};

use crate::buffers::Buffer;
use crate::supports::Supports;
use crate::text::Text;

pub(super) fn text_edit(text: &Text, edit: Edit) -> Option<TextEdit> {
    (!text.is_inexact(&edit.text)).then(|| TextEdit::new(text.range(edit.span), edit.text))
}

/// Where the client allows it, each edit names its version, so that it cannot land on later text.
/// None if it would copy a character of which the client has only half.
pub(super) fn workspace_edit(
    files: impl IntoIterator<Item = (Buffer, Vec<Edit>)>,
    supports: Supports,
) -> Option<WorkspaceEdit> {
    let convert = |(Buffer { uri, version, text }, edits): (Buffer, Vec<Edit>)| {
        let convert = |edit| text_edit(&text, edit);
        Some((uri, version, edits.into_iter().map(convert).collect::<Option<Vec<_>>>()?))
    };
    let changed = files.into_iter().filter(|file| !file.1.is_empty());
    let files = changed.map(convert).collect::<Option<Vec<_>>>()?.into_iter();
    if !supports.versioned_edits {
        return Some(WorkspaceEdit::new(files.map(|(uri, _, edits)| (uri, edits)).collect()));
    }
    let versioned = files.map(|(uri, version, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    Some(WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(versioned.collect())),
        ..Default::default()
    })
}
