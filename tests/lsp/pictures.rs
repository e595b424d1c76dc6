//! The requests behind the picture.

use pnet_testing::lsp::{apply_edits, range};
use serde_json::{Value, json};

use crate::{URI, codes, opened, start};

const CHOICE: &str = "place s = 1, a\ntransition t: s -> a\ntransition u: s -> ()\n";

fn about(uri: &str, mut more: Value) -> Value {
    more["textDocument"] = json!({ "uri": uri });
    more
}

#[test]
fn another_tools_file_is_checked_and_played_but_never_edited() {
    let (mut client, uri) = (start(Value::Null), "file:///nets/a.net");
    client.open(uri, "pl s (1)\ntr t s ->\ntr u s -> lonely\npl idle\n");
    assert!(codes(&client.diagnostics(uri, 1)).contains(&"semantic-conflict"));
    let fired = json!({ "fired": [{ "transition": "t", "times": 1 }] });
    assert_eq!(client.request("pnet/preview", about(uri, fired))["played"], 1);

    let refusal = client.call("pnet/move", about(uri, json!({ "node": "s", "by": [1, 1] })));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("import this one first"));
    let everywhere = json!({ "range": range((0, 0), (4, 0)), "context": { "diagnostics": [], "triggerKind": 1 } });
    let actions = client.request("textDocument/codeAction", about(uri, everywhere));
    assert!(actions.as_array().unwrap().iter().all(|action| action["edit"].is_null()), "{actions}");
    for (text, is_net) in [("tr t p -> q", true), ("* a circuit\nR1 in out 10k", false)] {
        assert_eq!(client.request("pnet/isNet", json!({ "name": "a.net", "text": text })), is_net);
    }
}

#[test]
fn a_move_is_an_edit_of_one_version_and_can_be_cleared() {
    let (mut client, _) = opened(CHOICE);
    let change = client.request("pnet/move", about(URI, json!({ "node": "t", "by": [0, 90.5] })));
    let moved = apply_edits(CHOICE, &change["edits"]);
    assert!(change["version"] == 1 && moved.contains(")\ntransition t"), "{moved}");
    client.change(URI, 2, Value::Null, &moved);
    let change = client.request("pnet/clearPositions", about(URI, json!({})));
    assert_eq!(apply_edits(&moved, &change["edits"]), CHOICE);
}

#[test]
fn the_graph_and_the_runs_say_what_to_fire() {
    let (mut client, _) = opened(CHOICE);
    let [t, u] = ["t", "u"].map(|name| json!([{ "transition": name, "times": 1 }]));
    let graph = client.request("pnet/graph", about(URI, json!({})));
    assert_eq!(
        graph["markings"],
        json!([{ "label": "s", "fired": [] }, { "label": "a", "fired": t }, { "label": "()", "fired": u }])
    );
    let list = client.request("pnet/runList", about(URI, json!({})));
    assert_eq!((&list["above"][0], &list["runs"][1]["fired"]), (&json!("2 maximal runs"), &u));
    let figure = client
        .request("pnet/figure", about(URI, json!({ "view": "net", "format": "tikz", "fired": t })));
    assert!(figure.as_str().unwrap().contains("tokens=1] (n1)"));
}

#[test]
fn the_last_sketch_outlives_a_broken_text() {
    let (mut client, _) = opened("transition t: a -> b");
    let sketch = client.request("pnet/preview", about(URI, json!({})));
    assert_eq!(
        (sketch["svg"].as_str().unwrap().matches("undeclared").count(), &sketch["stale"]),
        (2, &json!(false))
    );
    client.change(URI, 2, Value::Null, "transition t: a -> b +");
    let stale = client.request("pnet/preview", about(URI, json!({})));
    assert_eq!((&stale["svg"], &stale["stale"]), (&sketch["svg"], &json!(true)));
}

#[test]
fn after_drags_the_command_line_draws_what_the_editor_shows() {
    let shapes = |svg: &str| -> Vec<String> {
        let shape = |part: &str| {
            part[part.find(" stroke-width").unwrap()..].split("/>").next().unwrap().to_owned()
        };
        // Only the editor colours conflicts, with a thicker line.
        svg.split("class=\"shape\"").skip(1).map(|part| shape(part).replace("2.6", "1.4")).collect()
    };
    let mut text = pnet_testing::example("deadlock");
    let (mut client, _) = opened(&text);
    let before = client.request("pnet/preview", about(URI, json!({})));
    for (version, node) in (2..).zip(["fork[0]", "put[1]", "fork[0]"]) {
        let change =
            client.request("pnet/move", about(URI, json!({ "node": node, "by": [20, 9] })));
        text = apply_edits(&text, &change["edits"]);
        client.change(URI, version, Value::Null, &text);
    }
    let shown =
        shapes(client.request("pnet/preview", about(URI, json!({})))["svg"].as_str().unwrap());
    let moved = shapes(before["svg"].as_str().unwrap())
        .into_iter()
        .zip(&shown)
        .filter(|pair| pair.0 != *pair.1);
    assert_eq!(moved.count(), 2);

    let file = tempfile::Builder::new().suffix(".pnet").tempfile().unwrap();
    std::fs::write(&file, &text).unwrap();
    let mut convert = std::process::Command::new(env!("CARGO_BIN_EXE_pnet"));
    let drawn =
        convert.arg("convert").arg(file.path()).args(["-", "--to", "svg"]).output().unwrap();
    assert_eq!(shapes(&String::from_utf8(drawn.stdout).unwrap()), shown);
}

#[test]
fn another_tools_file_gives_its_labels_or_why_it_is_refused() {
    let (mut client, uri) = (start(Value::Null), "file:///nets/a.pnml");
    let pnml = "<pnml><net id='n'><place id='p'/>\n<transition id='t17'><name><text>ship</text></name></transition></net></pnml>";
    client.open(uri, pnml);
    assert_eq!(
        client.request("pnet/preview", about(uri, json!({})))["labels"],
        json!({ "t17": "ship" })
    );

    let other = "file:///nets/b.pnml";
    client.open(other, &pnml.replace("</net>", "\n<arc id='a' source='p' target='gone'/></net>"));
    let refusal = client.call("pnet/preview", about(other, json!({})));
    let message = refusal["error"]["message"].as_str().unwrap();
    assert!(message.contains("Line 3: ") && message.contains("gone"), "{message}");
}
