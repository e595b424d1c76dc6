//! Nets with far too many markings to list.

use pnet_analysis::{Proof, Verdict, count_states};
use pnet_testing::{example, net};

use crate::{decided, found, patient};

fn philosophers(count: usize) -> String {
    example("philosophers").replace("N = 5", &format!("N = {count}"))
}

#[test]
fn a_thousand_philosophers_are_decided() {
    let analysis = decided(&philosophers(1000));
    assert_eq!(found(&analysis).map(|places| places.len()), [0, 1000]);
    assert!(analysis.net().transitions().all(|t| analysis.can_fire(t) == Verdict::Yes));
    let relations =
        analysis.relations(analysis.net().find_transition("take[7]").unwrap(), &patient());
    assert_eq!(
        relations.neighbours.iter().filter(|other| other.rival.witness().is_some()).count(),
        2
    );
}

#[test]
fn markings_are_counted_without_being_listed() {
    // The ways to seat eaters with no two side by side are the Lucas numbers.
    let states = count_states(&net(&philosophers(100)), &patient());
    assert_eq!(
        (states.markings.to_string().as_str(), states.limit),
        ("792070839848372253127", None)
    );
}

#[test]
fn an_absence_is_explained_by_a_small_invariant() {
    let analysis = decided(
        "place log = 1
         for i in 0..50 {
           place idle[i] = 1, busy[i]
           transition start[i]: idle[i] + log -> busy[i] + log
           transition stop[i]: busy[i] + log -> idle[i] + log
         }",
    );
    let net = analysis.net();
    let relations = analysis.relations(net.find_transition("start[3]").unwrap(), &patient());
    let peaceful: Vec<_> =
        relations.neighbours.iter().filter_map(|other| other.rival.reason()).collect();
    let [Proof::Invariant(invariant)] = peaceful[0].proofs() else { panic!("{peaceful:?}") };
    let names: Vec<_> = invariant.weights.iter().map(|entry| net.place_name(entry.0)).collect();
    assert_eq!((names, invariant.bound, invariant.constant), (vec!["idle[3]", "busy[3]"], 1, true));
    assert_eq!((peaceful.len(), relations.limit), (1, None));
}

#[test]
fn a_walks_witness_keeps_only_the_firings_that_matter() {
    let analysis = decided(
        "for i in 0..30 {
           for j in 0..=20 { place at[i, j] }
           place start[i] = 1
           transition enter[i]: start[i] -> at[i, 0]
           for j in 0..20 { transition step[i, j]: at[i, j] -> at[i, j + 1] }
           transition left[i]: at[i, 20] -> start[i]
           transition right[i]: at[i, 20] -> start[i]
         }",
    );
    assert_eq!(
        analysis.findings().map(|witness| witness.trace().len()).collect::<Vec<_>>(),
        [21; 30]
    );
}

#[test]
fn consumers_that_all_need_one_token_are_not_tried_pair_by_pair() {
    let analysis =
        decided("place s = 2, r = 1  for i in 0..50000 { transition t[i]: s + r -> () }");
    assert_eq!(found(&analysis), [vec![], vec!["s", "r"]]);
}

#[test]
fn a_witness_from_a_long_walk_leaves_out_the_rounds_of_the_neighbours() {
    let analysis = decided(
        "for i in 0..200 {
            const j = (i + 1) % 200
            place fork[i] = 1, thinking[i] = 1, hungry[i], waiting[i], eating[i]
            transition wake[i]: thinking[i] -> hungry[i]
            transition left[i]: hungry[i] + fork[i] -> waiting[i]
            transition right[i]: waiting[i] + fork[j] -> eating[i]
            transition put[i]: eating[i] -> thinking[i] + fork[i] + fork[j]
        }",
    );
    assert_eq!(Vec::from_iter(analysis.findings().map(|witness| witness.trace().len())), [3; 200]);
}
