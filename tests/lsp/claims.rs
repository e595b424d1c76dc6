use pnet_testing::example;
use pnet_testing::lsp::{Client, position_of, range, slice};
use serde_json::{Value, json};

use crate::{URI, start};

/// The status once a version has been judged, or found to have errors.
fn status(client: &mut Client, version: i64) -> Value {
    let is_last = |message: &Value| {
        let status = &message["params"];
        message["method"] == "pnet/status"
            && status["version"] == version
            && status["state"] != "analysing"
    };
    client.wait_for(is_last)["params"].take()
}

fn verdicts(status: &Value) -> Vec<(&str, bool)> {
    let claims = status["claims"].as_array().unwrap().iter();
    claims.map(|claim| (claim["verdict"].as_str().unwrap(), claim["stale"] == true)).collect()
}

#[test]
fn verdicts_follow_the_text_and_fade_while_it_has_errors() {
    let mut client = start(Value::Null);
    let text = example("deadlock");
    client.open(URI, &text);
    let first = status(&mut client, 1);
    assert_eq!(
        (&first["deadlockFree"], verdicts(&first)),
        (&json!("no"), vec![("yes", false), ("no", false)])
    );
    assert_eq!(slice(&text, &first["claims"][1]["range"]), "deadlock-free");

    client.change(URI, 2, Value::Null, &format!("{text}place"));
    assert_eq!(verdicts(&status(&mut client, 2)), [("yes", true), ("no", true)]);

    // The net stays the same, so only the question is new.
    client.change(URI, 3, Value::Null, &format!("{text}final dead()"));
    assert_eq!(verdicts(&status(&mut client, 3)), [("yes", false); 2]);
    let whole = json!({ "textDocument": { "uri": URI }, "range": range((0, 0), (99, 0)) });
    let hints = client.request("textDocument/inlayHint", whole);
    assert_eq!(hints.as_array().unwrap().iter().filter(|hint| hint["label"] == "✓").count(), 2);
    let hover = client.request_at(
        "textDocument/hover",
        URI,
        position_of(&text, "deadlock-free"),
        Value::Null,
    );
    let said = hover["contents"]["value"].as_str().unwrap();
    assert!(said.contains("Holds: no reachable marking is a deadlock, because"), "{said}");
}

#[test]
fn a_lens_leads_to_a_deadlock_that_plays() {
    let mut client = start(json!({ "capabilities": { "experimental": { "preview": true } } }));
    client.open(URI, &example("deadlock"));
    client.diagnostics(URI, 1);
    let file = json!({ "uri": URI });
    let lenses = client.request("textDocument/codeLens", json!({ "textDocument": file }));
    let findings: Vec<_> = lenses
        .as_array()
        .unwrap()
        .iter()
        .map(|lens| &lens["command"]["arguments"][0]["finding"])
        .collect();
    assert_eq!(
        findings,
        [&json!({ "code": "deadlock" }), &json!({ "code": "claim", "claim": "deadlock-free" })]
    );
    for finding in findings {
        let mut params = json!({ "textDocument": file, "finding": finding });
        params["fired"] = client.request("pnet/preview", params.clone())["witness"]["trace"].take();
        let picture = client.request("pnet/preview", params);
        let changes = "fork[2] 1 → 0, thinking[2] 1 → 0, waiting[2] 0 → 1";
        let last = json!({ "number": "3", "firing": "left[2]", "changes": changes });
        assert_eq!(picture["witness"]["steps"][2], last);
        assert_eq!(picture["svg"].as_str().unwrap().matches(">waits<").count(), 3);
        assert!(picture["outcome"].as_str().unwrap().starts_with("Nothing can fire."));
    }
}

#[test]
fn a_file_that_holds_only_modules_gets_no_verdicts() {
    let (mut client, library) =
        (start(Value::Null), "module M() { place p transition t: p -> () }");
    client.open(URI, library);
    let alone = status(&mut client, 1);
    let told = ["hasNet", "structuralConflictNet", "conflictFree", "deadlockFree", "runs"];
    assert_eq!(
        json!(told.map(|field| &alone[field])),
        json!([false, "unknown", "unknown", "unknown", null])
    );
    let published = client.take_sent("textDocument/publishDiagnostics");
    assert_eq!(published.last().unwrap()["diagnostics"], json!([]));
    let lenses = client.request("textDocument/codeLens", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(lenses, json!([]));

    client.change(URI, 2, Value::Null, &format!("{library} instance m = M()"));
    let used = status(&mut client, 2);
    assert_eq!(json!([used["hasNet"], used["deadlockFree"]]), json!([true, "no"]));
}
