//! What modules cost.

use std::fs;
use std::path::Path;

use crate::millis;
use crate::scaling::fastest;

const SEAT: &str = "module Seat(place left, place right) { place thinking = 1, eating
  transition take: thinking + left + right -> eating
  transition put: eating -> thinking + left + right }";
const TABLE: &str = "const N = 1  for i in 0..N { place fork[i] = 1  instance seat[i] = Seat(fork[i], fork[(i + 1) % N]) }";
const LOOPS: &str = "const N = 1  for i in 0..N { place fork[i] = 1, thinking[i] = 1, eating[i]
  transition take[i]: thinking[i] + fork[i] + fork[(i + 1) % N] -> eating[i]
  transition put[i]: eating[i] -> thinking[i] + fork[i] + fork[(i + 1) % N] }";

pub(crate) fn run() {
    let write = |name: &str, text: &str| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    };
    write("seat.pnet", SEAT);
    let loops = write("loops.pnet", LOOPS);
    let own = write("own.pnet", &format!("{SEAT} {TABLE}"));
    let imported = write("imported.pnet", &format!("import Seat from \"seat.pnet\" {TABLE}"));
    println!("{:44} {:>8} {:>5} {:>7} {:>8}", "", "ms", "MiB", "time ×", "memory ×");
    let commands = [
        ("reading", ["states", "--budget=0s"], "at least"),
        ("check", ["check", "--format=json"], r#""undecided":[]"#),
    ];
    for (name, [command, flag], expected) in commands {
        let calls = [
            (&loops, "N=10000"),
            (&own, "N=10000"),
            (&imported, "N=10000"),
            (&imported, "N=100000"),
        ];
        let runs = fastest(
            &calls.map(|(file, size)| vec![command, file, flag, "--define", size]),
            expected,
        );
        let rows = [
            ("10,000 rounds of a loop", 0),
            ("10,000 instances", 0),
            ("10,000 imported", 0),
            ("100,000 against those", 2),
        ];
        for (run, (row, against)) in runs.iter().zip(rows) {
            let time = run.time.div_duration_f64(runs[against].time);
            let memory = run.peak_bytes as f64 / runs[against].peak_bytes as f64;
            println!(
                "{:44} {:8.1} {:5} {time:7.2} {memory:8.2}",
                format!("{name}, {row}"),
                millis(run.time),
                run.peak_bytes >> 20
            );
        }
    }
    chains();
}

/// Each file imports the next, and so all that come after it.
fn chains() {
    let folders = [99, 999].map(|files| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("chain-{files}"));
        fs::create_dir_all(&folder).unwrap();
        for at in 1..=files {
            let import = format!("import M{} from \"{0}.pnet\"", at + 1);
            let import = if at < files { &import } else { "" };
            let text = format!("{import} module M{at}() {{ place p = 1  transition t: p -> p }}");
            fs::write(folder.join(format!("{at}.pnet")), text).unwrap();
        }
        folder.to_str().unwrap().to_owned()
    });
    let calls = folders.each_ref().map(|folder| vec!["check", folder, "--format=json"]);
    let runs = fastest(&calls, r#""undecided":[]"#);
    let [short, long] = [0, 1].map(|at| millis(runs[at].time));
    println!(
        "check, a chain of 99 imports: {short:.0} ms; of 999: {long:.0} ms, × {:.0}",
        long / short
    );
}
