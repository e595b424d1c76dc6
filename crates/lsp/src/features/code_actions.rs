//! Quick fixes as LSP code actions.

use std::sync::Arc;
use std::time::Duration;

use pnet_analysis::{Analysis, Options};
use pnet_ide::{Analysed, Fix};
use pnet_source::Span;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionTriggerKind,
    NumberOrString,
};

use super::annotations::{all_links, command};
use super::edits::workspace_edit;
use super::extraction::{Asking, extraction};
use crate::dispatch::search_in_background;
use crate::lock::lock;
use crate::revision::Revision;
use crate::supports::Supports;
use crate::workspace::Workspace;

/// It is not plain `source.fixAll`, which editors run on every save: locks change the model.
pub(crate) const LOCK_ALL: CodeActionKind = CodeActionKind::new("source.pnet.lockAll");

const WAIT_FOR_ANALYSIS: Duration = Duration::from_secs(1);
const TRIALS: Duration = Duration::from_secs(3);
/// For a request that the editor makes by itself, at each move of the cursor.
const BRIEF_TRIALS: Duration = Duration::from_millis(6);
/// A trial first reads its copy, which no budget cuts short. Past these, that alone is not brief.
const BRIEF_BYTES: usize = 16 << 10;
const BRIEF_NODES_AND_ARCS: usize = 2000;

pub(crate) async fn code_actions(
    revision: Arc<Revision>,
    params: CodeActionParams,
    workspace: Workspace,
    supports: Supports,
) -> Result<Vec<CodeActionOrCommand>> {
    let is_automatic = params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let since = if is_automatic { revision.made } else { tokio::time::Instant::now() };
    let _ = tokio::time::timeout_at(since + WAIT_FOR_ANALYSIS, revision.ready()).await;
    search_in_background(move |cancel| {
        let (document, analysis) = (revision.document(), revision.analysis());
        let budget = TRIALS.min(revision.settings.budget);
        let options = revision.options().with_budget(budget).with_cancel(cancel);
        let only = params.context.only.as_deref();
        let mut fixes = Vec::new();
        let span = revision.text.span(params.range);
        let wants_fixes = only.is_none_or(|only| asks_for(only, &CodeActionKind::QUICKFIX));
        if let Some(module) = document.missing_module(span).filter(|_| wants_fixes) {
            let files = workspace.files_with(module, &[], &options.cancel);
            fixes.extend(
                document
                    .import_fixes(span, &files)
                    .into_iter()
                    .map(|fix| (CodeActionKind::QUICKFIX, fix)),
            );
        }
        if wants_fixes {
            let found = match is_automatic {
                true => fixes_at_hand(&revision, span, analysis.as_ref(), &options),
                false => try_fixes(&revision, span, analysis.as_ref(), &options),
            };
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
            Some(CodeActionOrCommand::from(CodeAction {
                edit: Some(workspace_edit([(revision.buffer(), fix.edits)], supports)?),
                title: fix.title,
                kind: Some(kind),
                diagnostics: Some(diagnostics),
                is_preferred: (fix.preferred && supports.preferred_actions).then_some(true),
                ..Default::default()
            }))
        };
        let mut actions: Vec<_> = fixes.into_iter().filter_map(action).collect();
        let known = analysis.as_ref().and_then(|analysis| Analysed::new(document, analysis));
        let links = known
            .filter(|_| supports.preview && wants_fixes)
            .map(|known| all_links(known.witness_links(span), known.scenario_links()));
        let links = links.map(|links| links.filter(|link| link.span.touches(span)));
        actions.extend(links.into_iter().flatten().map(|link| {
            let command = command(&revision, link, supports);
            let (title, kind) = (command.title.clone(), Some(CodeActionKind::QUICKFIX));
            CodeAction { title, kind, command: Some(command), ..Default::default() }.into()
        }));
        if only.is_none_or(|only| asks_for(only, &CodeActionKind::REFACTOR_EXTRACT))
            && (!is_automatic || is_small(&revision))
        {
            let asking = Asking { is_automatic, is_for_refactorings: only.is_some() };
            actions.extend(extraction(
                &revision,
                span,
                asking,
                (&workspace, &options.cancel),
                supports,
            ));
        }
        actions
    })
    .await
}

fn is_small(revision: &Revision) -> bool {
    let document = revision.document();
    let bytes = document.text().len()
        + document.libraries().map(|library| library.text.len()).sum::<usize>();
    bytes <= BRIEF_BYTES
        && document
            .net()
            .is_some_and(|net| document.nodes().count() + net.arc_count() <= BRIEF_NODES_AND_ARCS)
}

/// Runs the full trials, and keeps their results for [`fixes_at_hand`].
fn try_fixes(
    revision: &Revision,
    span: Span,
    analysis: Option<&Analysis>,
    options: &Options,
) -> Vec<Fix> {
    const MOST_KEPT: usize = 32;
    let fixes = revision.document().fixes(span, analysis, options);
    if analysis.is_some_and(Analysis::is_finished) && !options.cancel.is_cancelled() {
        let mut tried = lock(&revision.tried_fixes);
        tried.insert(0, (span, fixes.clone()));
        tried.truncate(MOST_KEPT);
    }
    fixes
}

/// The fixes that were tried before, that need no trial, or whose trial is brief.
fn fixes_at_hand(
    revision: &Revision,
    span: Span,
    analysis: Option<&Analysis>,
    options: &Options,
) -> Vec<Fix> {
    let mut fixes = Vec::new();
    for (asked, tried) in lock(&revision.tried_fixes).iter() {
        fixes.extend(tried.iter().filter(|fix| *asked == span || fix.span.touches(span)).cloned());
    }
    let budget = if is_small(revision) { BRIEF_TRIALS.min(options.budget) } else { Duration::ZERO };
    fixes.extend(revision.document().fixes(span, analysis, &options.clone().with_budget(budget)));
    let mut distinct: Vec<Fix> = Vec::new();
    for fix in fixes {
        if distinct.iter().all(|earlier| earlier.edits != fix.edits) {
            distinct.push(fix);
        }
    }
    distinct.sort_by_key(Fix::is_risky);
    distinct
}

fn asks_for(only: &[CodeActionKind], kind: &CodeActionKind) -> bool {
    only.iter().any(|asked| {
        let rest = kind.as_str().strip_prefix(asked.as_str());
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    })
}
