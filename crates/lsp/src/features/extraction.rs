//! The code action "Extract module", with its edits to the files that import the module.

use std::sync::Arc;

use pnet_analysis::Cancel;
use pnet_ide::Document;
use pnet_source::{SourceFile, Span};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionOrCommand, WorkspaceEdit,
};

use super::edits::workspace_edit;
use crate::revision::Revision;
use crate::supports::Supports;
use crate::workspace::Workspace;

/// A request that the editor makes by itself, at each change of the selection, reads no more.
const MOST_BRIEF_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub(super) struct Asking {
    pub(super) is_automatic: bool,
    pub(super) is_for_refactorings: bool,
}

pub(super) fn extraction(
    revision: &Revision,
    span: Span,
    asking: Asking,
    (workspace, cancel): (&Workspace, &Cancel),
    supports: Supports,
) -> Option<CodeActionOrCommand> {
    let document = revision.document();
    if !asking.is_for_refactorings && !document.holds_items(span) {
        return None;
    }
    let edit = match document.extract_among(span, &[]) {
        Ok(_) if document.is_in_module(span) => {
            let files = possible_importers(document, workspace, cancel);
            let bytes: usize = files.iter().map(|file| file.text.len()).sum();
            if asking.is_automatic && bytes > MOST_BRIEF_BYTES {
                return None;
            }
            across_files(revision, span, files, (workspace, cancel), supports)
        }
        alone => {
            alone.map(|edits| workspace_edit([revision.buffer()].into_iter().zip(edits), supports))
        }
    };
    let (title, kind) = ("Extract module".into(), Some(CodeActionKind::REFACTOR_EXTRACT));
    let action = match edit {
        Ok(edit) => CodeAction { edit: Some(edit?), ..Default::default() },
        Err(cause) if supports.disabled_actions => {
            let reason = format!("Cannot extract a module: {cause}");
            CodeAction { disabled: Some(CodeActionDisabled { reason }), ..Default::default() }
        }
        Err(_) => return None,
    };
    Some(CodeAction { title, kind, ..action }.into())
}

/// None if not all the files could be read as they are now.
fn across_files(
    revision: &Revision,
    span: Span,
    files: Vec<Arc<SourceFile>>,
    (workspace, cancel): (&Workspace, &Cancel),
    supports: Supports,
) -> Result<Option<WorkspaceEdit>, String> {
    let document = revision.document();
    let read = |file: Arc<SourceFile>| {
        let other =
            Document::in_file(&file.text, &[], file.path.clone(), workspace.imports.clone())
                .ok()?;
        let imports = other.libraries().any(|library| Some(&*library.path) == document.path());
        imports.then_some((file, other))
    };
    let users: Vec<_> =
        files.into_iter().take_while(|_| !cancel.is_cancelled()).filter_map(read).collect();
    let edits = document.extract_among(span, &Vec::from_iter(users.iter().map(|user| &user.1)))?;
    let buffers = users.iter().map(|user| workspace.imports.buffer(&user.0));
    let buffers = [Some(revision.buffer())].into_iter().chain(buffers).collect::<Option<Vec<_>>>();
    let buffers =
        buffers.filter(|_| !cancel.is_cancelled() && !workspace.imports.is_behind_editors());
    Ok(buffers.and_then(|buffers| workspace_edit(buffers.into_iter().zip(edits), supports)))
}

/// The files that name one of its modules, and in turn those that name a module of one of these. A path
/// would not tell, as it may lead through links.
fn possible_importers(
    document: &Document,
    workspace: &Workspace,
    cancel: &Cancel,
) -> Vec<Arc<SourceFile>> {
    let mut left = workspace.files_with("import", &[], cancel);
    left.retain(|file| Some(&*file.path) != document.path());
    let (mut found, mut wanted) = (Vec::new(), pnet_ide::module_names(document.text()));
    while let Some(name) = wanted.pop() {
        // Such a name can be spelt in several ways.
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        for file in left.extract_if(.., |file| !is_plain || file.text.contains(&name)) {
            wanted.extend(pnet_ide::module_names(&file.text));
            found.push(file);
        }
    }
    found
}
