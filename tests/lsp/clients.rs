//! What real clients send and expect, beyond the usual.

use std::path::Path;
use std::process::{Command, Stdio};

use pnet_testing::example;
use pnet_testing::lsp::{Client, position_of};
use serde_json::{Value, json};

use crate::{ENDLESS, URI, codes, file_uri, start};

const PROGRAM: &str = env!("CARGO_BIN_EXE_pnet");

fn configure(client: &mut Client, analysis: Value) {
    let params = json!({ "settings": { "pnet": { "analysis": analysis } } });
    client.notify("workspace/didChangeConfiguration", params);
}

#[test]
fn odd_shapes_in_initialize_cost_only_themselves() {
    for odd in [
        json!({ "capabilities": { "workspace": [] } }),
        json!({ "capabilities": { "workspace": null, "window": { "workDoneProgress": null } } }),
        json!({ "capabilities": { "textDocument": { "hover": true, "completion": [] } } }),
        json!({ "trace": "compact", "clientInfo": {}, "processId": -1, "rootUri": "" }),
        json!({ "workspaceFolders": [{ "uri": "file:///nets" }], "initializationOptions": [] }),
    ] {
        let mut client = start(odd.clone());
        client.open(URI, &example("choice"));
        assert!(client.diagnostics(URI, 1)[0]["relatedInformation"].is_array(), "{odd}");
    }
}

#[test]
fn shutdown_may_have_empty_parameters() {
    for params in [json!({}), json!([])] {
        let mut client = start(Value::Null);
        client.request("shutdown", params.clone());
        client.notify("exit", params);
        assert_eq!(client.exit_code(), Some(0));
    }
}

#[test]
fn an_unknown_dollar_request_is_refused_and_such_a_notification_ignored() {
    let mut client = start(Value::Null);
    client.notify("$/unknown", json!({}));
    client.send_body(r#"{"jsonrpc":"2.0","id":"x","method":"$/unknown"}"#);
    let answer = client.wait_for(|message| message["error"].is_object());
    assert_eq!(json!([answer["id"], answer["error"]["code"]]), json!(["x", -32601]));
}

#[test]
fn the_server_ends_with_its_clients_process() {
    for by_flag in [false, true] {
        let mut editor = Command::new(PROGRAM).arg("lsp").stdin(Stdio::piped()).spawn().unwrap();
        let flag = format!("--clientProcessId={}", editor.id());
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let mut client = match by_flag {
            true => Client::start_with_flags(PROGRAM, &[&flag], cache, Value::Null),
            false => start(json!({ "processId": editor.id() })),
        };
        // Long enough for the server to have looked.
        std::thread::sleep(std::time::Duration::from_millis(1200));
        client.request("workspace/symbol", json!({ "query": "" }));
        editor.kill().unwrap();
        editor.wait().unwrap();
        assert_eq!(client.exit_code(), Some(1));
    }
}

#[test]
fn folders_come_and_go() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner");
    std::fs::create_dir(&inner).unwrap();
    std::fs::write(inner.join("a.pnet"), "place needle").unwrap();
    let both =
        json!([folder.path(), &inner].map(|path| json!({ "uri": file_uri(path), "name": "" })));
    let mut client = start(Value::Null);
    assert_eq!(client.capabilities["workspace"]["workspaceFolders"]["changeNotifications"], true);
    for (event, found) in
        [(json!({ "added": both, "removed": [] }), 1), (json!({ "added": [], "removed": both }), 0)]
    {
        client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
        let symbols = client.request("workspace/symbol", json!({ "query": "needle" }));
        assert_eq!(symbols.as_array().unwrap().len(), found);
    }
}

#[test]
fn a_version_from_git_is_only_highlighted() {
    let (mut client, text) = (start(Value::Null), example("choice"));
    let old = "git:/nets/a.pnet?{\"ref\": \"HEAD\"}";
    client.open(old, &text);
    let file = json!({ "textDocument": { "uri": old } });
    let tokens = client.request("textDocument/semanticTokens/full", file.clone());
    assert!(!tokens["data"].as_array().unwrap().is_empty());
    assert_eq!(client.request("textDocument/codeLens", file), json!([]));
    let rename = json!({ "newName": "v" });
    let edit = client.request_at("textDocument/rename", old, position_of(&text, "t: s"), rename);
    assert_eq!(edit, Value::Null);
    assert_eq!(client.request("workspace/symbol", json!({ "query": "" })), json!([]));

    client.open(URI, &text);
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["semantic-conflict"]);
    assert_eq!(client.take_sent("textDocument/publishDiagnostics"), [Value::Null; 0]);
}

#[test]
fn a_configuration_without_a_budget_leaves_that_of_the_options() {
    let mut client =
        start(json!({ "initializationOptions": { "analysis": { "budget": "50ms" } } }));
    client.open(URI, ENDLESS);
    client.diagnostics(URI, 1);
    configure(&mut client, json!({}));
    // Other settings would have the file checked again.
    client.open("untitled:other", "");
    client.diagnostics("untitled:other", 1);
    client.request("textDocument/codeLens", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(client.take_sent("pnet/status"), [Value::Null; 0]);
}

#[test]
fn each_bad_value_gets_one_warning() {
    let mut client =
        start(json!({ "initializationOptions": { "analysis": { "budget": "soon" } } }));
    for (analysis, warnings) in [
        (json!({ "budget": "soon" }), 1),
        (json!({ "budget": "soon", "memoryMiB": 5 }), 0),
        (json!({ "budget": "later", "memoryMiB": 0 }), 2),
        (json!({ "budget": "soon", "memoryMiB": 0 }), 0),
    ] {
        configure(&mut client, analysis);
        assert_eq!(client.take_sent("window/showMessage").len(), warnings);
    }
}

#[test]
fn another_tools_file_gets_one_error_that_names_it() {
    for (text, code, named) in [
        ("version https://git-lfs.github.com/spec/v1\nsize 9\n", "invalid-net", "Git LFS pointer"),
        ("petri net \"a\" {\n  places { p q }\n}\n", "unsupported-feature", "Petrinizer"),
    ] {
        let (mut client, diagnostics) = crate::opened(text);
        assert_eq!(codes(&diagnostics), [code]);
        assert!(diagnostics[0]["message"].as_str().unwrap().contains(named));
        let at = json!({ "line": 1, "character": 3 });
        assert_eq!(
            client.request_at("textDocument/hover", URI, at.clone(), json!({})),
            Value::Null
        );
        client.request_at("textDocument/completion", URI, at, json!({}));
    }
}

#[test]
fn a_request_without_parameters_has_no_params() {
    let refreshes = json!({ "refreshSupport": true });
    let workspace = json!({ "inlayHint": refreshes, "codeLens": refreshes });
    let mut client = start(json!({ "capabilities": { "workspace": workspace } }));
    client.open(URI, "place p");
    configure(&mut client, json!({ "budget": "5s" }));
    for method in ["workspace/inlayHint/refresh", "workspace/codeLens/refresh"] {
        assert_eq!(client.wait_for(|message| message["method"] == method).get("params"), None);
    }
}

#[test]
fn a_kind_of_symbol_past_18_goes_only_to_a_client_that_lists_kinds() {
    let lists = json!({ "symbolKind": { "valueSet": Vec::from_iter(1..=26) } });
    for (capabilities, kinds) in [
        (json!({}), [13, 13]),
        (json!({ "textDocument": { "documentSymbol": lists } }), [19, 13]),
        (json!({ "workspace": { "symbol": lists } }), [13, 19]),
    ] {
        let mut client = start(json!({ "capabilities": capabilities }));
        client.open(URI, "instance m = M()  module M() {}");
        let params = json!({ "textDocument": { "uri": URI }, "query": "" });
        let kind = |method| client.request(method, params.clone())[0]["kind"].take();
        assert_eq!(["textDocument/documentSymbol", "workspace/symbol"].map(kind), kinds);
    }
}

#[test]
fn each_position_gets_a_selection_range() {
    for text in ["", "place p\n\n\nplace q", "<pnml/>"] {
        let (mut client, at) = (crate::opened(text).0, json!({ "line": 1, "character": 0 }));
        let params = json!({ "textDocument": { "uri": URI }, "positions": [at, at] });
        let ranges = client.request("textDocument/selectionRange", params);
        assert_eq!(ranges.as_array().unwrap().len(), 2, "{text}");
    }
}
