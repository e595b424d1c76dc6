use std::sync::Arc;

use pnet_analysis::{Judgement, Limit, Options, Verdict, analyse, verify};
use pnet_ide::{Analysed, Document};
use pnet_net::{Claim, FindingKind, Trace, TransitionId};
use pnet_testing::{example, examples};

use crate::statements::{markings, matched, number, random_texts};
use crate::{analysed, messages, patient, squiggles, with_cursor};

/// Each has just one shortest trace to what the tests ask about.
const LINE: &str = "place a = 1, b, c  transition t: a -> 2*b  transition u: 2*b -> c";
const PUMP: &str = "place s = 1, g, n  transition go: s -> g  transition make: g -> g + 2*n";
const TRAP: &str = "place a = 1, b  transition t: a -> b  transition spin: b -> b";

#[test]
fn a_broken_claim_says_what_its_trace_shows() {
    for (net, claim, expected) in [
        (
            LINE,
            "never b > 1 && a == 0",
            "`never b > 1 && a == 0` fails: after `t`, `b` holds 2 tokens, and `a` is empty",
        ),
        (
            LINE,
            "always c == 0 && a < 2",
            "`always c == 0 && a < 2` fails: after `t, u`, `c` holds 1 token",
        ),
        (LINE, "never enabled(u)", "`never enabled(u)` fails: after `t`, `u` is enabled"),
        (
            LINE,
            "always 1 > 2",
            "`always 1 > 2` fails: in the initial marking, the condition is false",
        ),
        (LINE, "safe", "the net is not safe: after `t`, `b` holds 2 tokens"),
        (
            LINE,
            "deadlock-free",
            "the net is not deadlock-free: after `t, u`, the net has ended, and `c` holds 1 token",
        ),
        (
            TRAP,
            "reversible",
            "the net is not reversible: after `t`, there is no way back to the initial marking",
        ),
        (TRAP, "live", "the net is not live: after `t`, `t` can never fire again"),
        (
            TRAP,
            "always-reachable a > 0",
            "`always-reachable a > 0` fails: after `t`, the condition cannot be met any more",
        ),
        (
            TRAP,
            "sound",
            "the net is not sound: it is not a workflow net, as it needs just one sink, a place that nothing takes from, but has none",
        ),
        (
            PUMP,
            "bounded",
            "the net is not bounded: after `go`, the sequence `make` can repeat for ever, and each round adds 2 tokens to `n`",
        ),
        (
            "place i, x, o  transition t: i -> x + o  transition u: 2*x -> o  transition v: x -> o",
            "never o > 0 || i == 0",
            "`never o > 0 || i == 0` fails: in the initial marking, `i` is empty",
        ),
    ] {
        assert_eq!(messages(&format!("{net}  expect {claim}"), "failed-expectation"), [expected]);
    }
}

#[test]
fn a_loops_claims_share_one_error() {
    let text = "for i in 0..4 { place p[i] = i  expect always p[i] < 2 }";
    let expected = "`always p[2] < 2` fails: in the initial marking, `p[2]` holds 2 tokens \
        (broken in 2 of 4 instances)";
    assert_eq!(messages(text, "failed-expectation"), [expected]);
}

#[test]
fn the_examples_break_only_the_claims_that_they_are_meant_to() {
    let mut broken = Vec::new();
    for (name, text) in examples() {
        let (document, analysis) = analysed(&text);
        for (stated, judged) in document.judgements(analysis.as_ref().unwrap()) {
            assert_ne!(judged.verdict, Verdict::Unknown, "{name}: {}", stated.text);
            broken.extend(
                (judged.verdict == Verdict::No).then(|| format!("{name}: {}", stated.text)),
            );
        }
    }
    let expected = [
        "deadlock: deadlock-free",
        "stop-and-wait: always delivered <= MESSAGES - unsent",
        "unsound-workflow: sound",
    ];
    assert_eq!(broken, expected);
    let mended = example("unsound-workflow")
        .replace(r#"refuse: "to check""#, r#"refuse: "to check" + reserved"#);
    assert_eq!(squiggles(&mended), []);
}

#[test]
fn a_reason_is_a_sentence_wherever_no_trace_tells_the_story() {
    let (document, analysis) =
        analysed(&format!("{TRAP}  expect reachable b > 0  expect safe  expect reversible"));
    let judgements = document.judgements(analysis.as_ref().unwrap());
    let reasons: Vec<_> =
        judgements.map(|(stated, judged)| document.reason(&stated.claim, judged)).collect();
    let [None, Some(safe), Some(reversible)] = &reasons[..] else { panic!("{reasons:?}") };
    assert!(
        safe.starts_with("No place ever holds two tokens, because ") && safe.ends_with('.'),
        "{safe}"
    );
    assert_eq!(reversible, "After `t`, there is no way back to the initial marking.");

    let mut open = Judgement::default();
    open.limit = Some(Limit::Memory);
    assert_eq!(document.reason(&Claim::Live, &open).unwrap(), "The memory cap was reached.");
}

#[test]
fn an_open_claim_is_named_with_what_ran_out() {
    let document = Document::new(example("alternating-bit"));
    let options = document.ask(Options::default());
    options.cancel.cancel();
    let analysis = analyse(document.net().unwrap(), &options);
    let expected = "the analysis was cancelled, so it is unknown whether \
        `always-reachable delivered == MESSAGES` holds";
    let problems = document.diagnostics(Some(&analysis));
    let problem = problems.iter().find(|problem| problem.message == expected).unwrap();
    assert_eq!(problem.code, "analysis-incomplete");
    assert!(document.text()[problem.span.range()].starts_with("always-reachable"));
    assert!(document.has_undecided_expectation(&analysis));
    assert!(document.has_undecided("deadlock", &analysis));
}

#[test]
fn a_claims_hover_gives_the_reason() {
    let hover = |marked: &str| {
        let (text, offset) = with_cursor(marked);
        let (document, analysis) = analysed(&text);
        let known = Analysed::new(&document, analysis.as_ref().unwrap());
        let hover = document.hover(offset, known, &patient()).unwrap();
        (hover.text.to_plain(), hover.scenarios.len())
    };
    let (text, links) = hover(&example("philosophers").replace("expect never", "expect $never"));
    let start = "expect never eating[0] + eating[1] > 1\n\nNeighbours never eat together.\n\n\
        Holds: no reachable marking meets the condition, because ";
    assert!(text.starts_with(start) && text.ends_with("of 5 instances, and all hold."), "{text}");
    assert_eq!(links, 0);
    let expected = "expect reachable c > 0\n\nHolds: after `t, u`, `c` holds 1 token";
    assert_eq!(hover(&format!("{LINE}  $expect reachable c > 0")), (expected.into(), 1));
}

#[test]
fn a_verdict_on_an_older_text_fades_until_it_is_checked_again() {
    let text = format!("{LINE}\nexpect bounded\nexpect safe\n");
    let (before, analysis) = analysed(&text);
    let earlier = Analysed::new(&before, analysis.as_ref().unwrap());
    let labels = |document: &Document, analysis| {
        let marks = document.marks(analysis, earlier).into_iter();
        marks.map(|mark| mark.to_hint().label).collect::<Vec<_>>()
    };
    let (after, judged) = analysed(&(text.replace("2*", "") + "expect quasi-live"));
    assert_eq!(labels(&before, analysis.as_ref()), ["✓", "✗"]);
    assert_eq!(labels(&Document::new(format!("{text}place")), None), ["(✓)", "(✗)"]);
    assert_eq!(labels(&after, None), ["(✓)", "(✗)"]);
    assert_eq!(labels(&after, judged.as_ref()), ["✓", "✓", "✓"]);
}

#[test]
fn a_bound_reads_as_a_limit_unless_it_is_reached() {
    let mut seen = [0; 2];
    for text in random_texts(80) {
        let markings = markings(&pnet_testing::net(&text));
        // Beside a pump, the markings cannot all be seen.
        let (document, analysis) =
            analysed(&format!("{text}\nplace g = 1, n  transition make: g -> g + n"));
        for hint in document.hints(analysis.as_ref()).iter().filter(|hint| hint.offset < text.len())
        {
            let place = text[..hint.offset].matches(',').count();
            let most = markings.iter().map(|marking| marking[place]).max().unwrap();
            match matched(&hint.label, "(limit *)") {
                Some([limit]) => assert!(number(limit) >= most && hint.tooltip.contains("limit")),
                None => assert_eq!(hint.label, format!("(at most {most})"), "{text}"),
            }
            seen[usize::from(hint.label.contains("limit"))] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 5), "{seen:?}");
    let (document, analysis) = analysed(&example("producer-consumer"));
    let analysis = analysis.unwrap();
    let hints = document.hints(Some(&analysis));
    assert!(
        analysis.has_exact_bounds() && hints.iter().all(|hint| hint.label.starts_with("(at most"))
    );
}

#[test]
fn a_trace_of_shared_parts_is_spelt_folded_and_clipped() {
    let document = Document::new("for i in 0..60 { transition t[i]: () -> () }");
    let double = |rounds| {
        (0..60).fold(Arc::new(Trace::new()), |inner, bit| {
            let mut outer = Trace::new();
            outer.push_repeat(&inner, rounds);
            outer.push(TransitionId::new(bit), 1);
            outer.push_repeat(&inner, 2 - rounds);
            Arc::new(outer)
        })
    };
    assert_eq!(
        document.spell_trace(&double(1)),
        "t[0], t[1], t[0], …, t[3], t[0], t[1], t[0], t[2], t[0], t[1], t[0]"
    );
    assert_eq!(document.spell_trace(&double(2)), "(((…) ×2, t[57]) ×2, t[58]) ×2, t[59]");
}

#[test]
fn a_finding_is_named_from_its_trace_alone() {
    let document = Document::new(
        "place a = 1, s  transition go: a -> 2*s  transition t: s -> ()  transition u: 2*s -> ()",
    );
    let claims = FindingKind::ALL.map(Claim::FreeOf);
    let judged = verify(document.net().unwrap(), &patient().with_claims(claims.to_vec()));
    let said = [0, 1].map(|at| document.evidence(&claims[at], &judged[at]));
    assert_eq!(said[0], "after `go`, `t` can take from `s` twice in one step");
    assert_eq!(said[1], "after `go`, `t` and `u` need 3 tokens from `s`, which holds 2");
}
