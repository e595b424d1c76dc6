//! Traces that can be followed and pasted back, and reports that can be read at a glance.

use serde_json::json;

use crate::{Run, command, finish, piped, pnet};

const MILL: &str = "place idle = 1, busy, flour
transition grind: idle -> busy
transition bag: busy -> idle + flour
";

/// Three conflicts within one loop, and one outside it.
const SHOPS: &str = "place till = 1, van = 1, spare
for i in 0..2 {
  place bread[i] = 1, milk[i] = 1
  transition sell[i]: bread[i] -> bread[i]
  transition toast[i]: bread[i] + milk[i] -> bread[i] + milk[i]
  transition pour[i]: milk[i] -> milk[i]
  transition pay[i]: till -> till
}
transition north: van -> van
transition south: van -> van
";

fn with_args(args: &[&str], input: &str) -> Run {
    finish(&mut command(&pnet_testing::root(), args), input.as_bytes())
}

fn evidence(net: &str, claim: &str) -> String {
    with_args(&["verify", "-", claim], net).stdout.lines().nth(1).unwrap().trim().to_owned()
}

fn chain(length: usize) -> String {
    format!(
        "place p[0] = 1  for i in 0..{length} {{ place p[i + 1]  transition t[i]: p[i] -> p[i + 1] }}
        expect never p[{length}] > 0"
    )
}

#[test]
fn a_table_has_each_firing_with_its_changes_and_ends_on_the_values() {
    let table = [
        "step  firing  changes",
        "   1  grind   idle 1 → 0, busy 0 → 1",
        "   2  bag     busy 1 → 0, idle 0 → 1, flour 0 → 1",
        " end  `flour` holds 1 token",
    ];
    let text = format!("{MILL}expect never flour > 0");
    for (args, indent) in [("verify - --trace", 9), ("check - --trace --quiet", 2)] {
        let expected: String = table.iter().map(|row| format!("{:indent$}{row}\n", "")).collect();
        let run = piped(args, &text);
        assert!(run.code == 1 && run.stdout.contains(&expected), "{}", run.stdout);
    }
    assert!(!piped("check -", &text).stdout.contains('→'));
}

#[test]
fn a_few_firings_in_a_row_get_a_row_each() {
    let table = |tokens: u8| {
        let text = format!("place p = {tokens}  transition t: p -> ()  expect never p == 0");
        piped("verify - --trace", text).stdout
    };
    assert!(table(4).contains("   4  t       p 1 → 0\n"), "{}", table(4));
    assert!(table(5).contains(" 1–5  t ×5    p 5 → 0\n"), "{}", table(5));
}

#[test]
fn every_kind_of_trace_gets_its_table() {
    let stuck =
        "place a = 1, b, k  transition go: a -> b  transition back: b + k -> a  final a == 1";
    let late =
        "place a = 1, s  transition go: a -> s  transition t: s -> ()  transition u: s -> ()";
    // Each method folds a long trace in its own way, and any may win the race.
    let long = |claim| with_args(&["verify", "-", "--trace", "--methods", "prover", claim], MILL);
    let runs = [
        piped("check - --trace", MILL),
        piped("check - --trace", stuck),
        piped("check - --trace", late),
        piped("verify - conflict-free live --trace", late),
        long("never flour >= 5000 && busy == 1"),
        long("never flour >= 5000"),
    ];
    let is_of_table = |line: &&str| line.contains('→') || line.trim_start().starts_with("end ");
    let tables = runs.iter().flat_map(|run| run.stdout.lines().filter(is_of_table));
    insta::assert_snapshot!(tables.map(str::trim).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_counterexample_is_whole_or_else_shows_its_end() {
    let steps = |range: std::ops::Range<usize>| {
        range.map(|at| format!("t[{at}]")).collect::<Vec<_>>().join(", ")
    };
    assert!(piped("verify -", chain(12)).stdout.contains(&format!("after `{}`,", steps(0..12))));
    let (long, cut) = (chain(50), format!("{}, …, {}", steps(0..3), steps(42..50)));
    assert!(piped("verify -", &long).stdout.contains(&format!("after `{cut}` (50 firings),")));
    assert!(with_args(&["process", "-", &cut], &long).stderr.contains("`--trace`"));
    let table = piped("verify - --trace", &long).stdout;
    assert!(table.contains(&format!("all  `{}`", steps(0..50))), "{table}");
    assert_eq!(table.matches("1 → 0").count(), 50);
}

#[test]
fn verify_draws_the_end_of_the_first_counterexample() {
    let claims = ["reachable busy > 0", "always idle < 2", "never flour > 2", "never flour > 0"];
    let run = with_args(&[&["verify", "-", "--format", "svg"], &claims[..]].concat(), MILL);
    let svg = roxmltree::Document::parse(&run.stdout).unwrap();
    let texts: Vec<_> =
        svg.descendants().filter(|node| node.is_text()).flat_map(|n| n.text()).collect();
    assert!(run.code == 1 && texts.contains(&"has 3"), "{texts:?}");
    assert!(texts.iter().any(|text| text.starts_with("`never flour > 2` fails")), "{texts:?}");
    assert_eq!(pnet("verify deadlock.pnet --format svg").stdout.matches(">waits<").count(), 3);
    assert!(pnet("verify choice.pnet conflict-free --format tikz").stdout.contains("has 1 of 2"));
    let none = piped("verify - live --format svg", MILL);
    assert_eq!((none.code, &*none.stdout), (0, ""));
    assert!(none.stderr.contains("no counterexample to draw: 1 claim holds"), "{}", none.stderr);
}

#[test]
fn repeats_are_read_in_one_argument_or_several() {
    let events = |parts: &[&str]| {
        let run = with_args(&[&["process", "-", "--format", "json"], parts].concat(), MILL);
        run.json()["processes"][0]["events"].as_array().map(Vec::len).ok_or(run.stderr)
    };
    assert_eq!(events(&["(grind, bag) ×10"]), Ok(20));
    assert_eq!(events(&["((grind,", "bag)", "×2)", "×3,", "grind"]), Ok(13));
    for (text, cause) in [
        ("(grind, bag", "a `(` is never closed"),
        ("×2", "must follow what it repeats"),
        ("((grind bag) ×9999) ×9999", "at most 1000000 firings"),
    ] {
        assert!(events(&[text]).unwrap_err().contains(cause), "{text}");
    }
    assert_eq!(
        with_args(&["compare", "-", "(grind bag) ×2", "grind bag grind bag"], MILL)
            .stdout
            .lines()
            .next(),
        Some("The same run")
    );
}

#[test]
fn a_sequence_that_cannot_fire_gets_json_too() {
    let message = "`grind` cannot fire at step 2: it needs 1 token from `idle`, which holds 0";
    let mut error = json!({
        "message": message, "position": 1, "transition": "grind", "place": "idle", "needed": 1, "held": 0,
    });
    let run = piped("process - grind grind --format json", MILL);
    assert_eq!((run.code, run.json()), (2, json!({ "file": "<stdin>", "error": error })));
    error["message"] = format!("in the second sequence, {message}").into();
    error["sequence"] = "second".into();
    assert_eq!(piped("compare - grind grind,grind --format json", MILL).json()["error"], error);
    assert_eq!(piped("process - grind grind", MILL).stdout, "");
}

#[test]
fn like_findings_of_one_item_are_one_diagnostic_and_errors_come_last() {
    let text = format!("expect never till > 0\n{SHOPS}");
    let report = piped("check -", &text).stdout;
    let heads = report.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let heads = heads.filter_map(|line| Some(line.split_once("]: ")?.0));
    let conflict = "info[semantic-conflict";
    let expected = [conflict, conflict, "warning[unused-place", "error[failed-expectation"];
    assert_eq!(heads.collect::<Vec<_>>(), expected, "{report}");
    assert!(report.contains("= also: line 8: `pay[0]` and `pay[1]` need 2 tokens"), "{report}");

    let json = piped("check - --format json", &text).json();
    let diagnostics = json["diagnostics"].as_array().unwrap();
    assert_eq!((diagnostics.len(), json["findings"].as_array().unwrap().len()), (6, 6));
    assert!(diagnostics.iter().all(|one| report.contains(one["message"].as_str().unwrap())));
}

#[test]
fn quiet_and_allow_hide_diagnostics_but_no_verdict() {
    let shown = |flags: &str| {
        let run = piped(&format!("check - {flags}"), SHOPS);
        assert!(run.stdout.contains("no (a conflict at 6 places)"), "{}", run.stdout);
        (run.code, ["[semantic-conflict]", "[unused-place]"].map(|code| run.stdout.contains(code)))
    };
    assert_eq!(shown("--quiet"), (0, [false, true]));
    assert_eq!(shown("--quiet --deny semantic-conflict"), (1, [true, true]));
    assert_eq!(shown("--allow unused-place"), (0, [true, false]));
    assert_eq!(shown("--allow unused-place,semantic-conflict"), (0, [false, false]));
    let json = piped("check - --allow semantic-conflict --format json", SHOPS).json();
    assert_eq!(
        ["findings", "diagnostics"].map(|list| json[list].as_array().unwrap().len()),
        [6, 1]
    );
    let claimed = format!("{SHOPS}expect conflict-free");
    assert_eq!(piped("check - --allow semantic-conflict", claimed).code, 1);
    for (flags, cause) in [
        ("--allow syntax-error", "errors cannot be allowed"),
        ("--allow deadlock --deny deadlock", "both allowed and denied"),
    ] {
        let run = piped(&format!("check - {flags}"), SHOPS);
        assert!(run.code == 2 && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn a_net_that_runs_out_is_said_to_have_ended() {
    let job = "place job = 1, key = 1, work, done
        transition open: job + key -> work  transition close: work -> done + key";
    let advice = "if that is meant, say so with `final`";
    let ended = "after `open, close`, the net has ended, and `key` and `done` hold 1 token each";
    assert_eq!(evidence(job, "deadlock-free"), format!("{ended}; {advice}"));
    assert!(evidence(job, "live").ends_with("can never fire again, as the net has ended"));
    let verdict = format!("no (it can end after 2 firings; {advice})");
    assert!(piped("check -", job).stdout.contains(&verdict));
    let flow = "place i = 1, m, o  transition a: i -> m  transition b: m -> o  expect sound";
    assert!(piped("check -", flow).stdout.contains(&verdict));

    let unmeant = format!("{job}  final done == 2");
    assert!(evidence(&unmeant, "deadlock-free").ends_with("`open` waits for `job`"));
    assert!(piped("check -", unmeant).stdout.contains("no (it can stop after 2 firings)"));
    let midway = job.replace("close: work", "close: work + key");
    assert!(evidence(&midway, "deadlock-free").ends_with("`close` waits for `key`"));
}

#[test]
fn reasons_read_plainly() {
    let toggles = "for i in 0..30 { place on[i] = 1, off[i]
        transition down[i]: on[i] -> off[i]  transition up[i]: off[i] -> on[i] }";
    let constant = |value| format!("the condition is {value} however many tokens the places hold");
    assert_eq!(evidence(MILL, "always flour >= 0"), constant(true));
    assert_eq!(evidence(MILL, "never flour < 0"), constant(false));
    assert_eq!(
        evidence(MILL, "always-reachable idle > 1"),
        "no reachable marking meets the condition"
    );
    let safe = evidence(toggles, "safe");
    assert!(safe.starts_with("no place ever holds two tokens; for example, `o"), "{safe}");
    assert_eq!(safe.matches('`').count(), 2, "{safe}");
}

#[test]
fn sarif_doubles_its_braces_and_says_what_ends_a_line() {
    let log = piped("check - --format sarif", "// one\rplace p").json()["runs"][0].take();
    assert_eq!(log["newlineSequences"], json!(["\r\n", "\n", "\r"]));
    assert_eq!(log["results"][0]["locations"][0]["physicalLocation"]["region"]["startLine"], 2);
    let rules = log["tool"]["driver"]["rules"].as_array().unwrap().iter();
    let texts = rules.flat_map(|rule| {
        ["/shortDescription/text", "/fullDescription/text", "/help/text", "/help/markdown"]
            .map(|path| rule.pointer(path).unwrap().as_str().unwrap())
    });
    let with_braces: Vec<_> = texts.filter(|text| text.contains(['{', '}'])).collect();
    assert!(!with_braces.is_empty());
    for text in with_braces {
        assert!(!text.replace("{{", "").replace("}}", "").contains(['{', '}']), "{text}");
    }
}

#[test]
fn sound_says_which_token_it_added() {
    let flow = "place i, o  transition t: i -> o";
    let added = "; `sound` put a token on `i`, which the net itself lacks";
    assert!(evidence(flow, "sound").ends_with(added));
    let json = piped("verify - sound --format json", flow).json();
    assert!(json["claims"][0]["reason"].as_str().unwrap().contains(added));
    assert!(!evidence(&flow.replace("i,", "i = 1,"), "sound").contains(added));
}

#[test]
fn evidence_leaves_out_the_places_that_hold_a_capacity() {
    let net = |tokens: u8| {
        format!(
            "<pnml><net id='n'><place id='i'><initialMarking><text>{tokens}</text></initialMarking>
            <capacity><text>5</text></capacity></place>
            <place id='o'><capacity><text>7</text></capacity></place><transition id='t'/>
            <arc id='a' source='i' target='t'/>
            <arc id='b' source='t' target='o'><inscription><text>2</text></inscription></arc>
            </net></pnml>"
        )
    };
    assert_eq!(evidence(&net(1), "safe"), "after `t`, `o` holds 2 tokens");
    assert!(evidence(&net(1), "deadlock-free").contains("has ended, and `o` holds 2 tokens;"));
    assert!(evidence(&net(0), "sound").starts_with("after `t`, the sink `o` holds 2 tokens;"));
    let table = piped("verify - sound --trace", net(0)).stdout;
    assert!(table.contains("1  t       i 1 → 0, o 0 → 2\n"), "{table}");
    assert_eq!(piped("verify - safe --format svg", net(1)).stdout.matches(">has ").count(), 1);
}
