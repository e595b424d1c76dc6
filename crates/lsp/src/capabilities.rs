//! What the client says it supports, and what the server offers in return.

use tower_lsp::lsp_types::*;

use crate::features::annotations::TELL_WITNESS;
use crate::features::code_actions::LOCK_ALL;
use crate::features::semantic_tokens;
use crate::text::Encoding;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Supports {
    pub(crate) encoding: Encoding,
    pub(crate) related_information: bool,
    pub(crate) code_links: bool,
    pub(crate) markdown_hover: bool,
    pub(crate) action_literals: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) configuration: bool,
    pub(crate) configuration_registration: bool,
    pub(crate) progress: bool,
    pub(crate) status: bool,
    pub(crate) tags: bool,
    pub(crate) snippets: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) prepare_rename: bool,
    pub(crate) hint_refresh: bool,
    pub(crate) lens_refresh: bool,
    pub(crate) preview: bool,
}

impl Supports {
    pub(crate) fn new(client: &ClientCapabilities) -> Self {
        let client = serde_json::json!(client);
        let flag = |path| client.pointer(path).is_some_and(|value| value == true);
        let lists = |path, item: &str| {
            let list = client.pointer(path).and_then(|value| value.as_array());
            list.is_some_and(|list| list.iter().any(|value| value == item))
        };
        let utf8 = lists("/general/positionEncodings", PositionEncodingKind::UTF8.as_str());
        Self {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            code_links: flag("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            markdown_hover: lists("/textDocument/hover/contentFormat", "markdown"),
            action_literals: client
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some(),
            preferred_actions: flag("/textDocument/codeAction/isPreferredSupport"),
            versioned_edits: flag("/workspace/workspaceEdit/documentChanges"),
            configuration: flag("/workspace/configuration"),
            configuration_registration: flag(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
            progress: flag("/window/workDoneProgress"),
            tags: client.pointer("/textDocument/publishDiagnostics/tagSupport").is_some(),
            snippets: flag("/textDocument/completion/completionItem/snippetSupport"),
            nested_symbols: flag("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: flag("/textDocument/rename/prepareSupport"),
            hint_refresh: flag("/workspace/inlayHint/refreshSupport"),
            lens_refresh: flag("/workspace/codeLens/refreshSupport"),
            preview: flag("/experimental/preview"),
            status: flag("/experimental/statusNotification"),
        }
    }

    pub(crate) fn hover_format(self) -> MarkupKind {
        if self.markdown_hover { MarkupKind::Markdown } else { MarkupKind::PlainText }
    }

    pub(crate) fn server_capabilities(self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let actions = CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, LOCK_ALL]),
            ..Default::default()
        });
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let (legend, full) =
            (semantic_tokens::legend(), Some(SemanticTokensFullOptions::Bool(true)));
        let tokens = SemanticTokensOptions { legend, full, ..Default::default() };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            code_action_provider: self.action_literals.then_some(actions),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec!["@".into()]),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            rename_provider: Some(if self.prepare_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            execute_command_provider: (!self.preview).then(|| ExecuteCommandOptions {
                commands: vec![TELL_WITNESS.into()],
                ..Default::default()
            }),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        }
    }
}
