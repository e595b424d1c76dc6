use std::fs;
use std::path::Path;

use crate::{Measured, measure, millis};

const PHILOSOPHERS: &str = "examples/philosophers.pnet";
const ROUNDS: usize = 9;

pub(crate) fn run() {
    println!(
        "{:34} {:>9} {:>7} {:>9} {:>7} {:>7} {:>8}",
        "", "ms", "MiB", "×10: ms", "MiB", "time ×", "memory ×"
    );
    let checks = ["N=1000", "N=10000"]
        .map(|size| vec!["check", PHILOSOPHERS, "--format", "json", "--define", size]);
    compare("check, 1000 philosophers", &checks, r#""undecided":[]"#);

    let scratch = ["small", "large"].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    let files = scratch.each_ref().map(|path| path.to_str().unwrap());
    for format in ["pnet", "pnml", "tina", "lola", "apt"] {
        for (file, size) in files.into_iter().zip(["N=4000", "N=40000"]) {
            measure(&["convert", PHILOSOPHERS, file, "--to", format, "--define", size]);
        }
        // With no budget, all the time goes to reading and to setting up.
        let reads = files.map(|file| vec!["states", file, "--budget", "0s"]);
        compare(&format!("read 20,000 nodes of {format}"), &reads, "at least");
    }
    fs::write(files[0], "for i in 0..20 { place p[i] = 1  transition t[i]: p[i] -> () }").unwrap();
    let [runs] =
        fastest(&[vec!["runs", files[0]]], "2432902008176640000 firing sequences, 1 process");
    println!("{:34} {:9.1}", "runs, 20 independent transitions", millis(runs.time));
}

/// The calls take turns, so that a slow spell of the machine hits them alike.
pub(crate) fn fastest<const N: usize>(calls: &[Vec<&str>; N], expected: &str) -> [Measured; N] {
    let round = || calls.each_ref().map(|args| measure(args));
    let mut best = round();
    for _ in 1..ROUNDS {
        for (best, run) in best.iter_mut().zip(round()) {
            assert!(run.output.contains(expected), "{}", run.output);
            if run.time < best.time {
                *best = run;
            }
        }
    }
    best
}

fn compare(name: &str, calls: &[Vec<&str>; 2], expected: &str) {
    let [small, large] = fastest(calls, expected);
    let cells = |run: &Measured| format!("{:9.1} {:7}", millis(run.time), run.peak_bytes >> 20);
    let time = large.time.div_duration_f64(small.time);
    let memory = large.peak_bytes as f64 / small.peak_bytes as f64;
    println!("{name:34} {} {} {time:7.1} {memory:8.1}", cells(&small), cells(&large));
}
