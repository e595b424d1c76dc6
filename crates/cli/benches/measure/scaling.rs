use std::time::Duration;

use crate::{Measured, millis, typical};

pub(crate) fn run() {
    println!(
        "{:34} {:>9} {:>7} {:>9} {:>7} {:>7} {:>8}",
        "", "ms", "MiB", "×10: ms", "MiB", "time ×", "memory ×"
    );
    compare("philosophers, N = 1000", |scale| {
        let define = format!("N={}", 1000 * scale);
        let run = typical(&[
            "check",
            "examples/philosophers.pnet",
            "--format",
            "json",
            "--define",
            &define,
        ]);
        assert!(run.output.contains(r#""undecided":[]"#));
        run
    });
}

fn compare(name: &str, at_scale: impl Fn(usize) -> Measured) {
    let (small, large) = (at_scale(1), at_scale(10));
    let cells = |run: &Measured| format!("{:9.1} {:7}", millis(run.time), run.peak_bytes >> 20);
    let time = Duration::div_duration_f64(large.time, small.time);
    let memory = large.peak_bytes as f64 / small.peak_bytes as f64;
    println!("{name:34} {} {} {time:7.1} {memory:8.1}", cells(&small), cells(&large));
}
