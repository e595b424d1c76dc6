//! Work that is cut short, and numbers at the edge of 64 bits.

use std::time::Duration;

use pnet_analysis::{Cancel, Limit, Verdict, analyse, analyse_streaming, count_states};
use pnet_net::FindingKind;
use pnet_testing::net;

use crate::{assert_findings, patient, without};

/// The conflict at `s` is there, but only after a counter has run through 60 bits, one by one.
/// Only recipes find it.
pub(crate) const OUT_OF_REACH: &str = "place s = 1, turn[0] = 1
    for i in 0..60 { place low[i] = 1, high[i], turn[i + 1]
        transition set[i]: turn[i] + low[i] -> turn[0] + high[i]
        transition carry[i]: turn[i] + high[i] -> turn[i + 1] + low[i] }
    transition t: s + turn[60] -> ()  transition u: s -> ()";

#[test]
fn what_the_budget_leaves_open_is_unknown() {
    for budget in [Duration::ZERO, Duration::from_millis(300)] {
        let analysis = analyse(&net(OUT_OF_REACH), &without("recipes").with_budget(budget));
        assert_eq!(analysis.verdict(FindingKind::Conflict), Verdict::Unknown);
        assert_eq!(analysis.limit(), Some(Limit::Time));
    }
}

#[test]
fn partial_results_stream_until_the_work_is_cancelled() {
    let cancel = Cancel::new();
    let analysis = analyse_streaming(
        &net(OUT_OF_REACH),
        &without("recipes").with_cancel(cancel.clone()),
        &mut |partial| {
            assert!(!partial.is_finished());
            if partial.verdict(FindingKind::Violation) == Verdict::Yes {
                cancel.cancel();
            }
        },
    );
    assert_eq!(analysis.limit(), Some(Limit::Cancelled));
}

#[test]
fn the_memory_cap_ends_a_count() {
    let states = count_states(&net(OUT_OF_REACH), &patient().with_memory(200_000));
    assert_eq!(states.limit, Some(Limit::Memory));
}

const MAX: &str = "const MAX = 9223372036854775807\n";

#[test]
fn weights_near_2_to_the_63_give_right_answers() {
    let two = "transition t: MAX*s + x -> ()  transition u: MAX*s + y -> ()";
    assert_findings(&format!("{MAX} place s = MAX, x = 1, y = 1 {two}"), &[], &["s"]);
    assert_findings(&format!("{MAX} place s = MAX - 1, x = 1, y = 1 {two}"), &[], &[]);
    let refill = "place z = 1  transition more: z -> MAX*s";
    assert_findings(&format!("{MAX} place s = MAX, x = 1, y = 1 {two} {refill}"), &["s"], &["s"]);
    let many = format!("{MAX} place s = MAX  transition t: s -> ()  transition u: s -> ()");
    assert_findings(&many, &["s"], &["s"]);
}

#[test]
fn a_finding_past_64_bits_is_unknown_and_never_absent() {
    let net = net(&format!(
        "{MAX} place fuel = 3, spent, heap, s = 1
         transition pile: fuel -> spent + MAX*heap
         transition t: s + 3*spent -> ()  transition u: s -> ()"
    ));
    let analysis = analyse(&net, &patient().with_budget(Duration::from_millis(500)));
    assert!(analysis.answer(net.find_place("s").unwrap(), FindingKind::Conflict).is_unknown());
    assert_eq!(count_states(&net, &patient()).limit, Some(Limit::Overflow));
}
