//! Whether the budget holds on short texts whose claims are huge when written out.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use pnet_testing::costly;
use pnet_testing::lsp::Client;
use serde_json::json;

use crate::{PNET, measure};

const BUDGET: &str = "1s";
const MEBIBYTES: u64 = 100;

const COMMANDS: [&str; 6] = [
    "check",
    "check --format json",
    "verify",
    "verify --format json",
    "states",
    "states --format dot",
];

pub(crate) fn run() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (path, memory) = (folder.join("costly.pnet"), format!("{MEBIBYTES}MiB"));
    let limits = [path.to_str().unwrap(), "--budget", BUDGET, "--memory", &memory];
    println!("{:26} {:22} {:>7} {:>9}", "text", "command", "time ×", "memory ×");
    for (name, text) in costly::texts(20) {
        fs::write(&path, &text).unwrap();
        let report = |command: &str, time: Duration, bytes: u64| {
            let time = time.div_duration_f64(humantime::parse_duration(BUDGET).unwrap());
            let memory = bytes as f64 / (MEBIBYTES << 20) as f64;
            println!("{name:26} {command:22} {time:7.2} {memory:9.2}");
        };
        for command in COMMANDS {
            let run = measure(&Vec::from_iter(command.split(' ').chain(limits)));
            assert!(!run.output.is_empty() || command == "verify", "{name}: {command} failed");
            report(command, run.time, run.peak_bytes);
        }
        let settings = json!({ "analysis": { "budget": BUDGET, "memoryMiB": MEBIBYTES } });
        let mut client = Client::start(PNET, folder, json!({ "initializationOptions": settings }));
        let start = Instant::now();
        client.open("file:///costly.pnet", &text);
        client.diagnostics("file:///costly.pnet", 1);
        // Only Linux tells the peak.
        if let Some(peak) = client.status("VmHWM") {
            report("the server", start.elapsed(), peak << 10);
        }
    }
}
