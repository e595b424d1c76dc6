//! The nets whose values are known from the literature, and from reading the definitions by brute force.

use pnet_analysis::count_states;
use pnet_net::FindingKind;
use pnet_testing::example;

use crate::{decided, found, patient};

#[test]
fn known_nets_have_their_markings_and_findings() {
    let table: [(&str, u32, &[&str], &[&str]); 10] = [
        ("two-producers", 7, &[], &[]),
        ("ochmanski", 14, &["p"], &["p"]),
        ("ochmanski-3", 15, &["p"], &[]),
        ("choice", 2, &[], &["s"]),
        ("choice-2", 3, &["s"], &["s"]),
        ("self-concurrent", 3, &["s"], &[]),
        ("readers", 4, &[], &["s"]),
        ("in-turn", 3, &[], &[]),
        ("other-place", 2, &[], &["r"]),
        ("weights", 4, &["s"], &["s"]),
    ];
    for (name, markings, violations, conflicts) in table {
        let analysis = decided(&example(name));
        assert_eq!(found(&analysis), [violations, conflicts], "{name}");
        assert_eq!(count_states(analysis.net(), &patient()).markings, markings.into(), "{name}");
    }
}

#[test]
fn known_nets_have_their_steps_at_the_start() {
    for (name, kind, expected) in [
        ("ochmanski", FindingKind::Conflict, "abc"),
        ("choice", FindingKind::Conflict, "tu"),
        ("choice-2", FindingKind::Conflict, "ttu"),
        ("self-concurrent", FindingKind::Violation, "tt"),
        ("readers", FindingKind::Conflict, "tu"),
        ("other-place", FindingKind::Conflict, "tu"),
        ("weights", FindingKind::Conflict, "ab"),
    ] {
        let analysis = decided(&example(name));
        let witness = analysis.findings().find(|witness| witness.kind() == kind).unwrap();
        let members = witness.step().members().iter();
        let step: String =
            members.map(|&(t, k)| analysis.net().transition_name(t).repeat(k as usize)).collect();
        assert_eq!((step.as_str(), witness.trace().len()), (expected, 0), "{name}");
    }
}

#[test]
fn a_light_consumer_can_have_no_rival() {
    let analysis = decided(&example("weights"));
    let relations = analysis.relations(analysis.net().find_transition("t").unwrap(), &patient());
    assert_eq!(
        relations.neighbours.iter().filter(|other| other.rival.reason().is_some()).count(),
        2
    );
}
