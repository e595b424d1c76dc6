//! Hands messages to the handlers in the order of their arrival.

use std::future::poll_fn;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use futures_util::{FutureExt, SinkExt, StreamExt};
use pnet_analysis::Cancel;
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::Url;
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use crate::incoming::{Incoming, decode};
use crate::pool::{self, Lane};
use crate::transport::Outbox;

/// Serves until `exit` or the end of the input. As LSP asks, it fails unless `shutdown` came first.
/// `lose_text` hears of each text that could not be read.
pub(crate) async fn serve<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    mut frames: mpsc::Receiver<Vec<u8>>,
    outbox: &Outbox,
    lose_text: fn(&S, Option<Url>),
) -> ExitCode {
    let (mut to_client, mut from_client) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(async move {
        while let Some(message) = to_client.next().await {
            // `tower-lsp` gives a request without parameters null ones, which JSON-RPC forbids.
            let mut message = serde_json::json!(message);
            if let Some(fields) = message.as_object_mut() {
                fields.retain(|key, value| key != "params" || !value.is_null());
            }
            forward.send(message);
        }
    });

    let mut status = ExitCode::FAILURE;
    while let Some(frame) = frames.recv().await {
        match decode(&frame) {
            Incoming::Call(call) if call.method() == "exit" => break,
            Incoming::Call(call) => {
                if call.method() == "shutdown" {
                    status = ExitCode::SUCCESS;
                }
                start(&mut service, call, outbox.clone()).await;
            }
            Incoming::Response(response) => drop(from_client.send(response).await),
            Incoming::Refused(id, error) => outbox.send(Response::from_error(id, error)),
            Incoming::LostText(uri, error) => {
                lose_text(service.inner(), uri);
                error
                    .into_iter()
                    .for_each(|error| outbox.send(Response::from_error(Id::Null, error)));
            }
        }
    }
    status
}

/// Runs a handler up to its first wait, so that it sees every earlier edit and no later one, and
/// leaves the rest to a task. A panic costs this call alone.
async fn start(service: &mut LspService<impl LanguageServer>, call: Request, outbox: Outbox) {
    if poll_fn(|context| service.poll_ready(context)).await.is_err() {
        return;
    }
    let id = call.id().cloned();
    let handler = AssertUnwindSafe(service.call(call)).catch_unwind();
    let mut answer = Box::pin(async move {
        let response = match handler.await {
            Ok(response) => response.ok().flatten(),
            Err(_) => id.map(|id| Response::from_error(id, panicked())),
        };
        if let Some(response) = response {
            outbox.send(response);
        }
    });
    if (&mut answer).now_or_never().is_none() {
        tokio::spawn(answer);
    }
}

/// Runs slow work off the main loop.
pub(crate) async fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Error> {
    pool::REQUESTS.run(work).await.map_err(|_| panicked())
}

/// Like [`in_background`], with a flag that is raised when the request is cancelled.
pub(crate) async fn search_in_background<T: Send + 'static>(
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> Result<T, Error> {
    search_in(&pool::REQUESTS, work).await
}

pub(crate) async fn search_in<T: Send + 'static>(
    lane: &'static Lane,
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> Result<T, Error> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let guard = CancelOnDrop(Cancel::new());
    let cancel = guard.0.clone();
    lane.run(move || work(cancel)).await.map_err(|_| panicked())
}

fn panicked() -> Error {
    let message = "pnet met a bug of its own; the server's log says where".into();
    Error { message, ..Error::internal_error() }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult};

    use super::*;

    struct Fragile;

    #[tower_lsp::async_trait]
    impl LanguageServer for Fragile {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    impl Fragile {
        async fn break_down(&self) -> Result<()> {
            panic!("on the main loop")
        }
    }

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let (service, socket) =
            LspService::build(|_| Fragile).custom_method("break", Fragile::break_down).finish();
        let (sender, frames) = mpsc::channel(3);
        let calls = [
            Request::build("initialize").params(json!({ "capabilities": {} })).id(1),
            Request::build("break").id(2),
            Request::build("shutdown").id(3),
        ];
        for call in calls {
            sender.try_send(call.finish().to_string().into_bytes()).unwrap();
        }
        drop(sender);
        let (outbox, sent) = Outbox::new();
        serve(service, socket, frames, &outbox, |_, _| {}).await;

        let errors: Vec<_> =
            sent.try_iter().flatten().map(|m| m["error"]["code"].as_i64()).collect();
        assert_eq!(errors, [None, Some(-32603), None]);
    }

    #[tokio::test]
    async fn a_panic_in_the_background_is_an_error() {
        assert_eq!(in_background(|| panic!("on a worker")).await, Err::<(), _>(panicked()));
    }
}
