//! The language server for `.pnet` files.
//!
//! This crate knows documents, positions and scheduling; what to say comes from `pnet-ide`.
//! One thread handles messages in order, and everything slow runs beside it on a snapshot.
//!
//! ```no_run
//! fn main() -> std::io::Result<std::process::ExitCode> {
//!     pnet_lsp::serve_stdio()
//! }
//! ```

mod buffers;
mod capabilities;
mod checker;
mod code_pages;
mod diagnostics;
mod dispatch;
mod features;
mod imports;
mod incoming;
mod links;
mod lock;
mod memory;
mod pool;
mod progress;
mod revision;
mod server;
mod session;
mod settings;
mod spelling;
mod status;
mod supports;
mod surrogates;
mod symbol_kinds;
mod sync;
mod text;
mod transport;
mod uri;
mod watchdog;
mod workspace;

use std::process::ExitCode;
use std::{io, thread};

use tokio::sync::mpsc;
use tower_lsp::LspService;

use crate::server::Server;
use crate::transport::Outbox;
use crate::watchdog::Watchdog;

/// Room for the most deeply nested text that the parser accepts.
const WORKER_STACK: usize = 16 << 20;
/// How many messages may be read ahead of the one being handled.
const READ_AHEAD: usize = 64;

/// Speaks LSP on standard input and output, until `exit`, the end of the input, or the end of the
/// process that `initialize` names.
///
/// The status is a failure unless the client sent `shutdown` first. The process should end
/// afterwards, because a thread may still be waiting for input.
///
/// # Errors
/// When the server's threads cannot be started.
pub fn serve_stdio() -> io::Result<ExitCode> {
    serve_stdio_for(None)
}

/// Like [`serve_stdio`], and also ends when the process with this id has ended.
///
/// # Errors
/// When the server's threads cannot be started.
pub fn serve_stdio_for(client_process: Option<u32>) -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(WORKER_STACK)
        .max_blocking_threads(pool::threads())
        .build()?;
    runtime.spawn(memory::give_back_in_pauses());

    let (sender, frames) = mpsc::channel(READ_AHEAD);
    thread::Builder::new().spawn(move || {
        let skipped = |line| drop(sender.blocking_send(line));
        while let Ok(Some(frame)) = transport::read_frame(&mut io::stdin().lock(), skipped)
            && sender.blocking_send(frame).is_ok()
        {}
    })?;
    let (outbox, queued) = Outbox::new();
    let writer = thread::Builder::new()
        .spawn(move || transport::write_frames(&queued, &mut io::stdout()))?;

    let watchdog = Watchdog::default();
    watchdog.watch(client_process);
    let server = |client| Server::new(client, outbox.clone(), watchdog.clone());
    let (service, socket) = LspService::build(server)
        .custom_method("pnet/preview", Server::preview)
        .custom_method("pnet/process", Server::process)
        .custom_method("pnet/graph", Server::graph)
        .custom_method("pnet/figure", Server::figure)
        .custom_method("pnet/runs", Server::runs)
        .custom_method("pnet/runList", Server::run_list)
        .custom_method("pnet/move", Server::move_node)
        .custom_method("pnet/clearPositions", Server::clear_positions)
        .custom_method("pnet/isNet", Server::is_net)
        .finish();
    let status = runtime.block_on(async {
        tokio::select! {
            status = dispatch::serve(service, socket, frames, &outbox, Server::lose_text) => Some(status),
            () = watchdog.client_ended() => None,
        }
    });
    runtime.shutdown_background();
    // With the client gone, the writer could wait for ever.
    let Some(status) = status else { return Ok(ExitCode::FAILURE) };
    outbox.close();
    // A client that no longer reads has nobody to hear of a failed write.
    let _ = writer.join();
    Ok(status)
}
