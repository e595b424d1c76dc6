use pnet_testing::example;
use pnet_testing::lsp::range;
use serde_json::{Value, json};

use crate::{ENDLESS, URI, codes, opened, start};

#[test]
fn two_hundred_edits_at_once_end_in_the_right_diagnostics() {
    let mut client = start(Value::Null);
    client.open(URI, "");
    let text =
        format!("{:200}", "place s = 2  transition t: s -> ()  transition u: s -> ()  place idle");
    for (at, letter) in text.char_indices() {
        client.change(URI, at as i64 + 2, range((0, at), (0, at)), &letter.to_string());
    }
    let diagnostics = client.diagnostics(URI, 201);
    assert_eq!(
        codes(&diagnostics),
        ["structural-conflict-violation", "semantic-conflict", "unused-place"]
    );
}

#[test]
fn ranges_are_right_in_both_encodings() {
    let text = "place a\r\n/* 😀字\u{2028} */ place b\rplace c";
    for (encoding, column) in [("utf-16", 17), ("utf-8", 23)] {
        let mut client =
            start(json!({ "capabilities": { "general": { "positionEncodings": [encoding] } } }));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open(URI, text);
        client.change(URI, 2, range((1, column), (1, column + 1)), "bee");
        let diagnostics = client.diagnostics(URI, 2);
        assert_eq!(diagnostics[1]["message"], "`bee` has no arcs");
        assert_eq!(diagnostics[1]["range"], range((1, column), (1, column + 3)));
        assert_eq!(diagnostics[2]["range"], range((2, 6), (2, 7)));
    }
}

#[test]
fn uris_come_back_as_they_were_sent() {
    let mut client = start(Value::Null);
    for uri in [
        "file:///c%3A/My%20Nets/a.pnet",
        "file:///C:/é t/../b.pnet",
        "untitled:Untitled-1",
        "FILE://localhost/x",
    ] {
        client.open(uri, &example("choice"));
        assert_eq!(client.diagnostics(uri, 1)[0]["relatedInformation"][0]["location"]["uri"], uri);
    }
}

#[test]
fn unchanged_diagnostics_are_published_for_the_new_version() {
    let (mut client, before) = opened("place p");
    client.change(URI, 2, range((0, 7), (0, 7)), " ");
    assert_eq!(client.diagnostics(URI, 2), before);
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let (mut client, _) = opened("place p");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    let cleared = client.wait_for(|message| message["method"] == "textDocument/publishDiagnostics");
    assert_eq!(cleared["params"]["diagnostics"], json!([]));
}

#[test]
fn each_code_links_to_its_page() {
    let (_client, diagnostics) = opened("place p");
    let link = diagnostics[0]["codeDescription"]["href"].as_str().unwrap();
    let path = percent_encoding::percent_decode_str(link.strip_prefix("file://").unwrap())
        .decode_utf8()
        .unwrap();
    let path = if cfg!(windows) { &path[1..] } else { &path };
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .starts_with("unused-place\n============\n\nNo transition")
    );
}

#[test]
fn findings_and_progress_stream_in_until_an_edit_cancels_the_work() {
    let mut client = start(json!({
        "capabilities": { "window": { "workDoneProgress": true } },
        "initializationOptions": { "analysis": { "budget": "1h" } },
    }));
    client.open(URI, ENDLESS);
    client.wait_for(|message| {
        message["params"]["diagnostics"][0]["code"] == "structural-conflict-violation"
    });
    client.wait_for(|message| message["params"]["value"]["kind"] == "report");
    client.change(URI, 2, Value::Null, "place");
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["syntax-error"]);
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
}

#[test]
fn the_budget_is_a_setting() {
    let mut client = start(json!({ "initializationOptions": { "analysis": { "budget": "1h" } } }));
    client.open(URI, ENDLESS);
    let set = |budget| json!({ "settings": { "pnet": { "analysis": { "budget": budget } } } });
    client.notify("workspace/didChangeConfiguration", set("50ms"));
    assert!(codes(&client.diagnostics(URI, 1)).contains(&"analysis-incomplete"));
    client.notify("workspace/didChangeConfiguration", set("soon"));
    let warning = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(warning["params"]["message"].as_str().unwrap().contains("pnet.analysis.budget"));
}

#[test]
fn the_status_has_the_verdicts_and_what_they_say_about_runs() {
    let mut client = start(Value::Null);
    client.open(URI, &example("choice"));
    let status = client.wait_for(|message| message["params"]["state"] == "done")["params"].take();
    assert_eq!([&status["structuralConflictNet"], &status["conflictFree"]], ["yes", "no"]);
    assert!(status["runs"].as_str().unwrap().starts_with("several maximal runs, because"));
}
