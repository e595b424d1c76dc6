//! Quick fixes as LSP code actions.

use std::sync::Arc;
use std::time::Duration;

use pnet_ide::{Analysed, Edit, Fix};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, DocumentChanges,
    NumberOrString, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};

use super::annotations::command;
use crate::capabilities::Supports;
use crate::dispatch::search_in_background;
use crate::revision::Revision;

/// It is not plain `source.fixAll`, which editors run on every save: locks change the model.
pub(crate) const LOCK_ALL: CodeActionKind = CodeActionKind::new("source.pnet.lockAll");

const WAIT_FOR_ANALYSIS: Duration = Duration::from_secs(1);
const TRIALS: Duration = Duration::from_secs(3);

pub(crate) async fn code_actions(
    revision: Arc<Revision>,
    params: CodeActionParams,
    supports: Supports,
) -> Result<Vec<CodeActionOrCommand>> {
    let _ = tokio::time::timeout(WAIT_FOR_ANALYSIS, revision.finished()).await;
    search_in_background(move |cancel| {
        let (document, analysis) = (revision.document(), revision.analysis());
        let budget = TRIALS.min(revision.settings.budget);
        let options = revision.options().with_budget(budget).with_cancel(cancel);
        let only = params.context.only.as_deref();
        let mut fixes = Vec::new();
        let span = revision.text.span(params.range);
        let wants_fixes = only.is_none_or(|only| asks_for(only, &CodeActionKind::QUICKFIX));
        if wants_fixes {
            let found = document.fixes(span, analysis.as_ref(), &options);
            fixes.extend(found.into_iter().map(|fix| (CodeActionKind::QUICKFIX, fix)));
        }
        if let Some(analysis) =
            analysis.as_ref().filter(|_| only.is_some_and(|only| asks_for(only, &LOCK_ALL)))
        {
            fixes.extend(document.fix_all(analysis, &options).map(|fix| (LOCK_ALL, fix)));
        }
        let action = |(kind, fix): (_, Fix)| {
            let (range, code) =
                (revision.text.range(fix.span), NumberOrString::String(fix.code.into()));
            let mut diagnostics = params.context.diagnostics.clone();
            diagnostics.retain(|one| one.range == range && one.code.as_ref() == Some(&code));
            CodeActionOrCommand::from(CodeAction {
                edit: Some(workspace_edit(&revision, &fix.edits, supports)),
                title: fix.title,
                kind: Some(kind),
                diagnostics: Some(diagnostics),
                is_preferred: (fix.preferred && supports.preferred_actions).then_some(true),
                ..Default::default()
            })
        };
        let mut actions: Vec<_> = fixes.into_iter().map(action).collect();
        let known = analysis.as_ref().and_then(|analysis| Analysed::new(document, analysis));
        let links = known
            .filter(|_| supports.preview && wants_fixes)
            .map(|known| known.witness_links(span));
        actions.extend(links.into_iter().flatten().map(|link| {
            let command = command(&revision, link, supports);
            let (title, kind) = (command.title.clone(), Some(CodeActionKind::QUICKFIX));
            CodeAction { title, kind, command: Some(command), ..Default::default() }.into()
        }));
        actions
    })
    .await
}

fn asks_for(only: &[CodeActionKind], kind: &CodeActionKind) -> bool {
    only.iter().any(|asked| {
        let rest = kind.as_str().strip_prefix(asked.as_str());
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    })
}

fn text_edits(revision: &Revision, edits: &[Edit]) -> Vec<TextEdit> {
    edits
        .iter()
        .map(|edit| TextEdit::new(revision.text.range(edit.span), edit.text.clone()))
        .collect()
}

/// Where the client allows it, the edit names its version, so that it cannot land on later text.
pub(crate) fn workspace_edit(
    revision: &Revision,
    edits: &[Edit],
    supports: Supports,
) -> WorkspaceEdit {
    let (uri, edits) = (revision.uri.clone(), text_edits(revision, edits));
    if !supports.versioned_edits {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, revision.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![edit])),
        ..Default::default()
    }
}
