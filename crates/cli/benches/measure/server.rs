//! The server's threads and memory, with many files and after long use. It reads Linux's `/proc`.

use std::path::Path;
use std::time::Instant;

use pnet_testing::example;
use pnet_testing::lsp::{Client, position_of, range};
use serde_json::{Value, json};

use crate::{PNET, millis};

const URI: &str = "file:///benchmark.pnet";

fn start_server() -> Client {
    Client::start(PNET, Path::new(env!("CARGO_TARGET_TMPDIR")), Value::Null)
}

pub(crate) fn run() {
    if start_server().threads().is_none() {
        return println!("the server's threads and memory are measured on Linux only");
    }
    for files in [20, 200, 2000] {
        open_at_once(files);
    }
    edits_with_runs();
    mixed_requests();
}

fn open_at_once(files: usize) {
    let (mut client, text, start) = (start_server(), example("philosophers"), Instant::now());
    let (uri, mut most) = (|number| format!("file:///{number}.pnet"), None);
    for number in 0..files {
        client.open(&uri(number), &text);
        most = most.max(client.threads());
    }
    for number in 0..files {
        client.diagnostics(&uri(number), 1);
        most = most.max(client.threads());
    }
    let (most, time) = (most.unwrap(), millis(start.elapsed()));
    println!("{files} files opened at once: at most {most} threads, {time:.0} ms");
}

/// Each version has another number of philosophers.
fn edit(client: &mut Client, version: i64) -> String {
    let text = example("philosophers").replace("N = 5", &format!("N = {}", 5 + version % 4));
    client.change(URI, version, Value::Null, &text);
    client.diagnostics(URI, version);
    text
}

fn list_runs(client: &mut Client) {
    let list = client.request("pnet/runList", json!({ "textDocument": { "uri": URI } }));
    assert!(!list["runs"].as_array().unwrap().is_empty());
}

fn report_memory(name: &str, client: &Client) {
    let [now, peak] =
        ["VmRSS", "VmHWM"].map(|field| client.status(field).unwrap() * 1024 / 1_000_000);
    println!("{name}: {now} MB at the end, {peak} MB at the peak");
}

fn edits_with_runs() {
    let mut client = start_server();
    client.open(URI, "");
    for version in 2..62 {
        edit(&mut client, version);
        list_runs(&mut client);
    }
    report_memory("60 edits, each followed by pnet/runList", &client);
}

/// After each edit come 99 requests of 11 kinds, and the list of runs.
fn mixed_requests() {
    const METHODS: [&str; 11] = [
        "textDocument/hover",
        "textDocument/completion",
        "textDocument/definition",
        "textDocument/references",
        "textDocument/documentSymbol",
        "textDocument/semanticTokens/full",
        "textDocument/codeLens",
        "textDocument/inlayHint",
        "textDocument/codeAction",
        "pnet/preview",
        "pnet/graph",
    ];
    let mut client = start_server();
    client.open(URI, "");
    for version in 2..122 {
        let text = edit(&mut client, version);
        let params = json!({
            "textDocument": { "uri": URI },
            "position": position_of(&text, "take[i]"),
            "range": range((0, 0), (text.lines().count(), 0)),
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
        });
        for method in METHODS.iter().cycle().take(99) {
            assert!(!client.request(method, params.clone()).is_null(), "{method}");
        }
        list_runs(&mut client);
    }
    report_memory("12,000 mixed requests, 120 of them pnet/runList", &client);
}
