//! Measures a release build of `pnet`, as whole processes. `docs/performance.md` has the results.

mod budgets;
mod editor;
mod headline;
mod huge;
mod layout;
mod modules;
mod nets;
mod scaling;
mod server;
mod slices;
mod tangles;

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::{Parser, Subcommand};
use wait4::Wait4;

const PNET: &str = env!("CARGO_BIN_EXE_pnet");

#[derive(Parser)]
struct Args {
    #[command(subcommand)]
    part: Option<Part>,
    /// Cargo passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Part {
    /// The share of claims and conflicts decided on a folder of nets, beside any build that PNET_BASELINE names
    Headline(headline::Args),
    /// Check every net in a folder
    Nets {
        /// Relative to the top of the project
        folder: PathBuf,
        #[arg(long, default_value = "10s")]
        budget: String,
        /// Another checker's results: tab-separated, with columns net, questions, answered and seconds
        #[arg(long)]
        peer: Option<PathBuf>,
    },
    /// How long the engine works between two pauses, without threads, on a folder of nets
    Slices {
        /// Relative to the top of the project
        folder: PathBuf,
        #[arg(long, default_value = "1s", value_parser = humantime::parse_duration)]
        budget: Duration,
    },
    /// Time and memory at one size, and at ten times that size
    Scaling,
    /// Time and memory on nets of a million arcs, against the budget
    Huge,
    /// Time and memory on short texts with huge claims, against the budget
    Budgets,
    /// Instances of modules, against the same net written with loops
    Modules,
    /// The pictures of the examples, and of the small nets in a folder, beside those of Graphviz
    Layout {
        /// Relative to the top of the project
        folder: Option<PathBuf>,
    },
    /// The language server's delays
    Editor,
    /// The language server's threads and memory
    Server,
}

fn main() {
    std::env::set_current_dir(pnet_testing::root()).unwrap();
    match Args::parse().part {
        Some(Part::Nets { folder, budget, peer }) => nets::run(&folder, &budget, peer.as_deref()),
        Some(Part::Headline(args)) => headline::run(&args),
        Some(Part::Slices { folder, budget }) => slices::run(&folder, budget),
        Some(Part::Scaling) => scaling::run(),
        Some(Part::Huge) => huge::run(),
        Some(Part::Budgets) => budgets::run(),
        Some(Part::Modules) => modules::run(),
        Some(Part::Layout { folder }) => layout::run(folder.as_deref()),
        Some(Part::Editor) => editor::run(),
        Some(Part::Server) => server::run(),
        None => {
            scaling::run();
            editor::run();
        }
    }
}

struct Measured {
    time: Duration,
    peak_bytes: u64,
    output: String,
}

fn measure(args: &[&str]) -> Measured {
    measure_with(PNET, args)
}

fn measure_with(program: &str, args: &[&str]) -> Measured {
    let start = Instant::now();
    #[allow(clippy::zombie_processes, reason = "`wait4` waits")]
    let mut child = Command::new(program)
        .args(args)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let output = std::io::read_to_string(child.stdout.take().unwrap()).unwrap();
    let usage = child.wait4().unwrap();
    Measured { time: start.elapsed(), peak_bytes: usage.rusage.maxrss, output }
}

fn millis(time: Duration) -> f64 {
    1e3 * time.as_secs_f64()
}
