//! Definitions, references and renaming.

use pnet_ide::Role;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, Position, PrepareRenameResponse,
    WorkspaceEdit,
};

use super::code_actions::workspace_edit;
use crate::revision::Revision;
use crate::supports::Supports;

/// An error whose message is for the user.
pub(crate) fn refusal(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { message: message.into(), ..Error::new(ErrorCode::ServerError(REQUEST_FAILED)) }
}

pub(crate) fn definitions(revision: &Revision, at: Position) -> Vec<Location> {
    let spans = revision.document().definitions(revision.text.offset(at));
    spans.into_iter().map(|span| revision.location(span)).collect()
}

pub(crate) fn references(
    revision: &Revision,
    at: Position,
    with_declarations: bool,
) -> Vec<Location> {
    let mentions = revision.document().references(revision.text.offset(at)).into_iter();
    mentions
        .filter(|mention| with_declarations || !mention.1.declares())
        .map(|mention| revision.location(mention.0))
        .collect()
}

pub(crate) fn highlights(revision: &Revision, at: Position) -> Vec<DocumentHighlight> {
    let highlight = |(span, role)| {
        let kind = match role {
            Role::Consumed | Role::Evaluated | Role::Counted | Role::Tested => {
                DocumentHighlightKind::READ
            }
            Role::Produced => DocumentHighlightKind::WRITE,
            _ => DocumentHighlightKind::TEXT,
        };
        DocumentHighlight { range: revision.text.range(span), kind: Some(kind) }
    };
    revision.document().references(revision.text.offset(at)).into_iter().map(highlight).collect()
}

pub(crate) fn prepare_rename(revision: &Revision, at: Position) -> Option<PrepareRenameResponse> {
    let (span, name) = revision.document().rename_target(revision.text.offset(at))?;
    Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: revision.text.range(span),
        placeholder: name.to_owned(),
    })
}

pub(crate) fn rename(
    revision: &Revision,
    at: Position,
    name: &str,
    supports: Supports,
) -> Result<WorkspaceEdit> {
    let edits = revision.document().rename(revision.text.offset(at), name).map_err(refusal)?;
    workspace_edit(revision, &edits, supports)
        .ok_or_else(|| refusal("The name has half of a character, which pnet cannot write.".into()))
}
