//! The handlers. Each takes its revision before its first wait, so no later edit can overtake it.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::{DidChangeConfiguration, Notification};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use crate::capabilities::Supports;
use crate::session::Session;
use crate::transport::Outbox;
use crate::{code_actions, hover};

const SECTION: &str = "pnet";

pub(crate) struct Server(Arc<Session>);

impl Server {
    pub(crate) fn new(client: Client, outbox: Outbox) -> Self {
        Self(Arc::new(Session::new(client, outbox)))
    }

    async fn pull_settings(&self) {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        if let Ok(sections) = self.0.client.configuration(vec![item]).await
            && let Some(section) = sections.first().filter(|section| section.is_object())
        {
            self.0.configure(section);
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let supports = *self.0.supports.get_or_init(|| Supports::new(&params.capabilities));
        self.0.configure(&params.initialization_options.unwrap_or(Value::Null));
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        Ok(InitializeResult {
            capabilities: supports.server_capabilities(),
            server_info: Some(ServerInfo { name: "pnet".to_owned(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.0.supports().configuration {
            self.pull_settings().await;
        }
        if self.0.supports().configuration_registration {
            let method = DidChangeConfiguration::METHOD.to_owned();
            let registration = Registration { id: method.clone(), method, register_options: None };
            // Without it, settings take effect at the next start.
            let _ = self.0.client.register_capability(vec![registration]).await;
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.stop_all();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(section) => self.0.configure(section),
            None if self.0.supports().configuration => self.pull_settings().await,
            None => {}
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.0.change(&uri, version, &params.content_changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let Some(revision) = self.0.current(&at.text_document.uri) else { return Ok(None) };
        hover::hover(revision, at.position, self.0.supports().hover_format()).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(revision) = self.0.current(&params.text_document.uri) else { return Ok(None) };
        code_actions::code_actions(revision, params, self.0.supports()).await.map(Some)
    }
}
