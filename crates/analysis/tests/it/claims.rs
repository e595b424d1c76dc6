//! Every kind of claim against brute force, with all evidence replayed.

use std::collections::BTreeMap;

use fastrand::Rng;
use pnet_analysis::{Cause, Effort, Judgement, PlaceBound, Verdict, analyse, place_bounds, verify};
use pnet_net::{Claim, Condition, Net, NetBuilder};
use pnet_testing::space::{Space, after, meets};
use pnet_testing::{net, outline, random};

use crate::patient;

#[track_caller]
fn check_evidence(net: &Net, claim: &Claim, finals: &[Condition], judgement: &Judgement) {
    let has_trace = (judgement.verdict == Verdict::Yes) == matches!(claim, Claim::Reachable(_));
    let space = if *claim == Claim::Sound { Space::of_workflow(net) } else { Some(Space::of(net)) };
    let Some(space) = space else {
        return assert_eq!(judgement.cause, Some(Cause::NotAWorkflowNet));
    };
    let enabled = || Condition::Enabled(judgement.transition.unwrap());
    if !has_trace {
        return assert!(!judgement.reason.as_ref().unwrap().proofs().is_empty());
    } else if *claim == Claim::QuasiLive || judgement.cause == Some(Cause::DeadTransition) {
        return assert!(!space.reaches(&enabled()));
    }
    let end = after(net, &space.markings[0], judgement.trace.as_ref().unwrap());
    let is_lost = |goal: &Condition| !Space::from(net, end.clone()).reaches(goal);
    let is_shown = match (claim, judgement.cause) {
        (Claim::Always(condition), _) => !meets(net, &end, condition),
        (Claim::Never(condition) | Claim::Reachable(condition), _) => meets(net, &end, condition),
        (Claim::AlwaysReachable(condition), _) => is_lost(condition),
        (Claim::DeadlockFree, _) => {
            meets(net, &end, &Condition::Dead) && !finals.iter().any(|each| meets(net, &end, each))
        }
        (Claim::Safe, _) => end.iter().any(|&tokens| tokens > 1),
        (Claim::Live, _) => is_lost(&enabled()),
        (Claim::Reversible, _) => is_lost(&space.exactly(&space.markings[0])),
        (_, Some(Cause::NoCompletion)) => is_lost(&space.completion()),
        (_, Some(Cause::ImproperCompletion)) => {
            end[net.workflow().unwrap().sink.index()] > 0 && end.iter().sum::<u64>() > 1
        }
        _ => {
            let grown = after(net, &end, judgement.pump.as_ref().unwrap());
            grown != end && grown.iter().zip(&end).all(|(grown, before)| grown >= before)
        }
    };
    assert!(is_shown, "{claim:?}: {judgement:?} in {}", outline(net));
}

#[test]
fn every_claim_is_decided_as_brute_force_decides_it() {
    let mut seen = BTreeMap::<_, usize>::new();
    for seed in 0..1500 {
        let (net, rng) = (random::any(seed), &mut Rng::with_seed(seed));
        let (space, mut claims) = (Space::of(&net), random::claims(&net, rng));
        let finals: Vec<_> = (0..rng.usize(..3)).map(|_| random::condition(&net, rng, 1)).collect();
        claims.retain(|claim| {
            space.holds(claim, &finals).is_some() || matches!(claim, Claim::Bounded | Claim::Sound)
        });
        let options = patient().with_claims(claims.clone()).with_finals(finals.clone());
        let judgements = if seed % 2 == 0 {
            verify(&net, &options)
        } else {
            analyse(&net, &options).claims().to_vec()
        };
        for (claim, judgement) in claims.iter().zip(&judgements) {
            let holds = judgement.verdict == Verdict::Yes;
            assert_ne!(judgement.verdict, Verdict::Unknown, "{claim:?} in {}", outline(&net));
            assert_eq!(
                holds,
                space.holds(claim, &finals).unwrap_or(holds),
                "{claim:?} in {}",
                outline(&net)
            );
            check_evidence(&net, claim, &finals, judgement);
            *seen.entry((claim.keyword(), holds)).or_default() += 1;
        }
    }
    assert!(seen.len() == 22 && seen.values().all(|&count| count >= 50), "{seen:?}");
}

/// With so many markings beside them, no search lists those of the random nets.
#[test]
fn claims_are_decided_alike_beside_a_large_net() {
    for seed in 0..240 {
        let (small, rng) = (random::any(seed), &mut Rng::with_seed(seed));
        let (space, mut builder) = (Space::of(&small), NetBuilder::from(&*small));
        for at in 0..24 {
            let (on, off) =
                (builder.place(format!("on{at}"), 1), builder.place(format!("off{at}"), 0));
            for (from, to) in [(on, off), (off, on)] {
                let transition = builder.transition(format!("{at}:{}", from.index()));
                builder.consume(from, transition, 1).unwrap();
                builder.produce(transition, to, 1).unwrap();
            }
        }
        let mut claims = random::claims(&small, rng);
        claims.retain(|claim| {
            space.is_whole
                && !matches!(claim, Claim::Sound | Claim::DeadlockFree)
                && !format!("{claim:?}").contains("Dead")
        });
        let judgements = verify(&builder.build().into(), &patient().with_claims(claims.clone()));
        for (claim, judgement) in claims.iter().zip(judgements) {
            let right = if space.holds(claim, &[]).unwrap() { Verdict::Yes } else { Verdict::No };
            assert_eq!(judgement.verdict, right, "{claim:?} in {}", outline(&small));
        }
    }
}

#[test]
fn bounds_are_those_of_brute_force() {
    let mut unbounded = 0;
    for net in (0..1500).map(random::any) {
        let (space, bounds) = (Space::of(&net), place_bounds(&net, &patient()));
        for (bound, seen) in bounds.iter().zip(space.most()) {
            match bound {
                PlaceBound::Most(most) => {
                    assert!(seen == *most || (seen < *most && !space.is_whole), "{}", outline(&net))
                }
                _ => assert!(
                    *bound == PlaceBound::Unbounded && !space.is_whole && seen > 1,
                    "{}",
                    outline(&net)
                ),
            }
        }
        let analysis = analyse(
            &net,
            &patient()
                .with_boundedness(Effort::Full)
                .with_budget(std::time::Duration::from_secs(if space.is_whole { 300 } else { 0 })),
        );
        if space.is_whole {
            assert!(analysis.has_exact_bounds());
            assert_eq!(analysis.bounds(), space.most().into_iter().map(Some).collect::<Vec<_>>());
        }
        let bounded = verify(&net, &patient().with_claims(vec![Claim::Bounded]))[0].verdict;
        assert_eq!(
            bounded == Verdict::No,
            bounds.contains(&PlaceBound::Unbounded),
            "{}",
            outline(&net)
        );
        unbounded += usize::from(bounded == Verdict::No);
    }
    assert!(unbounded >= 50, "{unbounded}");
}

fn verdicts(text: &str) -> Vec<&'static str> {
    let claims = [Claim::DeadlockFree, Claim::Bounded, Claim::Safe, Claim::Live, Claim::Reversible];
    verify(&net(text), &patient().with_claims(claims.into()))
        .iter()
        .map(|each| each.verdict.as_str())
        .collect()
}

#[test]
fn what_stays_reachable_is_decided_in_unbounded_nets() {
    let make = "place g = 1, n  transition make: g -> g + n";
    assert_eq!(verdicts(make), ["yes", "no", "no", "yes", "no"]);
    assert_eq!(
        verdicts(&format!("{make}  transition use: n -> ()")),
        ["yes", "no", "no", "yes", "yes"]
    );
    assert_eq!(verdicts("place p = 1"), ["no", "yes", "yes", "yes", "yes"]);
}

#[test]
fn a_place_can_be_unbounded_with_no_pump_that_fills_it() {
    let net = net("place first = 1, second, n, m
        transition make: first -> first + n  transition switch: first -> second
        transition move: second + n -> second + m");
    let (one, unbounded) = (PlaceBound::Most(1), PlaceBound::Unbounded);
    assert_eq!(place_bounds(&net, &patient()), [one, one, unbounded, unbounded]);
    let analysis = analyse(&net, &patient().with_boundedness(Effort::Little));
    let grown: Vec<_> = analysis
        .growths()
        .iter()
        .flat_map(|growth| &growth.places)
        .map(|&p| net.place_name(p))
        .collect();
    assert_eq!(grown, ["n"]);
}

#[test]
fn a_deadlock_of_a_thousand_is_found_unasked_and_has_no_spare_firing() {
    let net = net("const N = 1000  for i in 0..N {
        place fork[i] = 1, thinking[i] = 1, waiting[i], eating[i]
        transition left[i]: thinking[i] + fork[i] -> waiting[i]
        transition right[i]: waiting[i] + fork[(i + 1) % N] -> eating[i]
        transition put[i]: eating[i] -> thinking[i] + fork[i] + fork[(i + 1) % N] }");
    let analysis =
        analyse(&net, &patient().with_deadlocks(Effort::Little).with_boundedness(Effort::Little));
    assert_eq!(analysis.deadlock_free().trace.as_ref().map(|trace| trace.len()), Some(1000));
    assert_eq!((analysis.bounded().verdict, analysis.has_cycle()), (Verdict::Yes, Verdict::Yes));
}
