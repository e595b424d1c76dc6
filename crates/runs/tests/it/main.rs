//! Processes and runs, against known values and against brute force.

mod brute_force;
mod counts;
mod known;
mod theorems;

use std::time::Duration;

use pnet_analysis::Options;
use pnet_net::Net;
use pnet_runs::{Runs, Scope, Sequence, maximal_runs};

/// No test may depend on the speed of the machine.
fn patient() -> Options {
    Options::default().with_budget(Duration::from_secs(300))
}

fn runs(net: &Net) -> Runs {
    maximal_runs(net, Scope::default(), &patient()).unwrap()
}

/// For nets whose transitions are single letters.
fn sequence(net: &Net, letters: &str) -> Sequence {
    letters.chars().map(|letter| net.find_transition(&letter.to_string()).unwrap()).collect()
}
