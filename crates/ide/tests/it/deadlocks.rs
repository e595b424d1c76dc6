use fastrand::Rng;
use pnet_ide::{Fix, apply};
use pnet_source::Span;
use pnet_testing::space::Space;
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

fn unclaimed() -> String {
    example("deadlock").replace("expect deadlock-free", "")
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
    let [message] = &messages(&unclaimed(), "deadlock")[..] else { panic!() };
    let waits = "nothing can fire: `right[0]` waits for `fork[1]`, `right[1]` for `fork[2]`, and \
        `right[2]` for `fork[0]`";
    assert!(message.ends_with(waits), "{message}");
    assert!(squiggles(&unclaimed()).contains(&("deadlock", "right[i]")));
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
    let text = unclaimed();
    let offered = fixes(&text);
    let [end, allow] = &offered[..] else { panic!("{offered:?}") };
    assert_eq!(
        end.title,
        "Mark this end as intended, with `final all(i in 0..=2) waiting[i] == 1`"
    );
    assert_eq!(squiggles(&apply(&text, &end.edits)), []);
    assert_eq!(squiggles(&apply(&text, &allow.edits)), []);
    assert_eq!(titles(&example("deadlock")), [&*end.title]);
    let idle = format!("@allow(deadlock)\n{}", example("philosophers").replace("///", "//"));
    assert_eq!(squiggles(&idle), [("unused-allow", "deadlock")]);
}

#[test]
fn an_intended_end_keeps_a_dot_within_its_quotes() {
    let text = r#"module M() { place s = 1  for i in 0..3 { place "v1.0"[i] }
        transition t: s -> sum(i in 0..3) "v1.0"[i] }  instance m = M()  expect deadlock-free"#;
    let expected = r#"Mark this end as intended, with `final all(i in 0..=2) m."v1.0"[i] == 1`"#;
    assert_eq!(titles(text), [expected]);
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

#[test]
fn a_deadlock_that_breaks_a_claim_is_reported_once() {
    let text = example("deadlock");
    let (document, analysis) = analysed(&text);
    let [only] = &document.diagnostics(analysis.as_ref())[..] else { panic!() };
    assert_eq!((only.code, &text[only.related[0].0.range()]), ("failed-expectation", "right[i]"));
    // The claim fails first at the proper end, which would hide the other stop.
    let two = "place i = 1, a, b, c, o  transition quick: i -> o  transition one: i -> c
        transition on: c -> a  transition other: c -> b  transition join: a + b -> o";
    assert!(has_deadlock(&format!("{two}  expect deadlock-free")));
}

/// Jobs that run once. Each takes and gives back some tokens of the locks, one step for each.
fn jobs(rng: &mut Rng, is_ordered: bool) -> String {
    let sizes: Vec<_> = (0..rng.usize(2..=3)).map(|_| 1 + rng.usize(..5) / 4).collect();
    let mut text: String =
        sizes.iter().enumerate().map(|(at, n)| format!("place lock{at} = {n}\n")).collect();
    for job in 0..rng.usize(2..=3) {
        let mut wanted: Vec<_> = (0..sizes.len()).collect();
        if !is_ordered {
            wanted.extend(rng.bool().then(|| rng.usize(..sizes.len())).filter(|&at| sizes[at] > 1));
            rng.shuffle(&mut wanted);
        }
        wanted.retain(|_| rng.u8(..5) > 0);
        let (mut held, mut step) = (Vec::new(), 0);
        text += &format!("place job{job}[0] = 1\n");
        while !(wanted.is_empty() && held.is_empty()) {
            let (mut takes, mut gives) = (String::new(), String::new());
            if !wanted.is_empty() && rng.u8(..5) > 0 {
                takes = format!(" + lock{}", wanted[0]);
                held.push(wanted.remove(0));
            }
            while !held.is_empty() && rng.u8(..if wanted.is_empty() { 2 } else { 6 }) == 0 {
                gives += &format!(" + lock{}", held.swap_remove(rng.usize(..held.len())));
            }
            let (from, to) = (format!("job{job}[{step}]"), format!("job{job}[{}]", step + 1));
            text +=
                &format!("place {to}  transition do{job}[{step}]: {from}{takes} -> {to}{gives}\n");
            step += 1;
        }
    }
    text
}

#[test]
fn jobs_that_run_once_have_a_deadlock_exactly_if_they_can_stop_half_done() {
    let mut counts = [0; 2];
    for seed in 0..300 {
        let is_ordered = seed % 4 == 0;
        let text = jobs(&mut Rng::with_seed(seed), is_ordered);
        let net = pnet_testing::net(&text);
        let space = Space::of(&net);
        let is_half_done = |marking: &Vec<u64>| {
            let mut between = net.places().filter(|p| net.initial().as_slice()[p.index()] == 0);
            between.any(|p| marking[p.index()] > 0 && !net.consumers(p).is_empty())
        };
        let is_dead = |marking: &Vec<u64>| {
            net.transitions().all(|t| oracle::fire(&net, marking, t).is_none())
        };
        let can_stop =
            space.markings.iter().any(|marking| is_dead(marking) && is_half_done(marking));
        if space.is_whole {
            assert_eq!(has_deadlock(&text), can_stop, "{text}");
            assert!(!(is_ordered && can_stop), "{text}");
            counts[usize::from(can_stop)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn a_circle_of_waits_is_shown_though_a_proper_end_is_nearer() {
    let text = "place s = 1, key = 1, p, q, ping, pong, done
        transition skip: s + key -> done + key  transition split: s -> a + b  place a, b
        transition x: a -> p  transition y: b -> q
        transition hear: p + pong -> ping  transition answer: q + ping -> pong";
    let [message] = &messages(text, "deadlock")[..] else { panic!() };
    assert!(message.starts_with("after `split, "), "{message}");
    // A wait for what is used up closes no circle.
    assert!(!has_deadlock(
        "place s = 2, once = 1, p  transition t: s -> p  transition u: p + once -> ()"
    ));
}
