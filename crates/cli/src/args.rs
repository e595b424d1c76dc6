//! The commands and their flags.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use pnet_analysis::Options;
use pnet_formats::Format;
use pnet_ide::{Code, codes};

pub(crate) const EXIT_STATUS: &str = "\
Exit status:
  0  no error
  1  an error in a net, a broken `expect` or a denied code
  2  a bad call, or a file that cannot be read
  3  an `expect` or a denied code left undecided";

/// Finds the conflicts in place/transition Petri nets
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
    /// Report diagnostics, and whether each net is a structural conflict net and conflict-free
    #[command(after_help = EXIT_STATUS)]
    Check(Check),
    /// Show what hovering a place or transition shows
    Explain(Explain),
    /// Count the reachable markings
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
    /// How to print the results
    #[arg(long, default_value = "human")]
    pub(crate) format: ReportFormat,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: Limits,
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
    #[command(flatten)]
    pub(crate) query: Query,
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
    /// The transitions to fire, in order
    #[arg(value_name = "TRANSITION")]
    pub(crate) sequence: Vec<String>,
    /// Show every process of the sequence, not only the one that takes the oldest tokens
    #[arg(long)]
    pub(crate) all: bool,
    /// How to print the result
    #[arg(long, default_value = "human")]
    pub(crate) format: ProcessFormat,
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
}

#[derive(Args)]
pub(crate) struct Limits {
    /// Wall time for one file, reading included, such as 500ms
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = time)]
    budget: Duration,
    /// Memory for the search of one file, such as 512MiB
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = size)]
    memory: usize,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

impl Limits {
    /// What is left for the search of a file whose reading began at `start`.
    pub(crate) fn left_since(&self, start: Instant) -> Options {
        Options::default()
            .with_budget(self.budget.saturating_sub(start.elapsed()))
            .with_memory(self.memory)
            .with_threads(self.threads.map_or(0, usize::from))
    }

    pub(crate) fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or_else(cores, usize::from)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ReportFormat {
    /// With excerpts of the source
    Human,
    /// One object for each file, one on each line
    Json,
    /// One SARIF 2.1.0 log
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum AnswerFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ProcessFormat {
    Human,
    Json,
    Dot,
    Svg,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Target {
    Pnet,
    Pnml,
    #[value(alias = "net")]
    Tina,
    Lola,
    Apt,
    Dot,
    Svg,
}

impl Target {
    /// None for a picture.
    pub(crate) fn format(self) -> Option<Format> {
        match self {
            Self::Pnet => Some(Format::Pnet),
            Self::Pnml => Some(Format::Pnml),
            Self::Tina => Some(Format::Tina),
            Self::Lola => Some(Format::Lola),
            Self::Apt => Some(Format::Apt),
            Self::Dot | Self::Svg => None,
        }
    }
}

fn source() -> impl TypedValueParser<Value = Format> {
    let readable = Target::value_variants().iter().filter(|target| target.format().is_some());
    PossibleValuesParser::new(readable.filter_map(Target::to_possible_value))
        .try_map(|name| Target::from_str(&name, false)?.format().ok_or(name))
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    pub(crate) fn apply(self) {
        match self {
            Self::Auto => anstream::ColorChoice::Auto,
            Self::Always => anstream::ColorChoice::Always,
            Self::Never => anstream::ColorChoice::Never,
        }
        .write_global();
    }
}

fn code() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(codes().iter().map(|code| code.name))
        .try_map(|name| Code::named(&name).ok_or("there is no such code"))
}

fn define(text: &str) -> Result<(String, i64), &'static str> {
    let (name, value) = text.rsplit_once('=').ok_or("write it like N=8")?;
    let value = value.trim().parse().map_err(|_| "the value must be a 64-bit integer")?;
    Ok((name.trim().to_owned(), value))
}

fn time(text: &str) -> Result<Duration, &'static str> {
    humantime::parse_duration(text).map_err(|_| "write a time with its unit, such as 500ms or 10s")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let has_unit = text.ends_with(|c: char| c.is_ascii_alphabetic());
    let size = text.parse::<ByteSize>().ok().filter(|_| has_unit);
    size.map(|size| usize::try_from(size.as_u64()).unwrap_or(usize::MAX))
        .ok_or("write a size with its unit, such as 512MiB or 2GiB")
}
