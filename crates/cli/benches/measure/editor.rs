use std::path::Path;
use std::time::{Duration, Instant};

use pnet_testing::lsp::{Client, position_of, range};
use serde_json::{Value, json};

use crate::{PNET, millis};

const URI: &str = "file:///benchmark.pnet";
const SAMPLES: i64 = 51;

/// Five lines for each philosopher, who takes one fork at a time, so that conflicts lie deep.
fn written_out(seats: usize) -> String {
    let seat = |i: usize| {
        let j = (i + 1) % seats;
        format!(
            "place fork{i} = 1, thinking{i} = 1, hungry{i}, waiting{i}, eating{i}
transition wake{i}: thinking{i} -> hungry{i}
transition left{i}: hungry{i} + fork{i} -> waiting{i}
transition right{i}: waiting{i} + fork{j} -> eating{i}
transition put{i}: eating{i} -> thinking{i} + fork{i} + fork{j}\n"
        )
    };
    (0..seats).map(seat).collect()
}

fn report(name: &str, sample: impl FnMut(i64) -> Duration) {
    let mut times: Vec<_> = (0..SAMPLES).map(sample).collect();
    times.sort();
    println!(
        "{name:68} median {:5.1} ms, worst {:5.1} ms",
        millis(times[times.len() / 2]),
        millis(times[times.len() - 1])
    );
}

fn start_server() -> Client {
    let settings = json!({ "initializationOptions": { "analysis": { "budget": "1h" } } });
    Client::start(PNET, Path::new(env!("CARGO_TARGET_TMPDIR")), settings)
}

/// The same philosophers as a loop.
const THOUSAND_SEATS: &str = "for i in 0..1000 {
  const j = (i + 1) % 1000
  place fork[i] = 1, thinking[i] = 1, hungry[i], waiting[i], eating[i]
  transition wake[i]: thinking[i] -> hungry[i]
  transition left[i]: hungry[i] + fork[i] -> waiting[i]
  transition right[i]: waiting[i] + fork[j] -> eating[i]
  transition put[i]: eating[i] -> thinking[i] + fork[i] + fork[j]
}
";

/// Twenty claims, each with its verdict: some need a proof, and some a trace.
fn twenty_claims(seat: impl Fn(usize) -> String) -> Vec<(String, &'static str)> {
    let mut claims = vec![("deadlock-free".into(), "no"), ("safe".into(), "yes")];
    for i in [10, 80, 150] {
        let [a, b, c] = [i, i + 1, i + 2].map(&seat);
        claims.extend([
            (format!("never eating{a} + eating{b} > 1"), "yes"),
            (format!("always thinking{a} + hungry{a} + waiting{a} + eating{a} == 1"), "yes"),
            (format!("never enabled(right{a}) && eating{b} > 0"), "yes"),
            (format!("reachable eating{a} + eating{c} == 2"), "yes"),
            (format!("always waiting{a} + waiting{b} + waiting{c} < 3"), "no"),
            (format!("reachable eating{a} > 0 && waiting{b} > 0"), "no"),
        ]);
    }
    claims
}

/// Each edit changes the net, so that no verdict can just be kept.
fn claims(name: &str, net: &str, seat: impl Fn(usize) -> String) {
    let (lines, expected): (Vec<_>, Vec<_>) = twenty_claims(&seat).into_iter().unzip();
    let text = lines.iter().fold(net.to_owned(), |text, line| text + "expect " + line + "\n");
    let (mut client, end) = (start_server(), text.lines().count());
    client.open(URI, &text);
    client.diagnostics(URI, 1);
    report(name, |i| {
        let (version, at, start) = (i + 2, seat(i as usize), Instant::now());
        let line = format!("transition leave{at}: hungry{at} -> thinking{at}");
        client.change(URI, version, range((end, 0), (end + 1, 0)), &line);
        let is_judged = |message: &Value| {
            let status = &message["params"];
            let is_fresh = |claim: &Value| claim["stale"] == false;
            let judged =
                status["claims"].as_array().into_iter().flatten().filter(|one| is_fresh(one));
            status["version"] == version && judged.count() == expected.len()
        };
        let (status, time) = (client.wait_for(is_judged), start.elapsed());
        let claims = status["params"]["claims"].as_array().unwrap();
        assert_eq!(Vec::from_iter(claims.iter().map(|claim| &claim["verdict"])), expected);
        if status["params"]["state"] == "analysing" {
            client.diagnostics(URI, version);
        }
        time
    });
}

/// The time until this many conflicts show, and that until the analysis ends.
fn times(client: &mut Client, version: i64, conflicts: usize, start: Instant) -> [Duration; 2] {
    let is_ours = |message: &Value| {
        message["params"]["uri"] == URI && message["params"]["version"] == version
    };
    client.wait_for(|message| {
        let found = message["params"]["diagnostics"].as_array().into_iter().flatten();
        is_ours(message)
            && found.filter(|one| one["code"] == "semantic-conflict").count() == conflicts
    });
    let shown = start.elapsed();
    client.wait_for(|message| is_ours(message) && message["params"]["state"] == "done");
    let times = [shown, start.elapsed()];
    for method in ["textDocument/publishDiagnostics", "pnet/status"] {
        client.take_sent(method);
    }
    times
}

fn report_both(edit: &str, sample: impl FnMut(i64) -> [Duration; 2]) {
    let samples: Vec<_> = (0..SAMPLES).map(sample).collect();
    report(&format!("from {edit} to all conflicts"), |i| samples[i as usize][0]);
    report(&format!("from {edit} to the end of the analysis"), |i| samples[i as usize][1]);
}

pub(crate) fn run() {
    findings();
    let name = "from an edit to the verdicts on 20 claims";
    claims(&format!("{name}, in a 1,000-line file"), &written_out(196), |i| i.to_string());
    claims(&format!("{name} about 1,000 philosophers"), THOUSAND_SEATS, |i| format!("[{i}]"));
    library();
}

/// Each edit to the library changes every instance, and the findings.
fn library() {
    const LIBRARY: &str = "file:///seat.pnet";
    let module = |may_quit: bool| {
        let quit = if may_quit { "transition quit: waiting -> thinking + left" } else { "" };
        format!(
            "module Seat(place left, place right) {{ place thinking = 1, hungry, waiting, eating
            transition wake: thinking -> hungry  transition first: hungry + left -> waiting
            transition second: waiting + right -> eating  transition put: eating -> thinking + left + right
            {quit} }}"
        )
    };
    let seat = |i: usize| {
        let j = (i + 1) % 200;
        format!(
            "\n/// Seat {i}.\nplace fork{i} = 1\ninstance seat{i} = Seat(fork{i}, fork{j})\ntransition leave{i}: seat{i}.hungry -> seat{i}.thinking\n"
        )
    };
    let mut client = start_server();
    client.open(LIBRARY, &module(false));
    client.open(
        URI,
        &format!("import Seat from \"seat.pnet\"{}", String::from_iter((0..200).map(seat))),
    );
    client.diagnostics(URI, 1);
    report_both("an edit in a library", |i| {
        let (may_quit, start) = (i % 2 == 0, Instant::now());
        client.change(LIBRARY, i + 2, Value::Null, &module(may_quit));
        times(&mut client, 1, if may_quit { 600 } else { 400 }, start)
    });
}

fn findings() {
    let mut client = start_server();
    let (text, mut version) = (written_out(200), 1);
    client.open(URI, &text);
    client.diagnostics(URI, version);

    let mut edit = |client: &mut Client, last_line: &str| {
        version += 1;
        let start = Instant::now();
        client.change(URI, version, range((1000, 0), (1001, 0)), last_line);
        (version, start)
    };
    report("from an edit to its syntax error", |i| {
        let (version, start) = edit(&mut client, &format!("transition t{i}: fork0 +"));
        assert_eq!(client.diagnostics(URI, version).len(), 1);
        start.elapsed()
    });
    report_both("an edit", |i| {
        let (version, start) =
            edit(&mut client, &format!("transition leave{i}: hungry{i} -> thinking{i}"));
        times(&mut client, version, 201, start)
    });

    // This conflict comes only after a count to 2^250, so the analysis goes on for its whole budget.
    let endless =
        "place turn[0] = 1, s = 1  for i in 0..250 { place low[i] = 1, high[i], turn[i + 1]
        transition set[i]: turn[i] + low[i] -> turn[0] + high[i]
        transition carry[i]: turn[i] + high[i] -> turn[i + 1] + low[i] }
        transition t: s + turn[250] -> ()  transition u: s -> ()";
    client.change(URI, version + 1, range((1000, 0), (1001, 0)), endless);
    client.wait_for(|message| {
        message["params"]["version"] == version + 1 && message["params"]["conflictFree"] == "no"
    });
    report("hover while the analysis runs", |i| {
        let (position, start) = (position_of(&text, &format!("left{i}:")), Instant::now());
        let hover = client.request_at("textDocument/hover", URI, position, Value::Null);
        assert!(hover["contents"]["value"].as_str().unwrap().contains("1 rival"), "{hover}");
        start.elapsed()
    });
}
