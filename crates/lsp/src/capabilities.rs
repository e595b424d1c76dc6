//! What the client says it supports, and what the server offers in return.

use tower_lsp::lsp_types::{
    ClientCapabilities, CodeActionKind, CodeActionOptions, CodeActionProviderCapability,
    MarkupKind, PositionEncodingKind, ServerCapabilities, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};

use crate::code_actions::LOCK_ALL;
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
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            code_action_provider: self.action_literals.then_some(actions),
            ..Default::default()
        }
    }
}
