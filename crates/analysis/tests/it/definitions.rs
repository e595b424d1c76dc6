//! Seeded random nets, against the brute-force oracle.

use std::collections::{BTreeMap, BTreeSet};

use pnet_analysis::{Verdict, analyse, count_states};
use pnet_testing::{oracle, outline, random};

use crate::patient;

#[test]
fn all_answers_agree_with_the_definitions() {
    let (mut nets, mut hidden, mut clean) = (0, 0, 0);
    for net in (0..3000).map(random::net) {
        let Some(truth) = oracle::truth(&net) else { continue };
        let (analysis, about) = (analyse(&net, &patient()), outline(&net));
        assert!(analysis.is_complete(), "{about}");
        let findings: BTreeMap<_, _> =
            analysis.findings().map(|w| ((w.kind(), w.place()), w.trace().len())).collect();
        assert_eq!(findings, truth.findings, "the findings and their shortest traces, in {about}");

        let (mut rivals, mut concurrent) = (BTreeSet::new(), BTreeSet::new());
        for t in net.transitions() {
            let relations = analysis.relations(t, &patient());
            assert_eq!(relations.limit, None, "{about}");
            concurrent.extend(relations.self_concurrent.witness().map(|_| (t, t)));
            for other in &relations.neighbours {
                rivals.extend(other.rival.witness().map(|_| (t, other.transition)));
                concurrent.extend(other.concurrent.witness().map(|_| (t, other.transition)));
            }
            let fires = if truth.fires.contains(&t) { Verdict::Yes } else { Verdict::No };
            assert_eq!(analysis.can_fire(t), fires, "{about}");
        }
        assert_eq!((rivals, concurrent), (truth.rivals, truth.concurrent), "{about}");
        let states = count_states(&net, &patient());
        assert_eq!(
            (states.markings, states.edges),
            (truth.markings.into(), truth.edges.into()),
            "{about}"
        );

        nets += 1;
        hidden += usize::from(findings.values().any(|&depth| depth > 0));
        clean += usize::from(findings.is_empty());
    }
    println!(
        "{nets} nets: {hidden} with a finding that the initial marking hides, {clean} with none"
    );
    assert!(
        nets > 2000 && 3 * hidden > nets && 10 * clean > nets && 3 * (hidden + clean) > 2 * nets
    );
}
