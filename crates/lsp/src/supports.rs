//! What the client says that it supports.

use serde_json::Value;
use tower_lsp::lsp_types::{CompletionItemKind, MarkupKind, PositionEncodingKind};

use crate::text::Encoding;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Supports {
    pub(crate) encoding: Encoding,
    pub(crate) related_information: bool,
    pub(crate) code_links: bool,
    pub(crate) markdown_hover: bool,
    pub(crate) action_literals: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) disabled_actions: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) configuration: bool,
    pub(crate) configuration_registration: bool,
    pub(crate) watch_registration: bool,
    pub(crate) progress: bool,
    pub(crate) status: bool,
    pub(crate) tags: bool,
    pub(crate) snippets: bool,
    /// Enter takes the first suggestion of a list that opened by itself, and makes no new line.
    pub(crate) enter_accepts: bool,
    /// A bit for each kind of completion that it knows.
    completion_kinds: u32,
    pub(crate) label_offsets: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) prepare_rename: bool,
    pub(crate) hint_refresh: bool,
    pub(crate) lens_refresh: bool,
    pub(crate) preview: bool,
    pub(crate) claim_marks: bool,
}

impl Supports {
    /// A capability in a shape that LSP does not define counts as missing.
    pub(crate) fn new(client: &Value) -> Self {
        let has =
            |path| client.pointer(path).is_some_and(|value| !value.is_null() && value != false);
        let flag = |path| client.pointer(path).is_some_and(|value| value == true);
        let lists = |path, item: &str| {
            let list = client.pointer(path).and_then(|value| value.as_array());
            list.is_some_and(|list| list.iter().any(|value| value == item))
        };
        let utf8 = lists("/general/positionEncodings", PositionEncodingKind::UTF8.as_str());
        let kinds = client.pointer("/textDocument/completion/completionItemKind/valueSet");
        let kinds = kinds.and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_u64);
        // LSP has no capability for this. Editors that accept on other keys do so on Enter, too.
        let enter_accepts = (client.pointer("/experimental/enterAccepts").and_then(Value::as_bool))
            .unwrap_or(flag("/textDocument/completion/completionItem/commitCharactersSupport"));
        Self {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            code_links: flag("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            markdown_hover: lists("/textDocument/hover/contentFormat", "markdown"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            preferred_actions: flag("/textDocument/codeAction/isPreferredSupport"),
            disabled_actions: flag("/textDocument/codeAction/disabledSupport"),
            versioned_edits: flag("/workspace/workspaceEdit/documentChanges"),
            configuration: flag("/workspace/configuration"),
            configuration_registration: flag(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
            watch_registration: flag("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            progress: flag("/window/workDoneProgress"),
            tags: has("/textDocument/publishDiagnostics/tagSupport"),
            snippets: flag("/textDocument/completion/completionItem/snippetSupport"),
            enter_accepts,
            completion_kinds: kinds.filter(|&kind| kind < 32).fold(0, |set, kind| set | 1 << kind),
            label_offsets: flag(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            nested_symbols: flag("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: flag("/textDocument/rename/prepareSupport"),
            hint_refresh: flag("/workspace/inlayHint/refreshSupport"),
            lens_refresh: flag("/workspace/codeLens/refreshSupport"),
            preview: flag("/experimental/preview"),
            claim_marks: flag("/experimental/claimMarks"),
            status: flag("/experimental/statusNotification"),
        }
    }

    /// Every client knows the kinds of the protocol's first version.
    pub(crate) fn knows(self, kind: CompletionItemKind) -> bool {
        let number = serde_json::json!(kind).as_u64().unwrap_or(0);
        number <= 18 || self.completion_kinds >> number & 1 == 1
    }

    pub(crate) fn hover_format(self) -> MarkupKind {
        if self.markdown_hover { MarkupKind::Markdown } else { MarkupKind::PlainText }
    }
}
