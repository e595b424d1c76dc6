use std::collections::BTreeSet;

use num_bigint::BigUint;
use pnet_analysis::{Limit, analyse};
use pnet_net::FindingKind;
use pnet_runs::{Scope, Separation, maximal_runs, separation};
use pnet_testing::{example, net, outline};

use crate::brute_force::finite_nets;
use crate::{patient, runs};

fn factorial(n: u32) -> BigUint {
    (1..=n).product()
}

#[test]
fn runs_and_their_counts_agree_with_brute_force() {
    let (mut nets, mut with_several_processes, mut with_hidden_conflict) = (0, 0, 0);
    for listing in finite_nets(4000) {
        let expected = listing.maximal().into_iter().map(|run| {
            let counts = (run.len().into(), Some(listing.processes(run).into()));
            (run.first().unwrap().clone(), counts, Some(listing.is_conflict_free(run)))
        });
        let found = runs(&listing.net);
        let actual = found.listed.iter().map(|run| {
            (
                run.sequence.clone(),
                (run.sequences.clone(), run.processes.clone()),
                run.conflict_free,
            )
        });
        assert_eq!(
            actual.collect::<BTreeSet<_>>(),
            expected.collect(),
            "{}",
            outline(&listing.net)
        );
        assert!(found.is_complete());

        let cut = maximal_runs(&listing.net, Scope::new(2, 1000), &patient()).unwrap();
        let is_cut = |run: &&BTreeSet<_>| {
            run.iter().all(|s: &Vec<_>| s.len() == 2) && !listing.maximal().contains(run)
        };
        assert_eq!(cut.cut, listing.runs.iter().filter(is_cut).count().into());
        assert_eq!(cut.cut + cut.maximal, cut.listed.len().into());

        nets += 1;
        with_several_processes +=
            usize::from(found.listed.iter().any(|run| run.processes > Some(1_u8.into())));
        with_hidden_conflict += usize::from(found.listed.iter().any(|run| run.conflict.is_some()));
    }
    println!(
        "{nets} nets: {with_several_processes} with several processes in a run, {with_hidden_conflict} hide a conflict"
    );
    assert!(nets > 600 && with_several_processes > 150 && with_hidden_conflict > 10);
}

#[test]
fn separation_agrees_with_brute_force() {
    let mut seen = [0, 0];
    for listing in finite_nets(4000) {
        let analysis = analyse(&listing.net, &patient());
        for conflict in
            analysis.findings().filter(|witness| witness.kind() == FindingKind::Conflict)
        {
            let after: Vec<_> = conflict.trace().firings().collect();
            let step: Vec<_> =
                listing.net.transitions().map(|t| conflict.step().times(t)).collect();
            let hides = |run| listing.holds_all_sides(run, &after, &step);
            match separation(&analysis, conflict, &patient()) {
                Separation::HiddenIn(sequence) => assert!(hides(listing.run_of(&sequence))),
                other => assert!(other != Separation::Unknown && !listing.runs.iter().any(hides)),
            }
            seen[usize::from(listing.runs.iter().any(hides))] += 1;
        }
    }
    assert!(seen[0] > 200 && seen[1] > 10, "{seen:?}");
}

#[test]
fn independent_firings_are_counted_without_being_listed() {
    let found =
        runs(&net("place done  for i in 0..20 { place p[i] = 1  transition t[i]: p[i] -> done }"));
    let [run] = &found.listed[..] else { panic!("{found:?}") };
    assert_eq!((&run.sequences, &run.processes), (&factorial(20), &Some(1_u8.into())));

    let choices = net(
        "for i in 0..40 { place p[i] = 1  transition t[i]: p[i] -> ()  transition u[i]: p[i] -> () }",
    );
    let found = maximal_runs(&choices, Scope::new(50, 3), &patient()).unwrap();
    assert_eq!(
        (&found.maximal, found.listed.len(), found.is_complete()),
        (&(1_u64 << 40).into(), 3, false)
    );
}

#[test]
fn processes_are_counted_without_being_listed_where_tokens_flow_one_way() {
    let text = "place pool, all  for i in 0..7 {
        place a[i] = 1, b[i]  transition make[i]: a[i] -> pool + all  transition use[i]: pool + b[i] -> () }
        transition open: 7*all -> sum(i in 0..7) b[i]";
    assert_eq!(runs(&net(text)).listed[0].processes, Some(factorial(7)));
}

#[test]
fn endless_runs_are_cut_by_the_depth_or_by_the_budget() {
    let found = runs(&net("place p = 1  transition t: p -> p"));
    assert_eq!(
        (found.listed[0].sequence.len(), found.listed[0].is_maximal, found.is_complete()),
        (50, false, false)
    );

    let options = patient().with_memory(1 << 20);
    let found = maximal_runs(&net(&example("philosophers")), Scope::new(50, 5), &options).unwrap();
    assert!(
        found.depth < 50 && found.limit == Some(Limit::Memory) && found.listed.len() == 5,
        "{found:?}"
    );
}
