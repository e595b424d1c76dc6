use std::fs;
use std::path::Path;
use std::time::Duration;

use crate::{Measured, measure, millis, typical};

pub(crate) fn run() {
    println!(
        "{:34} {:>9} {:>7} {:>9} {:>7} {:>7} {:>8}",
        "", "ms", "MiB", "×10: ms", "MiB", "time ×", "memory ×"
    );
    compare("check, 1000 philosophers", |scale| {
        let run = typical(&[
            "check",
            PHILOSOPHERS,
            "--format",
            "json",
            "--define",
            &format!("N={}", 1000 * scale),
        ]);
        assert!(run.output.contains(r#""undecided":[]"#));
        run
    });
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scaling");
    let file = scratch.to_str().unwrap();
    for format in ["pnet", "pnml", "tina", "lola", "apt"] {
        compare(&format!("read 10,000 nodes of {format}"), |scale| {
            measure(&[
                "convert",
                PHILOSOPHERS,
                file,
                "--to",
                format,
                "--define",
                &format!("N={}", 2000 * scale),
            ]);
            // With no budget, all the time goes to reading and to setting up.
            let run = typical(&["states", file, "--budget", "0s"]);
            assert!(run.output.starts_with("at least"));
            run
        });
    }
    fs::write(file, "for i in 0..20 { place p[i] = 1  transition t[i]: p[i] -> () }").unwrap();
    let run = typical(&["runs", file]);
    assert!(run.output.contains("2432902008176640000 firing sequences, 1 process"));
    println!("{:34} {:9.1}", "runs, 20 independent transitions", millis(run.time));
}

const PHILOSOPHERS: &str = "examples/philosophers.pnet";

fn compare(name: &str, at_scale: impl Fn(usize) -> Measured) {
    let (small, large) = (at_scale(1), at_scale(10));
    let cells = |run: &Measured| format!("{:9.1} {:7}", millis(run.time), run.peak_bytes >> 20);
    let time = Duration::div_duration_f64(large.time, small.time);
    let memory = large.peak_bytes as f64 / small.peak_bytes as f64;
    println!("{name:34} {} {} {time:7.1} {memory:8.1}", cells(&small), cells(&large));
}
