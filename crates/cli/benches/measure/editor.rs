use std::path::Path;
use std::time::{Duration, Instant};

use pnet_testing::lsp::{Client, position_of, range};
use serde_json::{Value, json};

use crate::{PNET, millis};

const URI: &str = "file:///benchmark.pnet";
const SAMPLES: i64 = 51;

/// 1,000 lines: philosophers who take one fork at a time, written out, so that conflicts lie deep.
fn thousand_lines() -> String {
    let seat = |i: usize| {
        let j = (i + 1) % 200;
        format!(
            "place fork{i} = 1, thinking{i} = 1, hungry{i}, waiting{i}, eating{i}
transition wake{i}: thinking{i} -> hungry{i}
transition left{i}: hungry{i} + fork{i} -> waiting{i}
transition right{i}: waiting{i} + fork{j} -> eating{i}
transition put{i}: eating{i} -> thinking{i} + fork{i} + fork{j}\n"
        )
    };
    (0..200).map(seat).collect()
}

fn report(name: &str, sample: impl FnMut(i64) -> Duration) {
    let mut times: Vec<_> = (0..SAMPLES).map(sample).collect();
    times.sort();
    println!(
        "{name:44} median {:5.1} ms, worst {:5.1} ms",
        millis(times[times.len() / 2]),
        millis(times[times.len() - 1])
    );
}

pub(crate) fn run() {
    let settings = json!({ "initializationOptions": { "analysis": { "budget": "1h" } } });
    let mut client = Client::start(PNET, Path::new(env!("CARGO_TARGET_TMPDIR")), settings);
    let (text, mut version) = (thousand_lines(), 1);
    client.open(URI, &text);
    client.diagnostics(URI, version);

    let mut edit = |client: &mut Client, last_line: &str, expected: usize| {
        version += 1;
        let start = Instant::now();
        client.change(URI, version, range((1000, 0), (1001, 0)), last_line);
        assert_eq!(client.diagnostics(URI, version).len(), expected);
        start.elapsed()
    };
    report("from an edit to its syntax error", |i| {
        edit(&mut client, &format!("transition t{i}: fork0 +"), 1)
    });
    report("from an edit to all findings", |i| {
        edit(&mut client, &format!("transition leave{i}: hungry{i} -> thinking{i}"), 201)
    });

    // This conflict's witness is too long to report, so the analysis goes on for its whole budget.
    let endless = "place heap, s = 1 transition pile: s -> s + heap transition t: s + 1000000000000*heap -> ()";
    client.change(URI, version + 1, range((1000, 0), (1001, 0)), endless);
    client.wait_for(|message| message["params"]["conflictFree"] == "no");
    report("hover while the analysis runs", |i| {
        let (position, start) = (position_of(&text, &format!("left{i}:")), Instant::now());
        let hover = client.request_at("textDocument/hover", URI, position, Value::Null);
        assert!(hover["contents"]["value"].as_str().unwrap().contains("1 rival"), "{hover}");
        start.elapsed()
    });
}
