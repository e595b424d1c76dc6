//! An edit is always computed from the text that the client has.

use pnet_testing::lsp::{Client, apply_edits, position, range};
use serde_json::{Value, json};

use crate::{ENDLESS, URI, actions, codes, file_uri, opened, start};

fn format(client: &mut Client) -> Value {
    let options = json!({ "tabSize": 2, "insertSpaces": true });
    let params = json!({ "textDocument": { "uri": URI }, "options": options });
    client.request("textDocument/formatting", params)
}

fn change_message(version: i64, change: Value) -> String {
    let params =
        json!({ "textDocument": { "uri": URI, "version": version }, "contentChanges": [change] });
    json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }).to_string()
}

/// Replaces columns of the first line with a text that is given as it stands in JSON.
fn type_in(client: &mut Client, version: i64, columns: (usize, usize), escaped: &str) {
    let change = json!({ "range": range((0, columns.0), (0, columns.1)), "text": "TEXT" });
    client.send_body(&change_message(version, change).replace("TEXT", escaped));
}

#[test]
fn half_a_surrogate_pair_is_one_unit_and_formatting_leaves_it_alone() {
    let (mut client, _) = opened("place  p,   q");
    type_in(&mut client, 2, (7, 7), r"/* \ud83d work */ ");
    assert_eq!(client.diagnostics(URI, 2)[0]["range"], range((0, 20), (0, 21)));
    // `#` stands for the half, which no edit may write or replace.
    let formatted = apply_edits("place  /* # work */ p,   q", &format(&mut client));
    assert_eq!(formatted, "place /* # work */ p, q\n");
}

#[test]
fn halves_join_and_part_as_they_do_in_the_client() {
    let (mut client, _) = opened("place \"\"");
    type_in(&mut client, 2, (7, 7), r"\ud83d");
    let name = client.diagnostics(URI, 2)[0]["range"].clone();
    assert_eq!(name, range((0, 6), (0, 9)));
    for (version, columns, typed, message) in [
        (3, (8, 8), r"\ude00", "`😀` has no arcs"),
        (4, (8, 9), r"\ude01", "`😁` has no arcs"),
        (5, (7, 8), "a", "`a\u{fffd}` has no arcs"),
    ] {
        type_in(&mut client, version, columns, typed);
        assert_eq!(client.diagnostics(URI, version)[0]["message"], message);
    }
}

#[test]
fn no_fix_copies_half_a_pair() {
    let (mut client, _) = opened("");
    for (version, name, is_offered) in [(2, "x", true), (3, r"\ud83d", false)] {
        let text = format!(r#"place \"ready{name}\" transition t: ready -> ()"#);
        type_in(&mut client, version, (0, 99), &text);
        let typo = client.diagnostics(URI, version)[0]["range"].take();
        let offered = actions(&mut client, &typo, json!({ "diagnostics": [] }));
        let copies =
            |action: &Value| action["edit"].to_string().replace('\u{fffd}', "x").contains("readyx");
        assert_eq!(offered.iter().any(copies), is_offered, "{offered:?}");
    }
}

#[test]
fn after_a_lost_change_there_are_no_edits_until_the_text_comes_again() {
    let insertion = |at| json!({ "range": range((0, at), (0, at)), "text": "TEXT" });
    let good = change_message(2, insertion(0));
    let frame =
        |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    let latin_1: Vec<_> = good.bytes().map(|byte| if byte == b'X' { 0xE9 } else { byte }).collect();
    for lost in [
        frame(change_message(2, json!({ "range": { "start": -1 }, "text": "x" })).as_bytes()),
        frame(change_message(2, insertion(8)).as_bytes()),
        frame(good.replace("\"2.0\"", "2").as_bytes()),
        frame(&good.as_bytes()[..good.len() - 1]),
        frame(&latin_1),
        format!("Content-Length: many\r\n\r\n{good}").into_bytes(),
    ] {
        let mut client =
            start(json!({ "capabilities": { "general": { "positionEncodings": ["utf-8"] } } }));
        client.open(URI, "place  é");
        let name = client.diagnostics(URI, 1)[0]["range"].take();
        client.send_bytes(&lost);
        client.change(URI, 3, range((0, 0), (0, 0)), " ");
        assert_eq!(codes(&client.diagnostics(URI, 3)), [""; 0]);

        assert_eq!(format(&mut client), Value::Null);
        assert_eq!(actions(&mut client, &name, json!({ "diagnostics": [] })), [Value::Null; 0]);
        assert_eq!(
            client.request_at("textDocument/completion", URI, position(0, 0), Value::Null),
            Value::Null
        );
        let rename =
            json!({ "textDocument": { "uri": URI }, "position": position(0, 7), "newName": "q" });
        let refusal = client.call("textDocument/rename", rename)["error"]["message"].take();
        assert!(refusal.as_str().unwrap().contains("could not follow a change to a.pnet"));
        assert_eq!(
            client.take_sent("window/showMessage"),
            [json!({ "type": 2, "message": refusal })]
        );

        client.change(URI, 4, Value::Null, "place  mine");
        assert_eq!(apply_edits("place  mine", &format(&mut client)), "place mine\n");
    }
}

#[test]
fn edits_for_a_text_that_has_changed_meanwhile_are_withheld() {
    let mut client = start(json!({ "initializationOptions": { "analysis": { "budget": "1h" } } }));
    client.open(URI, ENDLESS);
    let params = json!({
        "textDocument": { "uri": URI }, "range": range((0, 25), (0, 26)), "context": { "diagnostics": [] },
    });
    let request = json!({ "jsonrpc": "2.0", "id": "late", "method": "textDocument/codeAction", "params": params });
    client.send_body(&request.to_string());
    client.change(URI, 2, range((0, 0), (0, 0)), "\n");
    assert_eq!(client.wait_for(|message| message["id"] == "late")["error"]["code"], -32801);
}

#[test]
fn an_extraction_edits_the_importers_or_is_disabled_with_the_reason() {
    let library = "module Oven() {\n  place hot = 1\n  expect always hot <= 1\n}\n";
    let top = "import Kitchen from \"kitchen.pnet\"\ninstance k = Kitchen()\nfinal k.o.hot == 1\n";
    let kitchen = "import Oven from \"oven.pnet\"\nmodule Kitchen() { instance o = Oven() }\n";
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    for (name, text) in [("oven.pnet", library), ("kitchen.pnet", kitchen), ("top.pnet", top)] {
        std::fs::write(root.join(name), text).unwrap();
    }
    for shows_disabled in [true, false] {
        let capabilities =
            json!({ "textDocument": { "codeAction": { "disabledSupport": shows_disabled } } });
        let mut client = start(json!({ "rootUri": file_uri(&root), "capabilities": capabilities }));
        let uri = file_uri(&root.join("oven.pnet"));
        client.open(&uri, library);
        let mut extraction = |line| {
            let (at, context) = (
                range((line, 0), (line + 1, 0)),
                json!({ "diagnostics": [], "only": ["refactor"] }),
            );
            let params = json!({ "textDocument": { "uri": uri }, "range": at, "context": context });
            client.request("textDocument/codeAction", params)[0].clone()
        };
        let edits = &extraction(1)["edit"]["changes"][file_uri(&root.join("top.pnet"))];
        assert_eq!(apply_edits(top, edits), top.replace("o.hot", "o.part.hot"));
        let (refused, reason) = (
            extraction(2),
            "Cannot extract a module: the selection declares no place, transition or instance",
        );
        assert_eq!(refused.is_null(), !shows_disabled);
        assert_eq!(refused["disabled"]["reason"], json!(shows_disabled.then_some(reason)));
    }
}

#[test]
fn the_path_of_an_import_is_mended_with_or_without_a_workspace() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    std::fs::create_dir(root.join("lib")).unwrap();
    std::fs::write(root.join("lib/lock.pnet"), "module Lock() {}").unwrap();
    for (path, workspace) in [("lock.pnet", json!(file_uri(&root))), ("Lib/lokc.pnet", Value::Null)]
    {
        let (mut client, uri) =
            (start(json!({ "rootUri": workspace })), file_uri(&root.join("main.pnet")));
        let text = format!("import Lock from \"{path}\"");
        client.open(&uri, &text);
        let at = client.diagnostics(&uri, 1)[0]["range"].take();
        let params = json!({ "textDocument": { "uri": uri }, "range": at, "context": { "diagnostics": [] } });
        let edits = &client.request("textDocument/codeAction", params)[0]["edit"]["changes"][&uri];
        assert_eq!(apply_edits(&text, edits), "import Lock from \"lib/lock.pnet\"");
    }
}
