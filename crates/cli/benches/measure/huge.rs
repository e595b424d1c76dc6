//! Whether the budget holds on nets of a million arcs, each with questions that stay open.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::measure;

const SECONDS: u32 = 10;
const MEBIBYTES: u64 = 1024;

/// A conflict and a deadlock come only after a count to 2^250. Each step needs a token on `ready[0]`.
const COUNTER: &str = "place goal = 1, turn[0] = 1
for i in 0..250 { place low[i] = 1, high[i], turn[i + 1]
  transition set[i]: ready[0] + turn[i] + low[i] -> ready[0] + turn[0] + high[i]
  transition carry[i]: turn[i] + high[i] -> turn[i + 1] + low[i] }
transition end: goal + turn[250] -> ()  transition stay: goal -> goal";

const SHAPES: [(&str, &str); 4] = [
    (
        "a ring",
        "const N = 100000  for i in 0..N { place fork[i] = 1, ready[i] = 1, waiting[i], eating[i]
        transition left[i]: ready[i] + fork[i] -> waiting[i]
        transition right[i]: waiting[i] + fork[(i + 1) % N] -> eating[i]
        transition put[i]: eating[i] -> ready[i] + fork[i] + fork[(i + 1) % N] }",
    ),
    (
        "machines that all meet",
        "for i in 0..125 { place ready[i] = 1  for s in 0..16 { place at[i, s] }
        transition start[i]: ready[i] -> at[i, 0]  transition stop[i]: at[i, 15] -> ready[i]
        for j in 0..125 { if i != j { for s in 0..16 { transition meet[i, j, s]:
          at[i, s] + at[j, (s * 7) % 16] -> at[i, (s + 1) % 16] + at[j, (s + j) % 16] } } } }",
    ),
    (
        "a grid of buffers",
        "const N = 354  for i in 0..N { for j in 0..N { const here = i * N + j
        const right = i * N + (j + 1) % N  const down = (i + 1) % N * N + j
        place ready[here] = 3, full[here] = 2
        transition across[here]: full[here] + ready[right] -> ready[here] + full[right]
        transition along[here]: full[here] + ready[down] -> ready[here] + full[down] } }",
    ),
    (
        "wide barriers",
        "for i in 0..1000 { place ready[i] = 1, busy[i]  transition rest[i]: busy[i] -> ready[i]
        transition call[i]: sum(j in 0..500) ready[(i + j) % 1000] -> sum(j in 0..500) busy[(i + j) % 1000] }",
    ),
];

const CLAIMS: [&str; 6] =
    ["never turn[250] > 0", "deadlock-free", "bounded", "safe", "live", "reversible"];

pub(crate) fn run() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("huge.pnet");
    let (file, budget) = (path.to_str().unwrap(), format!("{SECONDS}s"));
    println!("{:24} {:7} {:>8} {:>7} {:>9}", "net", "command", "arcs", "time ×", "memory ×");
    for (name, shape) in SHAPES {
        fs::write(file, format!("{shape}\n{COUNTER}")).unwrap();
        for (command, claims) in [("check", &[][..]), ("verify", &CLAIMS)] {
            let run = measure(
                &[&[command, file, "--format", "json", "--budget", &budget], claims].concat(),
            );
            let report: Value = serde_json::from_str(&run.output).unwrap();
            let time = run.time.as_secs_f64() / f64::from(SECONDS);
            let memory = run.peak_bytes as f64 / (MEBIBYTES << 20) as f64;
            let arcs = report["net"]["arcs"].as_u64().unwrap();
            println!("{name:24} {command:7} {arcs:8} {time:7.2} {memory:9.2}");
        }
    }
}
