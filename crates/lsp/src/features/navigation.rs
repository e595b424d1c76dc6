//! Definitions, references and renaming.

use pnet_analysis::Cancel;
use pnet_ide::Role;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, Position, PrepareRenameResponse,
    WorkspaceEdit,
};

use super::edits::workspace_edit;
use crate::revision::Revision;
use crate::supports::Supports;
use crate::uri;
use crate::workspace::Workspace;

/// An error whose message is for the user.
pub(crate) fn refusal(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { message: message.into(), ..Error::new(ErrorCode::ServerError(REQUEST_FAILED)) }
}

pub(crate) fn definitions(revision: &Revision, at: Position) -> Vec<Location> {
    let (document, offset) = (revision.document(), revision.text.offset(at));
    let own = document.definitions(offset).into_iter().map(|span| revision.location(span));
    let foreign = document.foreign_definitions(offset);
    own.chain(foreign.iter().filter_map(|origin| revision.foreign_location(origin))).collect()
}

pub(crate) fn references(
    revision: &Revision,
    at: Position,
    with_declarations: bool,
    (workspace, cancel): (&Workspace, &Cancel),
) -> Vec<Location> {
    let (document, offset) = (revision.document(), revision.text.offset(at));
    let mut mentions = vec![(Some(revision.buffer()), document.references(offset))];
    for (file, other) in workspace.users(document, offset, cancel) {
        mentions.push((workspace.imports.buffer(&file), document.references_in(offset, &other)));
    }
    let mut locations = Vec::new();
    for (buffer, all) in mentions.into_iter().filter_map(|(buffer, all)| Some((buffer?, all))) {
        let wanted = all.into_iter().filter(|mention| with_declarations || !mention.1.declares());
        locations.extend(
            wanted.map(|mention| Location::new(buffer.uri.clone(), buffer.text.range(mention.0))),
        );
    }
    locations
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
    (at, name): (Position, &str),
    (workspace, cancel): (&Workspace, &Cancel),
    supports: Supports,
) -> Result<WorkspaceEdit> {
    let (document, offset) = (revision.document(), revision.text.offset(at));
    let users = workspace.users(document, offset, cancel);
    // The other files go by the text that has the unsaved changes.
    let counted = revision.path.as_ref().and_then(|path| workspace.imports.open(path));
    if let Some(twin) = counted.filter(|twin| twin.uri != revision.uri && !users.is_empty())
        && twin.text.contents() != document.text()
    {
        let path = uri::to_path(&twin.uri).unwrap_or_default();
        return Err(refusal(format!(
            "This file is also open as {}, with other text. Rename there, or save that first.",
            uri::inert(&path.to_string_lossy())
        )));
    }
    let others: Vec<_> = users.iter().map(|user| &user.1).collect();
    let edits = document.rename_among(offset, name, &others).map_err(refusal)?;
    let buffers = users.iter().map(|user| workspace.imports.buffer(&user.0));
    let buffers = [Some(revision.buffer())].into_iter().chain(buffers).collect::<Option<Vec<_>>>();
    buffers
        .and_then(|buffers| workspace_edit(buffers.into_iter().zip(edits), supports))
        .ok_or_else(|| refusal("The name has half of a character, which pnet cannot write.".into()))
}
