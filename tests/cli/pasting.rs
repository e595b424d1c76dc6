//! Each printed name selects its node, and each printed trace is the one that JSON gives.

use fastrand::Rng;
use serde_json::Value;

use crate::{Run, command, finish};

fn run(args: &[&str], net: &str) -> Run {
    finish(&mut command(&pnet_testing::root(), args), net.as_bytes())
}

/// Names that look like sequences, like one another, or like nothing at all.
fn awkward_names() -> Vec<String> {
    let short = [
        "a",
        "b",
        "a b",
        "a, b",
        "b, a",
        "(a",
        "b)",
        "(a, b)",
        "()",
        "×2",
        "a ×2",
        "…",
        "v1.0",
        "x[1,2]",
        "x[1, 2]",
        "x[",
        "\"a\"",
        "\"a b\"",
        "a\\nb",
        "a\nb",
        "a\tb",
        "a\\",
        "\u{202e}é",
        "-f",
        "for",
        " a",
        "字 字",
    ];
    let filler = "long".repeat(24);
    let long = ["1", "2"].into_iter().flat_map(|mark| {
        [format!("{filler}{mark}"), format!("{mark} {filler}"), format!("{filler}{mark}{filler}")]
    });
    short.into_iter().map(str::to_owned).chain(long).collect()
}

/// A ring that counts its rounds on `n`, with these transitions in this order, in three forms.
fn ring(names: &[String], form: u64) -> String {
    let next = |at: usize| (at + 1) % names.len();
    if form == 0 {
        let nodes = names.iter().enumerate().map(|(at, name)| {
            let label: String = name.chars().map(|c| format!("&#{};", u32::from(c))).collect();
            format!(
                r#"<place id="p{at}"><initialMarking><text>{}</text></initialMarking></place>
                <transition id="t{at}"><name><text>{label}</text></name></transition>
                <arc id="i{at}" source="p{at}" target="t{at}"/><arc id="o{at}" source="t{at}" target="p{}"/>"#,
                u8::from(at == 0),
                next(at)
            )
        });
        let counter = r#"<place id="n"/><arc id="c" source="t0" target="n"/>"#;
        return format!(
            r#"<pnml><net id="net"><page id="g">{}{counter}</page></net></pnml>"#,
            nodes.collect::<String>()
        );
    }
    let items = names.iter().enumerate().map(|(at, name)| {
        let (name, counted) = (pnet_syntax::spell_node(name), if at == 0 { " + n" } else { "" });
        format!(
            "place p{at} = {}  transition {name}: p{at} -> p{}{counted}\n",
            u8::from(at == 0),
            next(at)
        )
    });
    let items: String = items.collect();
    match form {
        1 => format!("place n\n{items}"),
        _ => format!("place n\nmodule M(place n) {{\n{items}}}\ninstance \"w.1\" = M(n)"),
    }
}

fn unfolded(trace: &Value) -> Vec<String> {
    let element = |element: &Value| match element["repeat"].as_u64() {
        Some(times) => vec![unfolded(&element["trace"]); times as usize].concat(),
        None => vec![element.as_str().unwrap().to_owned()],
    };
    trace.as_array().unwrap().iter().flat_map(element).collect()
}

fn pasted(trace: &str, net: &str) -> Vec<String> {
    let answer = run(&["process", "-", trace, "--format", "json"], net).json();
    let events = answer["processes"][0]["events"].as_array();
    let events = events.unwrap_or_else(|| panic!("{trace}\n{net}\n{answer}")).iter();
    events.map(|event| event["transition"].as_str().unwrap().to_owned()).collect()
}

fn assert_pastes_back(names: &[String], form: u64, rounds: usize) {
    let net = ring(names, form);
    let (claim, depth) = (format!("never n >= {rounds}"), rounds.to_string());
    for (args, lead, path) in [
        (["verify", "-", &claim], "after `", "/claims/0/trace"),
        (["runs", "-", &format!("--depth={depth}")], "Run 1: `", "/runs/0/sequence"),
    ] {
        let json = run(&[&args[..], &["--format", "json"]].concat(), &net).json();
        let text = run(&args, &net).stdout;
        let printed = text.split_once(lead).unwrap().1.split_once('`').unwrap().0;
        assert_eq!(
            pasted(printed, &net),
            unfolded(json.pointer(path).unwrap()),
            "{printed}\n{net}"
        );
    }
}

#[test]
fn process_takes_back_every_trace_of_random_nets_with_awkward_names() {
    for seed in 0..45 {
        let (mut rng, mut names) = (Rng::with_seed(seed), awkward_names());
        rng.shuffle(&mut names);
        names.truncate(rng.usize(1..=32));
        let rounds = if names.len() > 16 { 2 - names.len() / 32 } else { rng.usize(1..8) };
        assert_pastes_back(&names, seed % 3, rounds);
    }
}

#[test]
fn a_trace_is_not_mistaken_for_the_transition_that_it_looks_like() {
    for form in 0..2 {
        assert_pastes_back(&["a", "b", "a b", "(a b)"].map(str::to_owned), form, 2);
        assert_pastes_back(&["a b", "\"a b\""].map(str::to_owned), form, 1);
    }
    let net = "place s = 1, m, e  transition a: s -> m  transition b: m -> e  transition \"a, b\": 2*s -> ()";
    assert!(run(&["verify", "-", "never e > 0"], net).stdout.contains("after `(a, b)`"));
    assert_eq!(pasted("(a, b)", net), ["a", "b"]);
}

#[test]
fn each_printed_name_selects_its_node() {
    let filler = "very_".repeat(20);
    let names = [
        format!("{filler}open"),
        format!("{filler}shut"),
        format!("{filler}1{filler}"),
        format!("{filler}2{filler}"),
        "go v1.0".into(),
    ];
    for (form, prefix) in [(1, ""), (2, "w.1.")] {
        let net = ring(&names, form);
        let text = run(&["verify", "-", "never n > 1"], &net).stdout;
        let printed: Vec<_> = text.split('`').nth(1).unwrap().split(", ").collect();
        assert!(printed[0].contains('…') && printed[0].contains("open"), "{text}");
        assert_eq!(printed[4], ["\"go v1.0\"", "\"w.1\".\"go v1.0\""][form as usize - 1]);
        for (printed, name) in printed.iter().zip(&names) {
            let answer = run(&["explain", "-", printed, "--format", "json"], &net).json();
            assert_eq!(answer["transition"], format!("{prefix}{name}"));
        }
    }
}
