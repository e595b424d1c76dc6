//! The handlers. Each takes its revision before its first wait, so no later edit can overtake it.

mod extensions;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use pnet_formats::Disk;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::{
    DidChangeConfiguration, DidChangeWatchedFiles, Notification,
};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use crate::dispatch::{in_background, search_in_background};
use crate::features::{
    annotations, code_actions, completion, formatting, hover, moves, navigation, semantic_tokens,
    structure,
};
use crate::lock::lock;
use crate::revision::{GRACE, Revision, Standing};
use crate::session::Session;
use crate::settings::Source;
use crate::supports::Supports;
use crate::symbol_kinds::SymbolKinds;
use crate::transport::Outbox;
use crate::watchdog::Watchdog;
use crate::{capabilities, incoming, sync, uri};

const SECTION: &str = "pnet";
/// A slower analysis ends in a refresh.
const ANALYSIS_WAIT: Duration = GRACE.saturating_mul(2);

pub(crate) struct Server {
    session: Arc<Session>,
    watchdog: Watchdog,
    outline_kinds: OnceLock<SymbolKinds>,
    workspace_kinds: OnceLock<SymbolKinds>,
}

impl Server {
    pub(crate) fn new(client: Client, outbox: Outbox, watchdog: Watchdog) -> Self {
        Self {
            session: Arc::new(Session::new(client, outbox)),
            watchdog,
            outline_kinds: OnceLock::new(),
            workspace_kinds: OnceLock::new(),
        }
    }

    pub(crate) fn lose_text(&self, uri: Option<Url>) {
        sync::lose_text(&self.session, uri);
    }

    /// For an answer with edits, which must be about the text that the client has when it is sent.
    async fn offer_edits<T, Work: Future<Output = Result<Option<T>>>>(
        &self,
        file: &TextDocumentIdentifier,
        work: impl FnOnce(Arc<Revision>, Supports) -> Work,
    ) -> Result<Option<T>> {
        let Some(revision) = self.session.live(&file.uri) else { return Ok(None) };
        let edits = work(revision.clone(), self.session.supports()).await?;
        match self.session.live(&file.uri) {
            Some(now)
                if now.text.is_same(&revision.text) && !revision.imports.is_behind_editors() =>
            {
                Ok(edits)
            }
            _ => Err(Error::content_modified()),
        }
    }

    /// Answers in the background, once the analysis has ended or the revision is `patience` old.
    /// A file that is not open gets null.
    async fn answer_within<T: Send + 'static>(
        &self,
        patience: Duration,
        file: &TextDocumentIdentifier,
        work: impl FnOnce(&Revision, Supports) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let (Some(revision), supports) =
            (self.session.readable(&file.uri), self.session.supports())
        else {
            return Ok(None);
        };
        if revision.made.elapsed() < patience {
            let _ = tokio::time::timeout_at(revision.made + patience, revision.ready()).await;
        }
        in_background(move || Some(work(&revision, supports))).await
    }

    /// For what needs no analysis.
    async fn answer<T: Send + 'static>(
        &self,
        file: &TextDocumentIdentifier,
        work: impl FnOnce(&Revision, Supports) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.answer_within(Duration::ZERO, file, work).await
    }

    async fn pull_settings(&self) {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        if let Ok(sections) = self.session.client.configuration(vec![item]).await
            && let Some(section) = sections.first()
        {
            sync::configure(&self.session, Source::Configuration, section);
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let client = incoming::capabilities(&params);
        let supports = *self.session.supports.get_or_init(|| Supports::new(client));
        self.outline_kinds
            .get_or_init(|| SymbolKinds::new(&client["textDocument"]["documentSymbol"]));
        self.workspace_kinds.get_or_init(|| SymbolKinds::new(&client["workspace"]["symbol"]));
        self.watchdog.watch(params.process_id);
        let options = params.initialization_options.unwrap_or_default();
        self.session.is_confined.get_or_init(|| options["trusted"] == false);
        tokio::spawn(sync::follow_disk(self.session.clone()));
        sync::configure(&self.session, Source::InitializationOptions, &options);
        let folders =
            params.workspace_folders.map(|all| all.into_iter().map(|folder| folder.uri).collect());
        let folders: Vec<Url> = folders.unwrap_or_else(|| params.root_uri.into_iter().collect());
        lock(&self.session.folders).extend(folders.iter().filter_map(uri::to_path));
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        Ok(InitializeResult {
            capabilities: capabilities::offered(supports),
            server_info: Some(ServerInfo { name: "pnet".to_owned(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.session.supports().configuration {
            self.pull_settings().await;
        }
        if self.session.supports().configuration_registration {
            let method = DidChangeConfiguration::METHOD.to_owned();
            let registration = Registration { id: method.clone(), method, register_options: None };
            // Without it, settings take effect at the next start.
            let _ = self.session.client.register_capability(vec![registration]).await;
        }
        if self.session.supports().watch_registration {
            let method = DidChangeWatchedFiles::METHOD.to_owned();
            let register_options =
                Some(json!({ "watchers": [{ "globPattern": capabilities::NETS }] }));
            // Without it, a change on disk is seen a moment later.
            let _ = self
                .session
                .client
                .register_capability(vec![Registration {
                    id: method.clone(),
                    method,
                    register_options,
                }])
                .await;
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.stop_all();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(section) => sync::configure(&self.session, Source::Configuration, section),
            None if self.session.supports().configuration => self.pull_settings().await,
            None => {}
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] = [params.event.added, params.event.removed].map(|all| {
            all.iter().filter_map(|folder| uri::to_path(&folder.uri)).collect::<Vec<_>>()
        });
        let mut folders = lock(&self.session.folders);
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(added);
        drop(folders);
        sync::check_again(&self.session, |revision| {
            revision.path.is_some() && self.session.is_confined.get() == Some(&true)
        });
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths = params.changes.iter().filter_map(|change| uri::to_path(&change.uri));
        let paths: Vec<_> = paths.map(|path| Disk::identify(&path)).collect();
        sync::check_again(&self.session, |revision| {
            paths.iter().any(|path| revision.imports.has_read(path))
        });
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let (workspace, supports) = (self.session.workspace(), self.session.supports());
        let imports = workspace.imports.clone();
        let edit = search_in_background(move |cancel| {
            moves::edit(workspace, &params.files, supports, &cancel)
        })
        .await?;
        if imports.is_behind_editors() { Err(Error::content_modified()) } else { Ok(edit) }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        sync::open(&self.session, params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        sync::change(&self.session, &uri, version, &params.content_changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        sync::close(&self.session, params.text_document.uri);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let Some(revision) = self.session.live(&at.text_document.uri) else { return Ok(None) };
        hover::hover(revision, at.position, self.session.supports()).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let workspace = self.session.workspace();
        self.offer_edits(&params.text_document.clone(), |revision, supports| async move {
            code_actions::code_actions(revision, params, workspace, supports).await.map(Some)
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let trigger = params.context.and_then(|context| context.trigger_character);
        self.answer(&text_document, move |revision, supports| {
            completion::complete(revision, (position, trigger.as_deref()), supports).into()
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.answer(&text_document, move |revision, supports| {
            completion::signature(revision, position, supports)
        })
        .await
        .map(Option::flatten)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.answer(&text_document, move |revision, _| {
            navigation::definitions(revision, position).into()
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let all = params.context.include_declaration;
        let Some(revision) = self.session.readable(&text_document.uri) else { return Ok(None) };
        let workspace = self.session.workspace();
        search_in_background(move |cancel| {
            Some(navigation::references(&revision, position, all, (&workspace, &cancel)))
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.answer(&text_document, move |revision, _| navigation::highlights(revision, position))
            .await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let prepare =
            move |revision: &Revision, _| navigation::prepare_rename(revision, at.position);
        self.answer(&at.text_document, prepare).await.map(Option::flatten)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let revision = self.session.current(&text_document.uri);
        if revision.is_some_and(|revision| revision.standing == Standing::OutOfStep) {
            return Err(navigation::refusal(sync::say_out_of_step(&text_document.uri)));
        }
        let workspace = self.session.workspace();
        self.offer_edits(&text_document, |revision, supports| async move {
            let imports = workspace.imports.clone();
            let rename = move |cancel| {
                navigation::rename(
                    &revision,
                    (position, &params.new_name),
                    (&workspace, &cancel),
                    supports,
                )
            };
            let edit = search_in_background(rename).await??;
            if imports.is_behind_editors() {
                Err(Error::content_modified())
            } else {
                Ok(Some(edit))
            }
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.offer_edits(&params.text_document, |revision, _| {
            in_background(move || formatting::format(&revision.text))
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let kinds = self.outline_kinds.get().copied().unwrap_or_default();
        self.answer(&params.text_document, move |revision, supports| {
            structure::document_symbols(revision, supports, kinds)
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let (mut open, workspace) = (self.session.open_files(), self.session.workspace());
        open.retain(|revision| revision.standing == Standing::Live);
        let kinds = self.workspace_kinds.get().copied().unwrap_or_default();
        search_in_background(move |cancel| {
            Some(structure::workspace_symbols(&open, &workspace, &params.query, kinds, &cancel))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document, |revision, _| structure::folding_ranges(revision)).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(&params.text_document, |revision, _| {
            structure::selection_ranges(revision, params.positions)
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document, |revision, _| semantic_tokens::full(revision).into())
            .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer_within(ANALYSIS_WAIT, &params.text_document, move |revision, supports| {
            annotations::hints(revision, params.range, supports)
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer_within(ANALYSIS_WAIT, &params.text_document, annotations::lenses).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let argument = params
            .arguments
            .into_iter()
            .next()
            .filter(|_| params.command == annotations::TELL_WITNESS);
        let annotations::FindingIn { uri, finding } =
            serde_json::from_value(argument.unwrap_or_default())
                .map_err(|_| Error::invalid_params("expected pnet.tellWitness with a finding"))?;
        let tell =
            |revision: &Revision, _| revision.known()?.analysed()?.describe(&finding.resolve()?);
        let message = self.answer(&TextDocumentIdentifier::new(uri), tell).await?.flatten();
        self.session
            .client
            .show_message(MessageType::INFO, message.as_deref().unwrap_or("That finding is gone."))
            .await;
        Ok(None)
    }
}
