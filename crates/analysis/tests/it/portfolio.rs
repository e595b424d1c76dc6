//! Which methods run, and on which threads.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use fastrand::Rng;
use pnet_analysis::{Analysis, Cancel, Limit, Options, Slices, Stats, Verdict, analyse, verify};
use pnet_net::{Claim, FindingKind, Net};
use pnet_testing::space::Space;
use pnet_testing::{example, net, outline, random};

use crate::limits::OUT_OF_REACH;
use crate::{found, patient, without};

/// With how many slices it took.
fn in_slices(net: &Arc<Net>, options: Options) -> (Analysis, usize) {
    let mut work = Slices::new(net.clone(), options, |_| {});
    for slices in 1.. {
        match work.step() {
            Break(analysis) => return (analysis, slices),
            Continue(rest) => work = rest,
        }
    }
    unreachable!()
}

fn only(methods: &[&str]) -> Options {
    let mut options = patient();
    options.methods = Some(methods.iter().map(|&name| name.into()).collect());
    options
}

#[test]
fn without_threads_the_verdicts_are_the_same() {
    let verdicts =
        |analysis: &Analysis| Vec::from_iter(analysis.claims().iter().map(|one| one.verdict));
    for seed in 0..200 {
        let net = random::any(seed);
        if !Space::of(&net).is_whole {
            continue;
        }
        // Without the search of all markings, these small nets come to a race too.
        let mut options = without("exhaustive");
        options.claims = random::claims(&net, &mut Rng::with_seed(seed));
        let expected = analyse(&net, &patient().with_claims(options.claims.clone()));
        for analysis in [analyse(&net, &options), in_slices(&net, options).0] {
            assert_eq!(
                (found(&analysis), verdicts(&analysis)),
                (found(&expected), verdicts(&expected)),
                "{}",
                outline(&net)
            );
        }
    }
}

#[test]
fn a_large_net_is_decided_in_slices() {
    let net = net(&example("philosophers").replace("N = 5", "N = 60"));
    let (analysis, slices) =
        in_slices(&net, patient().with_claims(vec![Claim::Live, Claim::Reversible]));
    assert!(slices > 3 && found(&analysis)[1].len() == 60);
    assert!(analysis.claims().iter().all(|judgement| judgement.verdict == Verdict::Yes));
}

#[test]
fn slices_start_no_thread_and_can_be_cancelled_or_dropped() {
    let (cancel, stats) = (Cancel::new(), Stats::default());
    let mut options = without("recipes").with_cancel(cancel.clone());
    options.stats = Some(stats.clone());
    let mut work = Slices::new(net(OUT_OF_REACH), options, |_| {});
    while stats.methods().iter().all(|method| method.name != "diagrams") {
        work = work.step().continue_value().expect("the conflict is out of reach");
    }
    let between_slices = stats.methods();
    std::thread::sleep(std::time::Duration::from_millis(20));
    assert_eq!(stats.methods(), between_slices);
    cancel.cancel();
    assert_eq!(work.step().break_value().unwrap().limit(), Some(Limit::Cancelled));

    let mut work = Slices::new(net(OUT_OF_REACH), without("recipes"), |_| {});
    for _ in 0..100 {
        work = work.step().continue_value().unwrap();
    }
}

#[test]
fn only_the_chosen_methods_run_and_each_is_credited() {
    let (net, stats) = (net(&example("deadlock")), Stats::default());
    let mut options = only(&["stubborn"]).with_claims(vec![Claim::DeadlockFree, Claim::Bounded]);
    options.stats = Some(stats.clone());
    let judged = verify(&net, &options);
    assert_eq!((judged[0].verdict, judged[1].limit), (Verdict::No, Some(Limit::Methods)));
    let closed = stats.methods().into_iter().map(|method| (method.name, method.closed));
    assert_eq!(
        Vec::from_iter(closed.filter(|entry| !["facts", "extras"].contains(&entry.0))),
        [("stubborn", 1)]
    );
}

#[test]
fn the_findings_get_the_methods_for_formulas() {
    let net = net(&example("mutual-exclusion"));
    let expected = analyse(&net, &patient());
    for method in ["prover", "stubborn"] {
        let analysis = analyse(&net, &only(&[method]));
        assert!(analysis.is_complete(), "{method}");
        assert!(
            FindingKind::ALL.iter().all(|&kind| analysis.verdict(kind) == expected.verdict(kind))
        );
    }
}
