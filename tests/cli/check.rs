use std::fs;

use serde_json::{Value, json};

use crate::{command, piped, pnet, pnet_in};

/// No budget decides the conflict at `s`, because it comes only after a count to 2^250.
const UNDECIDED: &str = "place turn[0] = 1, s = 1
    for i in 0..250 { place low[i] = 1, high[i], turn[i + 1]
    transition set[i]: turn[i] + low[i] -> turn[0] + high[i]
    transition carry[i]: turn[i] + high[i] -> turn[i + 1] + low[i] }
    transition t: s + turn[250] -> ()  transition u: s -> ()\n";

#[test]
fn json_has_the_verdicts_and_witnesses() {
    let report = pnet("check ochmanski.pnet --format json").json();
    assert_eq!(report["net"], json!({ "places": 6, "transitions": 4, "arcs": 12, "tokens": 6 }));
    assert_eq!([&report["structural_conflict_net"], &report["conflict_free"]], ["no", "no"]);
    assert_eq!(
        report["findings"],
        json!([
            { "code": "structural-conflict-violation", "place": "p", "trace": [], "step": { "a": 1, "b": 1 } },
            { "code": "semantic-conflict", "place": "p", "trace": [], "step": { "a": 1, "b": 1, "c": 1 } },
        ])
    );
    let conflict = &report["diagnostics"][1];
    assert_eq!(
        json!([conflict["severity"], conflict["line"], conflict["column"]]),
        json!(["information", 13, 15])
    );
}

#[test]
fn counts_past_2_to_the_53_are_strings() {
    let text = "place s = 9007199254740993  transition t: s -> ()  transition u: s -> ()";
    let report = piped("check - --format json", text).json();
    assert_eq!(report["net"]["tokens"], "9007199254740993");
    assert_eq!(report["findings"][1]["step"], json!({ "t": "9007199254740993", "u": 1 }));
}

#[test]
fn an_error_leaves_no_net_and_no_verdict() {
    let run = piped("check - --format json", "place \"字😀\" = ");
    let report = run.json();
    assert_eq!(
        (run.code, &report["net"], &report["conflict_free"]),
        (1, &Value::Null, &json!("unknown"))
    );
    assert_eq!(report["diagnostics"][0]["column"], 12);
}

#[test]
fn the_exit_status_tells_errors_bad_calls_and_open_questions_apart() {
    for (args, code) in [
        ("check choice.pnet workflow.pnet", 0),
        ("check .", 1),
        ("check choice.pnet --deny semantic-conflict", 1),
        ("check philosophers.pnet --deny semantic-conflict", 0),
        ("check choice.pnet --deny no-such-code", 2),
        ("check choice.pnet --budget 10", 2),
        ("check choice.pnet --define N=1", 2),
        ("check missing.pnet choice.pnet", 2),
    ] {
        assert_eq!(pnet(args).code, code, "{args}");
    }
    assert_eq!(
        piped("check -", "place s = 2 transition t: s -> () expect structural-conflict-net").code,
        1
    );
    assert_eq!(piped("check - --budget 100ms", UNDECIDED).code, 0);
    assert_eq!(piped("check - --budget 100ms --deny semantic-conflict", UNDECIDED).code, 3);
    assert_eq!(
        piped("check - --budget 100ms", format!("{UNDECIDED} expect conflict-free")).code,
        3
    );
}

#[test]
fn an_open_question_is_listed_and_reported() {
    let report = piped("check - --budget 200ms --format json", UNDECIDED).json();
    assert!(
        report["undecided"]
            .as_array()
            .unwrap()
            .contains(&json!({ "code": "semantic-conflict", "place": "s" }))
    );
    assert_eq!(report["diagnostics"][0]["code"], "analysis-incomplete");
}

#[test]
fn a_define_overrides_a_constant() {
    assert_eq!(
        pnet("check philosophers.pnet --define N=8 --format json").json()["net"]["places"],
        24
    );
}

#[test]
fn folders_are_searched_in_order_and_a_bad_file_costs_only_itself() {
    let folder = tempfile::tempdir().unwrap();
    let pnml = r#"<pnml><net id="n"><place id="p"/></net></pnml>"#;
    let files = [
        ("a.pnet", "\0"),
        ("b.PNML", pnml),
        ("c.pnet", ""),
        ("d.txt", ""),
        ("e.pnet", ""),
        (".gitignore", "e.*"),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let run = pnet_in(folder.path(), "check . --format json");
    let reports = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let seen: Vec<_> = reports
        .map(|r| (r["file"].as_str().unwrap()[2..].to_owned(), r["net"].is_object()))
        .collect();
    assert_eq!(seen, [("a.pnet".into(), false), ("b.PNML".into(), true), ("c.pnet".into(), true)]);
    assert_eq!(run.code, 2);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&pnet_testing::root(), &["check", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}
