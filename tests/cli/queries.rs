use serde_json::json;

use crate::claims::{MAKER, knapsack};
use crate::{piped, pnet};

#[test]
fn explain_lists_rivals_and_concurrent_transitions() {
    let answer = pnet("explain ochmanski.pnet a --format json").json();
    assert_eq!(
        answer["rivals"][0],
        json!({ "transition": "b", "place": "p", "trace": ["c"], "step": { "a": 1, "b": 1 } })
    );
    assert_eq!(
        (answer["concurrent"].as_array().unwrap().len(), &answer["undecided"]),
        (2, &json!([]))
    );
    let itself = pnet("explain self-concurrent.pnet t --format json").json();
    assert_eq!(itself["concurrent"][0]["step"], json!({ "t": 2 }));
    assert_eq!(
        pnet("explain choice.pnet s --format json").json()["findings"][0]["code"],
        "semantic-conflict"
    );
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    let run = pnet("explain philosophers.pnet fork");
    assert_eq!(run.code, 2);
    assert_eq!(
        run.stderr,
        "error: philosophers.pnet: there is no place or transition `fork`; did you mean `fork[0]`?\n"
    );
}

#[test]
fn states_says_whether_its_count_is_complete() {
    assert_eq!(pnet("states choice.pnet").stdout, "2 markings, 2 edges\n");
    assert!(piped("states -", MAKER).stdout.starts_with("infinitely many markings"));
    for (net, infinite) in [(MAKER.to_owned(), true), (knapsack(), false)] {
        let count = piped("states - --budget 300ms --format json", net).json();
        assert_eq!([&count["complete"], &count["infinite"]], [false, infinite]);
    }
    let broken = piped("states -", "place");
    assert!(broken.code == 1 && broken.stderr.contains("syntax-error"));
}

#[test]
fn pnml_is_named_by_id_in_json_and_by_label_for_people() {
    let pnml = r#"<pnml><net id="n"><page id="g">
        <place id="p1"><name><text>stock</text></name><initialMarking><text>2</text></initialMarking></place>
        <transition id="t1"><name><text>sell</text></name></transition>
        <arc id="a" source="p1" target="t1"/></page></net></pnml>"#;
    assert_eq!(piped("check - --format json", pnml).json()["findings"][0]["place"], "p1");
    assert!(piped("check -", pnml).stdout.contains("`sell` can take from `stock` twice"));
    assert!(piped("explain - sell", pnml).stdout.contains("itself on `stock`"));
}

#[test]
fn nodes_that_share_a_label_are_told_apart_by_id() {
    let choice = |id| {
        format!(
            "<transition id='{id}'><name>check</name></transition><arc source='p' target='{id}'/>"
        )
    };
    let pnml = format!(
        "<pnml><net><place id='p'><initialMarking>1</initialMarking></place>{}{}</net></pnml>",
        choice("t1"),
        choice("t2")
    );
    assert!(piped("check -", &pnml).stdout.contains("`check (t1)` and `check (t2)` need"));
    assert!(piped("explain - check", &pnml).stderr.contains("give an id instead: `t1`, `t2`"));
}
