//! The commands and their flags.

mod engine;
mod values;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Args, Parser, Subcommand};
use pnet_analysis::Options;
use pnet_formats::Format;
use pnet_ide::Code;

pub(crate) use self::engine::STATS;
pub(crate) use self::values::{AnswerFormat, Color, PictureFormat, ReportFormat, Target};
use self::values::{allowable_code, code, define, size, source, time};

pub(crate) const EXIT_STATUS: &str = "\
Exit status:
  0  no error
  1  an error in a net, a broken claim or a denied code
  2  a bad call, or a file that cannot be read
  3  a claim or a denied code left undecided";

/// Finds conflicts and deadlocks in place/transition Petri nets, and checks claims about them
#[derive(Parser)]
#[command(name = "pnet", version, after_help = EXIT_STATUS)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: Color,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report diagnostics, and decide each net's conflicts, deadlocks and claims
    #[command(after_help = EXIT_STATUS)]
    Check(Check),
    /// Decide claims about a net, and nothing else
    #[command(after_help = EXIT_STATUS)]
    Verify(Verify),
    /// Show the textbook's properties, bounds and classes of a net
    Properties(Properties),
    /// Show what hovering a place or transition shows
    Explain(Explain),
    /// Count the reachable markings, or draw their graph
    States(States),
    /// List the maximal runs, with their numbers of sequences and processes
    Runs(Runs),
    /// Show a process of a firing sequence
    Process(Process),
    /// Say whether two firing sequences are one run, or one is a prefix of the other
    Compare(Compare),
    /// Put .pnet files into the standard layout
    Fmt(Fmt),
    /// Write a net in another format, or as a picture
    Convert(Convert),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
    /// Run the language server, on standard input and output
    Lsp {
        /// Accepted for editors that pass it
        #[arg(long)]
        stdio: bool,
        /// End when this process has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process: Option<u32>,
    },
}

#[derive(Args)]
pub(crate) struct Check {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Make a diagnostic an error, such as `semantic-conflict`
    #[arg(long, value_name = "CODE", value_parser = code(), value_delimiter = ',', hide_possible_values = true)]
    pub(crate) deny: Vec<Code>,
    /// Hide a diagnostic that is not an error, as `@allow` does
    #[arg(long, value_name = "CODE", value_parser = allowable_code(), value_delimiter = ',', hide_possible_values = true)]
    pub(crate) allow: Vec<Code>,
    /// Show only warnings, errors and the verdicts
    #[arg(long, short)]
    pub(crate) quiet: bool,
    /// Show people each trace as a table of its firings and the places that they change
    #[arg(long)]
    pub(crate) trace: bool,
    /// How to print the results
    #[arg(long, default_value = "human")]
    pub(crate) format: ReportFormat,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct Verify {
    /// The net, or `-` for standard input
    pub(crate) file: PathBuf,
    /// As after `expect`, such as deadlock-free or "never p + q > 1" [default: the file's own]
    #[arg(value_name = "CLAIM")]
    pub(crate) claims: Vec<String>,
    /// A file of `expect` items, or the Model Checking Contest's XML for reachability and deadlock
    #[arg(long = "claims", value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Show people each trace as a table of its firings and the places that they change
    #[arg(long)]
    pub(crate) trace: bool,
    /// How to print the verdicts, or to draw the net at the end of the first counterexample
    #[arg(long, default_value = "human")]
    pub(crate) format: PictureFormat,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct Properties {
    #[command(flatten)]
    pub(crate) query: Query,
    /// Also list the minimal place and transition invariants
    #[arg(long)]
    pub(crate) invariants: bool,
}

#[derive(Args)]
pub(crate) struct Explain {
    #[command(flatten)]
    pub(crate) query: Query,
    /// A place or transition, such as `fork[0]`
    pub(crate) name: String,
}

#[derive(Args)]
pub(crate) struct States {
    /// The net, or `-` for standard input
    pub(crate) file: PathBuf,
    /// How to print the count, or to draw the graph
    #[arg(long, default_value = "human")]
    pub(crate) format: PictureFormat,
    /// Draw at most this many markings [default: 100, or 10000 in DOT]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) limit: Option<u32>,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct Runs {
    #[command(flatten)]
    pub(crate) query: Query,
    /// Cut runs after this many firings
    #[arg(long, value_name = "N", default_value = "50")]
    pub(crate) depth: usize,
    /// List at most this many runs [default: 20, or 100000 in JSON]
    #[arg(long, value_name = "N")]
    pub(crate) limit: Option<usize>,
}

#[derive(Args)]
pub(crate) struct Process {
    /// The net, or `-` for standard input
    pub(crate) file: PathBuf,
    /// The transitions to fire, in order, or a trace as pnet prints it, such as "a, (b, c) ×3"
    #[arg(value_name = "TRANSITION")]
    pub(crate) sequence: Vec<String>,
    /// Show every process of the sequence, not only the one that takes the oldest tokens
    #[arg(long)]
    pub(crate) all: bool,
    /// How to print the result
    #[arg(long, default_value = "human")]
    pub(crate) format: PictureFormat,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct Compare {
    #[command(flatten)]
    pub(crate) query: Query,
    /// A firing sequence, such as "a b c"
    pub(crate) first: String,
    /// Another
    pub(crate) second: String,
}

#[derive(Args)]
pub(crate) struct Fmt {
    /// Files, folders to search, or `-` for standard input and output
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Change nothing, and fail if a file would change
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Args)]
pub(crate) struct Convert {
    /// The net, or `-` for standard input
    #[arg(value_name = "IN")]
    pub(crate) input: PathBuf,
    /// The file to write, or `-` for standard output
    #[arg(value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// The format to write [default: by the extension]
    #[arg(long, value_name = "FORMAT")]
    pub(crate) to: Option<Target>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// A question about one file.
#[derive(Args)]
pub(crate) struct Query {
    /// The net, or `-` for standard input
    pub(crate) file: PathBuf,
    /// How to print the result
    #[arg(long, default_value = "human")]
    pub(crate) format: AnswerFormat,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct Reading {
    /// The format to read [default: by the content and the extension]
    #[arg(long, value_name = "FORMAT", value_parser = source())]
    pub(crate) from: Option<Format>,
    /// Give a top-level constant another value
    #[arg(long = "define", short = 'D', value_name = "NAME=VALUE", value_parser = define)]
    pub(crate) defines: Vec<(String, i64)>,
    /// The file that standard input stands for, whose folder its imports start from
    #[arg(long, value_name = "FILE")]
    pub(crate) stdin_path: Option<PathBuf>,
    /// Refuse imports that lie in none of the folders given with this flag
    #[arg(long, value_name = "FOLDER")]
    pub(crate) imports_within: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Limits {
    /// Wall time for one file, reading included, such as 500ms
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = time)]
    budget: Duration,
    /// Memory for one file, such as 512MiB
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = size)]
    memory: usize,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    #[command(flatten)]
    engine: engine::Engine,
}

impl Limits {
    /// What is left for the search of a file whose reading began at `start`.
    pub(crate) fn left_since(&self, start: Instant) -> Options {
        self.engine
            .apply(Options::default())
            .with_budget(self.budget.saturating_sub(start.elapsed()))
            .with_memory(self.memory)
            .with_threads(self.threads.map_or(0, usize::from))
    }

    /// The same, less the time for the report, which on a huge net takes about as long as reading.
    pub(crate) fn left_after_reading(&self, start: Instant) -> Options {
        let mut options = self.left_since(start);
        options.budget = options.budget.saturating_sub(start.elapsed().min(self.budget / 8));
        options
    }

    pub(crate) fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or_else(cores, usize::from)
    }
}
