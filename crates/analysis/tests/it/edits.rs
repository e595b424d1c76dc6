//! What carries over from one version of a net to the next.

use pnet_analysis::{Analysis, analyse};
use pnet_testing::{net, oracle, random};

use crate::{decided, found, patient};

const NOISE: &str = "for i in 0..40 { place on[i] = 1, off[i]
    transition down[i]: on[i] -> off[i]  transition up[i]: off[i] -> on[i] }";
const DETOUR: &str = "place a = 1, b, s  transition x: a -> b  transition y: b -> s
    transition t: s -> ()  transition u: s -> ()";

fn after(previous: &Analysis, text: &str) -> Analysis {
    analyse(&net(text), &patient().with_previous(Some(previous.clone())))
}

fn trace_at_s(analysis: &Analysis) -> Vec<&str> {
    let witness =
        analysis.findings().find(|w| analysis.net().place_name(w.place()) == "s").unwrap();
    witness.trace().firings().map(|t| analysis.net().transition_name(t)).collect()
}

#[test]
fn a_large_net_keeps_its_witness_and_a_small_one_gets_the_shortest() {
    let (before, shortcut) = (decided(&format!("{DETOUR} {NOISE}")), "transition z: a -> s");
    assert_eq!(trace_at_s(&after(&before, &format!("{shortcut} {DETOUR} {NOISE}"))), ["x", "y"]);
    assert_eq!(trace_at_s(&after(&before, &format!("{shortcut} {DETOUR}"))), ["z"]);
}

#[test]
fn witnesses_and_proofs_that_no_longer_hold_are_dropped() {
    let text = format!("{DETOUR} {NOISE}");
    let before = decided(&text);
    assert_eq!(found(&after(&before, &text.replace("a = 1", "a"))), [[""; 0], []]);
    assert_eq!(found(&after(&before, &text.replace("b -> s", "b -> 2*s"))), [["s"], ["s"]]);
}

#[test]
fn what_is_known_of_another_net_never_changes_an_answer() {
    let mut previous = None;
    for small in (0..150).map(random::net) {
        let Some(truth) = oracle::truth(&small) else { continue };
        let mut builder = pnet_net::NetBuilder::from(&*small);
        for at in 0..20 {
            let (place, t) =
                (builder.place(format!("once{at}"), 1), builder.transition(format!("go{at}")));
            builder.consume(place, t, 1).unwrap();
        }
        let analysis = analyse(&builder.build().into(), &patient().with_previous(previous.take()));
        let findings: Vec<_> = analysis.findings().map(|w| (w.kind(), w.place())).collect();
        assert_eq!(findings, truth.findings.into_keys().collect::<Vec<_>>());
        assert!(analysis.is_complete());
        previous = Some(analysis);
    }
}
