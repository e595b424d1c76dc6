use pnet_testing::example;
use serde_json::{Value, json};

use crate::claims::{MAKER, TABLE, verdicts};
use crate::piped;

fn properties(net: &str) -> Value {
    let run = piped("properties - --invariants --format json", net);
    assert_eq!(run.code, 0);
    run.json()
}

#[test]
fn the_textbooks_nets_have_their_known_values() {
    let workflow: String = example("workflow")
        .split_inclusive('\n')
        .filter(|line| !line.starts_with("final"))
        .collect();
    for (net, expected) in [
        (TABLE.to_owned(), "no yes yes no no no"),
        (example("philosophers"), "yes yes yes yes yes no"),
        (example("mutual-exclusion"), "yes yes yes yes yes no"),
        (format!("{workflow}final closed == 1"), "yes yes yes no no yes"),
        (workflow, "no yes yes no no yes"),
        (MAKER.to_owned(), "yes no no yes no no"),
        (format!("{MAKER}transition use: n -> ()"), "yes no no yes yes no"),
    ] {
        let (report, claims) =
            (properties(&net), "deadlock-free bounded safe live reversible sound");
        for (claim, verdict) in claims.split(' ').zip(expected.split(' ')) {
            assert!(verdicts(&report).contains(&format!("{claim}: {verdict}")), "{claim} of {net}");
        }
        let sound = &report["claims"][6];
        assert!(sound["verdict"] == "yes" || sound["cause"] == "not-a-workflow-net", "{sound}");
    }
}

#[test]
fn json_has_bounds_classes_and_invariants() {
    let report = properties("place a = 3, b  transition pair: 2*a -> b  transition part: b -> 2*a");
    assert_eq!(report["bounds"], json!({ "a": 3, "b": 1 }));
    let only = |invariant| json!({ "complete": true, "invariants": [invariant] });
    assert_eq!(
        report["place_invariants"],
        only(json!({ "weights": { "a": 1, "b": 2 }, "tokens": 3 }))
    );
    assert_eq!(
        report["transition_invariants"],
        only(json!({ "weights": { "pair": 1, "part": 1 } }))
    );
    assert_eq!(properties(MAKER)["bounds"], json!({ "g": 1, "n": "unbounded" }));
    assert_eq!(
        properties("place i = 1, o  transition t: i -> o")["classes"],
        json!({
            "ordinary": true, "state_machine": true, "marked_graph": false, "free_choice": true,
            "extended_free_choice": true, "asymmetric_choice": true, "workflow": true,
        })
    );
    assert!(piped("properties - --format json", MAKER).json().get("place_invariants").is_none());
}

#[test]
fn a_list_of_invariants_that_is_cut_short_says_so() {
    let ring = "for i in 0..60 { place a[i], b[i]
        transition t[i]: a[i] + b[i] -> a[(i + 1) % 60] + b[(i + 1) % 60] }";
    let report = piped("properties - --invariants --memory 1MiB --format json", ring).json();
    assert_eq!(report["place_invariants"], json!({ "complete": false, "invariants": [] }));
    assert_eq!(report["transition_invariants"]["complete"], true);
    let shown = piped("properties - --invariants --memory 1MiB", ring).stdout;
    assert!(
        shown.contains("maybe more: the memory cap") && shown.contains("`--memory`"),
        "{shown}"
    );
}

#[test]
fn people_get_a_table() {
    let net =
        format!("{MAKER}place a = 3, b  transition pair: 2*a -> b  transition part: b -> 2*a");
    insta::assert_snapshot!(piped("properties - --invariants", net).stdout);
}
