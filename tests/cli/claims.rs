//! `pnet verify`, and what `check` says of claims, deadlocks and growth.

use std::fs;

use serde_json::{Value, json};

use crate::{Run, command, finish, piped};

pub(crate) const TABLE: &str = "const N = 5
for i in 0..N {
  place fork[i] = 1, thinking[i] = 1, waiting[i], eating[i]
  transition left[i]: thinking[i] + fork[i] -> waiting[i]
  transition right[i]: waiting[i] + fork[(i + 1) % N] -> eating[i]
  transition put[i]: eating[i] -> thinking[i] + fork[i] + fork[(i + 1) % N]
  expect never eating[i] + eating[(i + 1) % N] > 1
}
expect reachable sum(i in 0..N) eating[i] == 2
expect deadlock-free
";
pub(crate) const MAKER: &str = "place g = 1, n  transition make: g -> g + n\n";

/// A sum of subsets that no search settles in a moment, as the claim [`HARD`].
pub(crate) fn knapsack() -> String {
    let mut weight = 1_u64;
    let mut item = |i| {
        weight = weight.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        format!("place item[{i}] = 1  transition pack[{i}]: item[{i}] -> {}*load\n", weight >> 10)
    };
    (0..56).map(&mut item).collect::<String>() + "place load\n"
}
pub(crate) const HARD: &str = "never load == 250000000000000001";

/// Runs `pnet verify -` on a net, in a folder that has these files.
fn verify_with(net: &str, files: &[(&str, &str)], args: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    finish(&mut command(folder.path(), &[&["verify", "-"], args].concat()), net.as_bytes())
}

fn verify(net: &str, args: &[&str]) -> Run {
    verify_with(net, &[], args)
}

fn entry(net: &str, claim: &str) -> Value {
    verify(net, &[claim, "--format=json"]).json()["claims"][0].take()
}

/// Each claim with its verdict.
pub(crate) fn verdicts(report: &Value) -> Vec<String> {
    let line = |one: &Value| format!("{}: {}", one["claim"], one["verdict"]).replace('"', "");
    report["claims"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn verify_and_check_decide_each_instance_of_the_files_claims_in_order() {
    for command in ["verify", "check"] {
        let run = piped(&format!("{command} - --format json"), TABLE);
        let (report, lines) = (run.json(), verdicts(&run.json()));
        assert_eq!(
            report["net"],
            json!({ "places": 20, "transitions": 15, "arcs": 50, "tokens": 10 })
        );
        assert_eq!((run.code, lines.len()), (1, 7));
        assert!(lines[..6].iter().all(|line| line.ends_with("yes")), "{lines:?}");
        assert!(lines[3].starts_with("never eating[3] + "), "{lines:?}");
        assert!(
            report["claims"][0]["reason"].is_string() && report["claims"][0]["trace"].is_null()
        );

        let mut deadlock = report["claims"][6].clone();
        deadlock["trace"].as_array_mut().unwrap().sort_by_key(Value::to_string);
        let trace = ["left[0]", "left[1]", "left[2]", "left[3]", "left[4]"];
        let expected =
            json!({ "claim": "deadlock-free", "verdict": "no", "trace": trace, "reason": null });
        assert_eq!(deadlock, expected);
    }
}

#[test]
fn given_claims_replace_the_files_own_and_see_its_constants_and_finals() {
    let net = "const N = 1  place p = N, q  transition t: p -> q  final q == N  expect live";
    let run = verify(net, &["always q<=N", "deadlock-free", "-DN=3", "--format=json"]);
    assert_eq!(verdicts(&run.json()), ["always q <= N: yes", "deadlock-free: yes"]);
    assert_eq!(run.code, 0);
    let none = verify(MAKER, &["--format=json"]);
    assert_eq!((none.code, &none.json()["claims"]), (0, &json!([])));
    assert!(none.stderr.contains("no claims"));
    let empty = verify_with(MAKER, &[("a", "")], &["live", "--claims=a"]);
    assert_eq!(empty.stderr, "warning: a: there are no claims in this file\n");
}

#[test]
fn files_of_claims_are_items_or_the_contests_xml_about_a_net_in_any_format() {
    let xml = "<property-set><property><id>stops</id><formula><exists-path><finally><deadlock/>\
               </finally></exists-path></formula></property></property-set>";
    let files = [("a", "final q == 2\nexpect deadlock-free\nexpect safe"), ("b", xml)];
    let args = ["--claims=a", "bounded", "--claims=b", "--format=json"];
    let report = verify_with("pl p (2)\ntr t p -> q", &files, &args).json();
    assert_eq!(verdicts(&report), ["bounded: yes", "deadlock-free: yes", "safe: no", "stops: yes"]);
    assert_eq!(report["claims"][3]["trace"], json!(["t", "t"]));
}

#[test]
fn a_property_that_no_claim_expresses_is_unknown_and_the_rest_are_decided() {
    let property =
        |id, formula| format!("<property><id>{id}</id><formula>{formula}</formula></property>");
    let xml = format!(
        "<property-set>{}{}{}</property-set>",
        property("next", "<all-paths><globally><next><true/></next></globally></all-paths>"),
        property("most", "<place-bound><place>n</place></place-bound>"),
        property("busy", "<impossibility><deadlock/></impossibility>"),
    );
    let run = verify_with(MAKER, &[("a", &xml)], &["--claims=a", "--format=json"]);
    assert_eq!(verdicts(&run.json()), ["next: unknown", "most: unknown", "busy: yes"]);
    let first = &run.json()["claims"][0];
    assert!(first["reason"].as_str().unwrap().contains("`<next>`") && first["limit"].is_null());
    let shown = verify_with(MAKER, &[("a", &xml)], &["--claims=a"]);
    assert_eq!((run.code, shown.code), (3, 3));
    assert!(
        shown.stdout.contains("`<next>`") && !shown.stdout.contains("budget"),
        "{}",
        shown.stdout
    );
}

#[test]
fn an_argument_can_say_which_markings_are_final() {
    let run =
        |net, args: &[&str]| verdicts(&verify(net, &[args, &["--format=json"]].concat()).json());
    let net = "pl p (1)\ntr t p -> q";
    assert_eq!(run(net, &["final q == 1", "deadlock-free"]), ["deadlock-free: yes"]);
    assert_eq!(run(net, &["deadlock-free", "final(q == 2)"]), ["deadlock-free: no"]);
    let own = "place p = 1, q  transition t: p -> q  expect deadlock-free";
    assert_eq!(run(own, &["final q == 1"]), ["deadlock-free: yes"]);
    assert_eq!(verify(net, &["final r == 1", "safe"]).code, 2);
}

#[test]
fn each_kind_of_evidence_has_its_field() {
    let growth = entry(MAKER, "bounded");
    assert_eq!([&growth["trace"], &growth["pump"]], [&json!([]), &json!(["make"])]);
    let halting = "place i = 1, o, x  transition t: i -> o  transition u: i + x -> x + o";
    assert_eq!(entry(halting, "quasi-live")["transition"], "u");
    let unsound = entry(halting, "sound");
    assert_eq!([&unsound["cause"], &unsound["transition"]], ["dead-transition", "u"]);
    assert_eq!(entry(MAKER, "sound")["cause"], "not-a-workflow-net");
    let far = entry(MAKER, "reachable n == 500000");
    assert_eq!(far["trace"], json!([{ "repeat": 500000, "trace": ["make"] }]));
}

#[test]
fn a_bad_claim_is_named_with_its_place_and_nothing_is_decided() {
    let xml =
        "<property-set><property><formula>\n<control><invariant><true/></invariant></control>";
    let files = [("a.xml", xml), ("b", "expect safe\nexpect never m > 0")];
    let mut shown = String::new();
    for (args, code) in [
        (&["safe", "never n * g > 0"][..], 2),
        (&["never nn > 0"], 2),
        (&["never", "n", ">", "0"], 2),
        (&["deadlock_free"], 2),
        (&["--claims=a.xml"], 1),
        (&["--claims=b"], 1),
        (&["--claims=missing"], 2),
        (&["--claims=-"], 2),
    ] {
        let run = verify_with(MAKER, &files, args);
        assert_eq!((run.code, &*run.stdout), (code, ""), "{args:?}");
        shown += &format!("{}\n", run.stderr);
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn an_open_claim_says_what_ran_out_and_gives_status_3_unless_another_fails() {
    let net = knapsack();
    let run = verify(&net, &[HARD, "--budget=100ms", "--format=json"]);
    let open = &run.json()["claims"][0];
    assert_eq!(
        (run.code, [&open["verdict"], &open["limit"]]),
        (3, [&json!("unknown"), &json!("time")])
    );
    let shown = verify(&net, &[HARD, "--budget=100ms"]).stdout;
    assert!(
        shown.contains("time budget ran out") && shown.contains("larger `--budget`"),
        "{shown}"
    );
    assert_eq!(verify(&net, &["never load == 0", HARD, "--budget=1s"]).code, 1);
    let checked = piped("check - --budget 1s --format json", format!("{net}expect {HARD}"));
    assert_eq!((checked.code, &checked.json()["undecided"]), (3, &json!([])));
}

#[test]
fn people_get_each_verdict_with_its_evidence() {
    let net = "place i = 1, a, b, o  transition split: i -> a + b  transition x: a -> o  transition y: b -> o";
    let claims = ["sound", "safe", "bounded", "live", "reachable o == 2", "never i + o > 2"];
    insta::assert_snapshot!(verify(net, &claims).stdout + &verify(MAKER, &["bounded"]).stdout);
    let hostile = "place \"\u{1b}[2J\" = 2";
    let shown = verify(hostile, &["never \"\u{1b}[2J\" > 1"]).stdout;
    assert!(shown.contains("[2J") && !shown.contains('\u{1b}'), "{shown}");
}

#[test]
fn deadlocks_and_growth_are_verdicts_and_codes_that_can_be_denied() {
    let unclaimed: String =
        TABLE.split_inclusive('\n').filter(|line| !line.contains("expect")).collect();
    for (net, verdicts, code, level, sarif) in [
        (&*unclaimed, ["no", "yes"], "deadlock", "warning", "warning"),
        (MAKER, ["yes", "no"], "unbounded-place", "notice", "note"),
    ] {
        let run = piped("check - --format json", net);
        assert_eq!([&run.json()["deadlock_free"], &run.json()["bounded"]], verdicts);
        assert_eq!((run.code, piped(&format!("check - --deny {code}"), net).code), (0, 1));
        let allowed = format!("@allow({code})\nnet a\n{net}");
        assert_eq!(piped(&format!("check - --deny {code}"), allowed).code, 0);

        let annotations = piped("check - --format github", net).stdout;
        let is_it = |line: &&str| line.contains(&format!("title={code}::"));
        assert!(annotations.lines().find(is_it).unwrap().starts_with(&format!("::{level} ")));
        let log = piped("check - --format sarif", net).json();
        let find = |list: &Value, key: &str| {
            list.as_array().unwrap().iter().find(|one| one[key] == code).unwrap().clone()
        };
        assert_eq!(find(&log["runs"][0]["results"], "ruleId")["level"], sarif);
        let rule = find(&log["runs"][0]["tool"]["driver"]["rules"], "id");
        assert_eq!(rule["defaultConfiguration"]["level"], sarif);
    }
    let broken = piped("check - --format github", TABLE).stdout;
    assert!(
        broken.contains("::error file=<stdin>,line=10,") && broken.contains("failed-expectation")
    );
}

#[test]
fn a_denied_code_that_stays_open_gives_status_3_and_says_why() {
    let net = format!("{}place turn = 1  transition idle: turn -> turn\n", knapsack());
    assert_eq!(piped("check - --budget 1s --deny deadlock", net).code, 0);
    // Every end is final but the one with that sum.
    let net = format!("{}final {}", knapsack(), HARD.replace("never load ==", "load !="))
        + "\nfor i in 0..56 { transition skip[i]: item[i] -> () }";
    let asked = piped("check - --budget 300ms --deny deadlock", &net);
    assert_eq!(asked.code, 3);
    assert!(asked.stdout.contains("`deadlock` is denied, and undecided: the time budget ran out"));
    let unasked = piped("check - --budget 300ms", &net);
    assert_eq!(unasked.code, 0);
    assert!(unasked.stdout.contains("tries longer") && !asked.stdout.contains("tries longer"));
}

#[test]
fn a_findings_trace_is_a_flat_list_up_to_2_to_the_22_firings() {
    let trace = |firings: u64| {
        let net = format!(
            "{MAKER}place s = 1  transition t: s + {firings}*n -> ()  transition u: s -> ()"
        );
        piped("check - --format json", net).stdout
    };
    assert!(
        trace(1 << 22)
            .contains(&format!("\"trace\":[{}\"make\"]", "\"make\",".repeat((1 << 22) - 1)))
    );
    assert!(trace((1 << 22) + 1).contains(r#""trace":[{"repeat":4194305,"trace":["make"]}]"#));
}

#[test]
fn verify_warns_of_items_that_say_nothing_and_decides_the_rest() {
    let items = "expect never n < 0  expect live";
    let (own, given) =
        (format!("{MAKER}{items}"), verify_with(MAKER, &[("a", items)], &["--claims=a"]));
    for run in [verify(&own, &[]), given] {
        assert!(
            run.stderr.contains("says nothing") && run.stderr.contains("never n < 0"),
            "{}",
            run.stderr
        );
        assert!(run.code == 0 && run.stdout.contains("2 claims hold"), "{}", run.stdout);
    }
}
