use serde_json::json;

use crate::{piped, pnet};

#[test]
fn runs_come_with_counts_and_the_hidden_conflict() {
    let answer = pnet("runs ochmanski.pnet --format json").json();
    let conflict = json!({ "place": "p", "trace": [], "step": { "a": 1, "b": 1, "c": 1 } });
    let run = json!({
        "sequence": ["a", "b", "d", "c"], "maximal": true, "sequences": 12, "processes": 6,
        "conflict_free": false, "conflict": conflict,
    });
    assert_eq!((&answer["complete"], &answer["runs"]), (&json!(true), &json!([run])));
    let twenty = piped(
        "runs - --format json",
        "for i in 0..20 { place p[i] = 1 transition t[i]: p[i] -> () }",
    )
    .json();
    assert_eq!(twenty["runs"][0]["sequences"], "2432902008176640000");
}

#[test]
fn an_endless_net_is_cut_and_a_theorem_says_the_rest() {
    let endless = "place p = 1 transition t: p -> p";
    assert_eq!(piped("runs - --depth 3 --format json", endless).json()["complete"], false);
    let text = piped("runs -", endless).stdout;
    assert!(
        text.starts_with("Cut at 50 firings")
            && text.contains("one maximal run, because")
            && text.contains("`t ×50` …"),
        "{text}"
    );
    assert_eq!(pnet("check philosophers.pnet --format json").json()["maximal_runs"], "several");
}

#[test]
fn compare_gives_each_relation() {
    let compare = |first, second| {
        pnet(&format!("compare ochmanski.pnet {first} {second} --format json")).json()
    };
    assert_eq!(compare("a,b", "b,a")["chain"], json!([["a", "b"], ["b", "a"]]));
    assert_eq!(compare("c", "a,b,d,c")["relation"], "prefix");
    assert_eq!(compare("a,b,d,c", "()")["relation"], "extension");
    assert_eq!(compare("a,b", "a,c")["relation"], "unrelated");
    let indexed =
        pnet("compare philosophers.pnet take[0],take[2] \"take[2]\",take[0] --format json");
    assert_eq!(indexed.json()["relation"], "same");
}

#[test]
fn process_gives_one_or_all() {
    let count = |args| pnet(args).json()["processes"].as_array().unwrap().len();
    assert_eq!(
        [
            count("process two-producers.pnet a b c --format json"),
            count("process two-producers.pnet a b c --all --format json")
        ],
        [1, 2]
    );
    assert_eq!(pnet("process choice.pnet t --format dot").stdout.matches("shape=").count(), 2);
}

#[test]
fn bad_input_gets_a_clear_error() {
    let source = "place p transition t: () -> p";
    for (run, message) in [
        (
            pnet("process ochmanski.pnet a b c"),
            "`c` cannot fire at step 3: it needs 1 token from `p`, which holds 0",
        ),
        (
            pnet("compare ochmanski.pnet a d"),
            "in the second sequence, `d` cannot fire at step 1: it needs 1 token from `q`",
        ),
        (pnet("process ochmanski.pnet a x"), "there is no place or transition `x`"),
        (pnet("process ochmanski.pnet p"), "`p` is a place, not a transition"),
        (piped("runs -", source), "`t` has no preplace"),
        (piped("process - t", source), "`t` has no preplace"),
        (piped("compare - t t", source), "`t` has no preplace"),
    ] {
        assert!(run.code == 2 && run.stderr.contains(message), "{}", run.stderr);
    }
}
