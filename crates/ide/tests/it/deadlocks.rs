use pnet_ide::{Fix, apply};
use pnet_source::Span;
use pnet_testing::{example, oracle};

use crate::statements::{markings, names, random_texts};
use crate::{analysed, messages, patient, squiggles};

const STUCK: &str = "place a = 1, b, s = 1
transition go: a + s -> b
transition back: b + 3*s -> a + 4*s
";

fn has_deadlock(text: &str) -> bool {
    !messages(text, "deadlock").is_empty()
}

fn fixes(text: &str) -> Vec<Fix> {
    let (document, analysis) = analysed(text);
    document.fixes(Span::new(0, text.len()), analysis.as_ref(), &patient())
}

fn titles(text: &str) -> Vec<String> {
    fixes(text).into_iter().map(|fix| fix.title).collect()
}

#[test]
fn a_deadlock_says_who_waits_for_what() {
    let [message] = &messages(&example("deadlock"), "deadlock")[..] else { panic!() };
    let waits = "nothing can fire: `right[0]` waits for `fork[1]`, `right[1]` for `fork[2]`, and \
        `right[2]` for `fork[0]`";
    assert!(message.ends_with(waits), "{message}");
    assert!(squiggles(&example("deadlock")).contains(&("deadlock", "right[i]")));
    let expected = "after `go`, nothing can fire: `back` waits for 3 tokens on `s`";
    assert_eq!(messages(&format!("{STUCK} final a > 5"), "deadlock"), [expected]);
}

#[test]
fn a_net_that_must_stop_has_no_deadlock_unless_final_says_otherwise() {
    for name in ["ochmanski", "two-producers", "choice", "readers", "workflow"] {
        assert!(!has_deadlock(&example(name)), "{name}");
    }
    assert!(!has_deadlock(&(example("workflow") + "final closed == 1")));
    assert!(has_deadlock(&(example("workflow") + "final shipped == 1")));
    assert!(has_deadlock(&(example("choice") + "final s == 1")));
}

#[test]
fn a_workflows_proper_end_does_not_hide_its_deadlock() {
    let text = "place i = 1, a, b, c, o  transition quick: i -> o
        transition one: i -> c  transition on: c -> a  transition other: i -> b
        transition join: a + b -> o";
    assert!(has_deadlock(text));
}

#[test]
fn who_is_said_to_wait_does_so() {
    let mut seen = 0;
    for text in random_texts(150) {
        let net = pnet_testing::net(&text);
        let fires = |marking: &Vec<u64>, t| oracle::fire(&net, marking, t).is_some();
        let dead: Vec<_> = markings(&net)
            .into_iter()
            .filter(|m| !net.transitions().any(|t| fires(m, t)))
            .collect();
        let found = messages(&format!("{text}\nfinal 0 > 1"), "deadlock");
        assert_eq!(found.is_empty(), dead.is_empty(), "{text}");
        let Some((_, waits)) = found.first().and_then(|one| one.split_once("can fire: ")) else {
            continue;
        };
        let is_so = |marking: &Vec<u64>| {
            let mut waiter = None;
            names(waits).into_iter().all(|name| match net.find_place(name) {
                Some(place) => marking[place.index()] < net.takes(waiter.unwrap(), place),
                None => {
                    waiter = net.find_transition(name);
                    net.pre(waiter.unwrap()).iter().any(|arc| marking[arc.0.index()] > 0)
                }
            })
        };
        assert!(dead.iter().any(is_so), "{text}\n{waits}");
        seen += 1;
    }
    assert!(seen > 20, "{seen}");
}

#[test]
fn a_deadlock_can_be_marked_as_intended_or_allowed() {
    let text = example("deadlock");
    let offered = fixes(&text);
    let [end, allow] = &offered[..] else { panic!("{offered:?}") };
    assert_eq!(
        end.title,
        "Mark this end as intended, with `final all(i in 0..=2) waiting[i] == 1`"
    );
    assert_eq!(squiggles(&apply(&text, &end.edits)), []);
    assert_eq!(squiggles(&apply(&text, &allow.edits)), [("failed-expectation", "deadlock-free")]);
    let idle = format!("@allow(deadlock)\n{}", example("philosophers").replace("///", "//"));
    assert_eq!(squiggles(&idle), [("unused-allow", "deadlock")]);
}

#[test]
fn an_intended_end_covers_no_other() {
    let text = "place s = 1, a, b  transition t: s -> a  transition u: s -> a + b  final b > 0";
    let expected = "Mark this end as intended, with `final s == 0 && a == 1 && b == 0`";
    assert!(titles(text).contains(&expected.into()), "{:?}", titles(text));
    let two = titles("place s = 1, a, b  transition t: s -> a  transition u: s -> b  final s > 1");
    assert!(two.iter().any(|title| title.ends_with("== 1` (another deadlock remains)")), "{two:?}");
}

#[test]
fn a_fix_that_adds_a_deadlock_says_so_and_comes_last() {
    let text = "place s = 1, x = 2  transition t: s -> s  transition u: s + x -> s";
    let offered = titles(text);
    let expected = "Make `t` and `u` alternate, starting with `t` (adds a deadlock)";
    assert_eq!(offered.last().unwrap(), expected, "{offered:?}");
    let offered = titles(&format!("{text}  expect deadlock-free"));
    assert!(!offered.is_empty() && offered.iter().all(|title| !title.contains("alternate")));
}

#[test]
fn a_fix_that_breaks_a_claim_is_not_offered() {
    let adds_tokens =
        |text: &str| titles(text).iter().any(|title| title.starts_with("Add 3 tokens"));
    let text = example("readers-writers");
    assert!(!adds_tokens(&text));
    assert!(adds_tokens(&text[..text.find("/// Nobody").unwrap()]));
}

#[test]
fn a_place_that_grows_is_named_with_its_pump() {
    let text = "place g = 1, n  transition make: g -> g + n";
    let expected = "`n` grows without end: the sequence `make` can repeat for ever, and each round adds 1 token to `n`";
    assert_eq!(messages(text, "unbounded-place"), [expected]);
    assert_eq!(squiggles(&apply(text, &fixes(text)[0].edits)), []);
}
