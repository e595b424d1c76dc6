//! What the server offers to a client.

use tower_lsp::lsp_types::*;

use crate::features::annotations::TELL_WITNESS;
use crate::features::code_actions::LOCK_ALL;
use crate::features::semantic_tokens;
use crate::supports::Supports;
use crate::text::Encoding;

pub(crate) const NETS: &str = "**/*.pnet";

pub(crate) fn offered(supports: Supports) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let actions = CodeActionProviderCapability::Options(CodeActionOptions {
        code_action_kinds: Some(vec![
            CodeActionKind::QUICKFIX,
            LOCK_ALL,
            CodeActionKind::REFACTOR_EXTRACT,
        ]),
        ..Default::default()
    });
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let (legend, full) = (semantic_tokens::legend(), Some(SemanticTokensFullOptions::Bool(true)));
    let tokens = SemanticTokensOptions { legend, full, ..Default::default() };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    // A link on an import's path may have any name, and editors take it for neither file nor folder.
    let pattern = FileOperationPattern { glob: "**".into(), matches: None, options: None };
    let filters = vec![FileOperationFilter { scheme: Some("file".into()), pattern }];
    ServerCapabilities {
        position_encoding: Some(match supports.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: supports.action_literals.then_some(actions),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(["@", ".", "/", "\""].map(String::from).into()),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(["(", ","].map(String::from).into()),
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
        rename_provider: Some(if supports.prepare_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        execute_command_provider: (!supports.preview).then(|| ExecuteCommandOptions {
            commands: vec![TELL_WITNESS.into()],
            ..Default::default()
        }),
        semantic_tokens_provider: Some(tokens.into()),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                will_rename: Some(FileOperationRegistrationOptions { filters }),
                ..Default::default()
            }),
        }),
        ..Default::default()
    }
}
