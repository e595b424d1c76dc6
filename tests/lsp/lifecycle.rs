use pnet_testing::lsp::{position, range};
use serde_json::{Value, json};

use crate::{ENDLESS, URI, codes, opened, start};

#[test]
fn the_process_ends_on_exit_while_its_input_is_open() {
    let mut client = start(Value::Null);
    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(0));
}

#[test]
fn the_process_ends_when_its_input_closes_even_during_analysis() {
    let mut client = start(json!({ "initializationOptions": { "analysis": { "budget": "1h" } } }));
    client.open(URI, ENDLESS);
    client.wait_for(|message| message["method"] == "pnet/status");
    client.close_input();
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn bad_messages_do_not_end_the_server() {
    let (mut client, _) = opened("place p");
    client.send_body("{ not json");
    assert_eq!(client.wait_for(|message| message["error"].is_object())["error"]["code"], -32700);
    client.send_bytes(b"Content-Length: many\r\n\r\n");
    assert_eq!(
        client.call("textDocument/hover", json!({ "position": 3 }))["error"]["code"],
        -32602
    );
    assert_eq!(client.call("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(
        client.request_at("textDocument/hover", "file:///unopened", position(0, 0), Value::Null),
        Value::Null
    );
    client.change("file:///unopened", 2, Value::Null, "place");
    client.change(URI, 2, range((99, 99), (70, 0)), ", q");
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["unused-place"; 2]);
}

#[test]
fn a_text_past_the_limits_is_refused_and_the_next_is_served() {
    let (mut client, diagnostics) = opened(&format!("place p = {}", "(".repeat(200_000)));
    assert_eq!(codes(&diagnostics), ["limit-exceeded"]);
    client.change(URI, 2, Value::Null, "place p");
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["unused-place"]);
}
