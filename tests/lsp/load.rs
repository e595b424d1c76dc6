//! Many files at once, and costly ones.

use serde_json::{Value, json};

use crate::{ENDLESS, URI, codes, start};

fn uri(number: usize) -> String {
    format!("file:///nets/{number}.pnet")
}

#[cfg(target_os = "linux")]
#[test]
fn two_hundred_files_share_a_few_threads() {
    let (mut client, text) = (start(Value::Null), pnet_testing::example("choice"));
    (0..200).for_each(|number| client.open(&uri(number), &text));
    for number in 0..200 {
        assert_eq!(codes(&client.diagnostics(&uri(number), 1)), ["semantic-conflict"]);
        // The pool has up to 22, the server 4 of its own, and each of up to 8 analyses one more.
        let threads = client.threads().unwrap();
        assert!(threads <= 34, "{threads}");
    }
}

#[test]
fn endless_analyses_hold_up_no_other_file() {
    let mut client = start(json!({ "initializationOptions": { "analysis": { "budget": "1h" } } }));
    (0..12).for_each(|number| client.open(&uri(number), ENDLESS));
    client.open(URI, "place p");
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["unused-place"]);
    client.change(&uri(11), 2, Value::Null, &pnet_testing::example("choice"));
    assert_eq!(codes(&client.diagnostics(&uri(11), 2)), ["semantic-conflict"]);
}

#[test]
fn an_analysis_that_makes_way_ends_as_any_other() {
    let mut client = start(json!({ "initializationOptions": { "analysis": { "budget": "1s" } } }));
    (0..10).for_each(|number| client.open(&uri(number), ENDLESS));
    for number in 0..10 {
        let found = client.diagnostics(&uri(number), 1);
        let open = found.iter().find(|one| one["code"] == "analysis-incomplete").unwrap();
        assert!(open["message"].as_str().unwrap().contains("budget"), "{open}");
    }
}

#[test]
fn the_server_survives_claims_that_are_huge_when_written_out() {
    let settings = json!({ "analysis": { "budget": "300ms", "memoryMiB": 50 } });
    for (name, text) in pnet_testing::costly::texts(6) {
        let mut client = start(json!({ "initializationOptions": settings }));
        client.open(URI, &text);
        client.diagnostics(URI, 1);
        let peak = client.status("VmHWM");
        assert!(peak.is_none_or(|kibibytes| kibibytes < 250 << 10), "{name}: {peak:?}");
    }
}
