//! The engine through its public interface.

mod at_a_glance;
mod claims;
mod definitions;
mod edits;
mod large;
mod limits;
mod portfolio;
mod theory;
mod unbounded;

use std::time::Duration;

use pnet_analysis::{Analysis, Options, analyse};
use pnet_net::FindingKind;

/// No test may depend on the speed of the machine.
fn patient() -> Options {
    Options::default().with_budget(Duration::from_secs(300))
}

/// With all methods but one.
fn without(method: &str) -> Options {
    let mut options = patient();
    let others = pnet_analysis::method_names().into_iter().filter(|&name| name != method);
    options.methods = Some(others.map(str::to_owned).collect());
    options
}

/// The places with a violation, and those with a conflict.
fn found(analysis: &Analysis) -> [Vec<&str>; 2] {
    FindingKind::ALL.map(|kind| {
        let findings = analysis.findings().filter(|witness| witness.kind() == kind);
        findings.map(|witness| analysis.net().place_name(witness.place())).collect()
    })
}

#[track_caller]
fn decided(text: &str) -> Analysis {
    let analysis = analyse(&pnet_testing::net(text), &patient());
    assert!(analysis.is_complete(), "{analysis:?}");
    analysis
}

#[track_caller]
fn assert_findings(text: &str, violations: &[&str], conflicts: &[&str]) {
    assert_eq!(found(&decided(text)), [violations, conflicts]);
}
