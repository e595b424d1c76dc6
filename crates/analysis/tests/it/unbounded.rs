//! Nets with endlessly many markings.

use pnet_analysis::Proof;
use pnet_net::FindingKind;

use crate::{assert_findings, decided};

const PRODUCER: &str = "place ready = 1, buffer  transition make: ready -> ready + buffer\n";

#[test]
fn one_consumer_is_concurrent_with_itself() {
    assert_findings(&format!("{PRODUCER} transition eat: buffer -> ()"), &["buffer"], &[]);
}

#[test]
fn one_consumer_with_a_lock_is_not() {
    assert_findings(
        &format!("{PRODUCER} place lock = 1  transition eat: buffer + lock -> lock"),
        &[],
        &[],
    );
}

#[test]
fn two_consumers_that_take_turns_never_meet() {
    let turns = "place a = 1, b  transition t: buffer + a -> b  transition u: buffer + b -> a";
    assert_findings(&format!("{PRODUCER} {turns}"), &[], &[]);
}

#[test]
fn two_readers_are_short_of_tokens_only_at_first() {
    let readers = "place x = 1, y = 1
        transition t: buffer + x -> buffer + x  transition u: buffer + y -> buffer + y";
    assert_findings(&format!("{PRODUCER} {readers}"), &["buffer"], &["buffer"]);

    let analysis = decided(&format!("{} {readers}", PRODUCER.replace(", buffer", ", buffer = 2")));
    let buffer = analysis.net().find_place("buffer").unwrap();
    let reason = analysis.answer(buffer, FindingKind::Conflict).reason().unwrap();
    assert_eq!(reason.proofs(), [Proof::EnoughTokens(buffer)], "with two tokens they never are");
}

#[test]
fn two_consumers_are_short_of_tokens_only_at_first() {
    let once = "place x = 1, y = 1  transition t: buffer + x -> ()  transition u: buffer + y -> ()";
    assert_findings(&format!("{PRODUCER} {once}"), &["buffer"], &["buffer"]);
}

#[test]
fn a_conflict_after_20000_firings_has_a_folded_witness() {
    let rivals = "place s = 1  transition t: s + 20000*buffer -> ()  transition u: s -> ()";
    let cycle = "place a = 1, b, buffer  transition go: a -> b  transition make: b -> a + buffer";
    let noise = "for i in 0..20 { place on[i] = 1, noise[i]  transition hum[i]: on[i] -> on[i] + noise[i] }";
    for (producer, firings) in [(PRODUCER, 20_000), (cycle, 40_000)] {
        for noise in ["", noise] {
            let analysis = decided(&format!("{producer} {rivals} {noise}"));
            let [witness] = analysis.findings().collect::<Vec<_>>()[..] else {
                panic!("{analysis:?}")
            };
            assert_eq!((witness.trace().len(), witness.trace().repeats().len()), (firings, 1));
        }
    }
}

#[test]
fn a_self_loop_that_the_state_equation_ignores_is_heeded() {
    let analysis = decided(&format!(
        "{PRODUCER} place key = 1, s
         transition never: 2*key + buffer -> 2*key + 2*s  transition t: s -> ()"
    ));
    assert_eq!((analysis.findings().count(), analysis.dead_transitions().count()), (0, 2));
}
