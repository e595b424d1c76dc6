//! The `pnet` command.

mod advice;
mod args;
mod check;
mod claims;
mod compare;
mod convert;
mod excerpt;
mod explain;
mod figure;
mod fmt;
mod folded;
mod input;
mod json;
mod libraries;
mod lines;
mod manual;
mod output;
mod paths;
mod process;
mod progress;
mod properties;
mod runs;
mod save;
mod sequence;
mod states;
mod stats;
mod steps;
mod verify;
mod witness;
mod wrap;

use std::process::ExitCode;
use std::{io, thread};

use clap::Parser;

use crate::args::{Cli, Command};
use crate::output::{Failure, Output, Status};

/// Room for the most deeply nested text that the parser accepts, on every platform.
const STACK: usize = 16 << 20;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let worker = thread::Builder::new().stack_size(STACK).spawn(move || run(cli));
    match worker.map(thread::JoinHandle::join) {
        Ok(Ok(code)) => code,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(cause) => Failure::from(cause).report().into(),
    }
}

fn run(cli: Cli) -> ExitCode {
    cli.color.apply();
    let mut output = Output::new();
    let printed = |result: io::Result<()>| Ok(result.map(|()| Status::Clean)?);
    let result = match cli.command {
        Command::Check(args) => check::run(&args, &mut output),
        Command::Verify(args) => verify::run(&args, &mut output),
        Command::Properties(args) => properties::run(&args, &mut output),
        Command::Explain(args) => explain::run(&args, &mut output),
        Command::States(args) => states::run(&args, &mut output),
        Command::Runs(args) => runs::run(&args, &mut output),
        Command::Process(args) => process::run(&args, &mut output),
        Command::Compare(args) => compare::run(&args, &mut output),
        Command::Fmt(args) => fmt::run(&args, &mut output),
        Command::Convert(args) => convert::run(&args, &mut output),
        Command::Completions { shell } => printed(manual::completions(shell, &mut output)),
        Command::Man => printed(manual::man(&mut output)),
        Command::Lsp { client_process, .. } => {
            return pnet_lsp::serve_stdio_for(client_process)
                .unwrap_or_else(|cause| Failure::from(cause).report().into());
        }
    };
    let flushed = |status: Status| Ok(io::Write::flush(&mut output).map(|()| status)?);
    let status = result.and_then(flushed).unwrap_or_else(Failure::report);
    if let Some(stats) = args::STATS.get() {
        // There is nowhere to say that standard error is closed.
        let _ = io::Write::write_all(&mut io::stderr(), stats::table(stats).as_bytes());
    }
    status.into()
}
