//! The `pnet` program, run as its users run it.

mod budgets;
mod capacities;
mod check;
mod claims;
mod code_hosts;
mod docs;
mod engine;
mod files;
mod imported;
mod modules;
mod pasting;
mod pictures;
mod properties;
mod queries;
mod reports;
mod runs;
mod teaching;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

fn command(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pnet"));
    command.args(args).current_dir(folder).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command.env_remove("GITHUB_WORKSPACE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    // A bad call ends before it reads.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), stdout, stderr }
}

fn pnet_in(folder: &Path, args: &str) -> Run {
    finish(&mut command(folder, &args.split(' ').collect::<Vec<_>>()), b"")
}

/// Runs in the folder of examples.
fn pnet(args: &str) -> Run {
    piped(args, "")
}

fn piped(args: &str, input: impl AsRef<[u8]>) -> Run {
    let args: Vec<_> = args.split(' ').collect();
    finish(&mut command(&pnet_testing::root().join("examples"), &args), input.as_ref())
}
