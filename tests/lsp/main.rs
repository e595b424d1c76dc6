//! The language server, over pipes.

mod claims;
mod clients;
mod documents;
mod edits;
mod features;
mod imports;
mod lifecycle;
mod links;
mod load;
mod pictures;
mod requests;
mod typing;

use std::path::Path;

use pnet_testing::lsp::Client;
use serde_json::{Value, json};

const URI: &str = "file:///nets/a.pnet";

/// No budget decides the conflict at `s`, because it comes only after a count to 2^250.
const ENDLESS: &str = "place turn[0] = 1, s = 1, twice = 2
for i in 0..250 { place low[i] = 1, high[i], turn[i + 1]
    transition set[i]: turn[i] + low[i] -> turn[0] + high[i]
    transition carry[i]: turn[i] + high[i] -> turn[i + 1] + low[i] }
transition t: s + turn[250] -> ()
transition u: s -> ()
transition v: twice -> ()\n";

fn start(overrides: Value) -> Client {
    Client::start(env!("CARGO_BIN_EXE_pnet"), Path::new(env!("CARGO_TARGET_TMPDIR")), overrides)
}

/// A server with one open file, and that file's diagnostics.
fn opened(text: &str) -> (Client, Vec<Value>) {
    let mut client = start(Value::Null);
    client.open(URI, text);
    let diagnostics = client.diagnostics(URI, 1);
    (client, diagnostics)
}

fn file_uri(path: &Path) -> String {
    format!("file:///{}", path.to_str().unwrap().replace('\\', "/").trim_start_matches('/'))
}

fn actions(client: &mut Client, range: &Value, context: Value) -> Vec<Value> {
    let params = json!({ "textDocument": { "uri": URI }, "range": range, "context": context });
    client.request("textDocument/codeAction", params).as_array().cloned().unwrap_or_default()
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}
