//! Each request's way over the wire. What it answers is tested in `pnet-ide`.

use pnet_testing::example;
use pnet_testing::lsp::{apply_edits, position, position_of, range, slice};
use serde_json::{Value, json};

use crate::{URI, file_uri, opened, start};

const TEXT: &str = "/* 😀\r\n*/ for i in 0..2 {\r\nplace  f[i] = 1\r\n}\r\ntransition t: f[0] -> f[1]\r\ntransition u: f[0] -> ()\r\n";

fn file() -> Value {
    json!({ "textDocument": { "uri": URI } })
}

#[test]
fn names_are_found_and_renamed() {
    let (mut client, _) = opened(TEXT);
    let mut ask = |method: &str, more| {
        client.request_at(&format!("textDocument/{method}"), URI, position_of(TEXT, "f[0]"), more)
    };
    assert_eq!(ask("definition", Value::Null)[0]["range"], range((2, 7), (2, 8)));
    assert_eq!(
        ask("references", json!({ "context": { "includeDeclaration": false } }))
            .as_array()
            .unwrap()
            .len(),
        3
    );
    let kinds: Value = ask("documentHighlight", Value::Null)
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["kind"].clone())
        .collect();
    assert_eq!(kinds, json!([1, 2, 3, 2]));
    let renamed = apply_edits(TEXT, &ask("rename", json!({ "newName": "a b" }))["changes"][URI]);
    assert_eq!(renamed, TEXT.replace("f[", "\"a b\"["));

    let clash = json!({ "textDocument": { "uri": URI }, "position": position_of(TEXT, "t:"), "newName": "u" });
    assert_eq!(
        client.call("textDocument/rename", clash)["error"]["message"],
        "`u` is already in use"
    );
}

#[test]
fn snippets_and_nested_symbols_come_only_where_they_are_supported() {
    for supported in [false, true] {
        let mut client = start(json!({ "capabilities": { "textDocument": {
            "completion": { "completionItem": { "snippetSupport": supported } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": supported },
        }}}));
        client.open(URI, TEXT);
        let offered = client.request_at(
            "textDocument/completion",
            URI,
            position_of(TEXT, "f[0]"),
            Value::Null,
        );
        assert_eq!(offered[0]["textEdit"]["newText"], if supported { "f[$1]$0" } else { "f" });
        assert_eq!(
            client.request("textDocument/documentSymbol", file())[0]["children"].is_array(),
            supported
        );
    }
}

#[test]
fn layout_requests() {
    let (mut client, _) = opened(TEXT);
    let edits = client.request("textDocument/formatting", json!({ "textDocument": { "uri": URI }, "options": { "tabSize": 2, "insertSpaces": true } }));
    assert_eq!(
        apply_edits(TEXT, &edits),
        TEXT.replace("*/ for", "*/\r\nfor").replace("place  f", "  place f")
    );
    assert_eq!(
        client.request("textDocument/foldingRange", file())[1],
        json!({ "startLine": 1, "endLine": 2 })
    );
    let selections = client.request(
        "textDocument/selectionRange",
        json!({ "textDocument": { "uri": URI }, "positions": [position(2, 7)] }),
    );
    assert_eq!(slice(TEXT, &selections[0]["parent"]["range"]), "f[i]");
    let tokens = client.request("textDocument/semanticTokens/full", file());
    assert_eq!(
        tokens["data"].as_array().unwrap()[..15],
        [0, 0, 5, 1, 0, 1, 0, 2, 1, 0, 0, 3, 3, 0, 0]
    );
    let hints = client.request(
        "textDocument/inlayHint",
        json!({ "textDocument": { "uri": URI }, "range": range((0, 0), (2, 0)) }),
    );
    assert_eq!((hints.as_array().unwrap().len(), &hints[0]["label"]), (1, &json!("(2 times)")));
}

#[test]
fn a_lens_tells_its_witness_to_a_client_with_no_preview() {
    let (mut client, _) = opened(TEXT);
    let command = client.request("textDocument/codeLens", file())[0]["command"].take();
    client.request("workspace/executeCommand", command);
    let message = client.wait_for(|message| message["method"] == "window/showMessage");
    assert_eq!(
        message["params"]["message"],
        "`t` and `u` need 2 tokens from `f[0]`, which holds 1 in the initial marking"
    );
}

#[test]
fn workspace_symbols_come_from_open_files_and_from_the_disk() {
    let mut client = start(json!({ "rootUri": file_uri(&pnet_testing::root().join("examples")) }));
    client.open(URI, "place my_mutex");
    let found = client.request("workspace/symbol", json!({ "query": "mutex" }));
    let names: Vec<_> =
        found.as_array().unwrap().iter().map(|symbol| symbol["name"].as_str().unwrap()).collect();
    assert!(names[0] == "my_mutex" && names.contains(&"mutex"), "{names:?}");
}

#[test]
fn the_preview_plays_and_outlives_an_error() {
    let text = example("choice");
    let (mut client, _) = opened(&text);
    let game = json!({ "textDocument": { "uri": URI }, "fired": [{ "transition": "t", "times": 1 }, { "transition": "u", "times": 1 }] });
    let picture = client.request("pnet/preview", game.clone());
    assert_eq!((&picture["played"], slice(&text, &picture["nodes"][2]["range"])), (&json!(1), "u"));
    assert_eq!(
        client.request("pnet/process", game).as_str().unwrap().matches("data-node").count(),
        2
    );
    assert!(client.request("pnet/runs", file()).as_str().unwrap().starts_with("2 maximal runs"));

    client.change(URI, 2, Value::Null, "place");
    let stale = client.request("pnet/preview", file());
    assert_eq!(
        json!([stale["stale"], stale["nodes"][1]["enabled"], stale["nodes"][1]["range"]]),
        json!([true, true, null])
    );
}

#[test]
fn a_lens_has_a_plain_title_and_lies_on_one_line() {
    let (mut client, _) = opened(
        "place \"s`\" = 1 transition t: \"s`\" -> () transition u: \"s`\" -> ()\nexpect never\n  \"s`\" == 0",
    );
    let lenses = client.request("textDocument/codeLens", file());
    assert_eq!(lenses[0]["command"]["title"], "Show witness of the conflict at s`");
    assert_eq!(lenses[1]["range"], range((1, 7), (1, 7)));
}

#[test]
fn parameters_are_offsets_only_where_that_is_supported() {
    let text = "module M(const N) {} instance m = M(1)";
    for (supported, label) in [(true, json!([2, 9])), (false, json!("const N"))] {
        let information = json!({ "parameterInformation": { "labelOffsetSupport": supported } });
        let help = json!({ "signatureHelp": { "signatureInformation": information } });
        let mut client = start(json!({ "capabilities": { "textDocument": help } }));
        client.open(URI, text);
        let help = client.request_at(
            "textDocument/signatureHelp",
            URI,
            position_of(text, "1"),
            Value::Null,
        );
        assert_eq!(help["signatures"][0]["parameters"][0]["label"], label);
    }
}
