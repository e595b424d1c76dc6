use pnet_analysis::Verdict;
use pnet_ide::{Fix, apply};
use pnet_net::FindingKind;
use pnet_source::Span;
use pnet_testing::{example, examples};

use crate::statements::random_texts;
use crate::{analysed, patient, squiggles, with_cursor};

fn fixes(text: &str, span: Span) -> Vec<Fix> {
    let (document, analysis) = analysed(text);
    document.fixes(span, analysis.as_ref(), &patient())
}

/// Each fix at the cursor, with the lines that it adds or changes.
fn offered(marked: &str) -> String {
    let (text, offset) = with_cursor(marked);
    let show = |fix: &Fix| {
        let after = apply(&text, &fix.edits);
        let new = after.lines().filter(|line| !text.lines().any(|old| old == *line));
        format!("* {}\n{}", fix.title, new.map(|line| format!("    {line}\n")).collect::<String>())
    };
    let shown: String = fixes(&text, Span::at(offset)).iter().map(show).collect();
    let line = marked.lines().find(|line| line.contains('$')).unwrap();
    format!("=== {line}\n{shown}\n")
}

#[test]
fn fixes_and_their_titles() {
    let cases = [
        example("ochmanski").replace("place p =", "place $p ="),
        example("readers").replace("transition t", "transition $t"),
        example("choice").replace("place s", "place $s"),
        example("readers-writers").replace("place permits", "place $permits"),
        example("philosophers")
            .replace("@allow(semantic-conflict)", "")
            .replace("expect", "//")
            .replace("place fork", "place $fork"),
        "for i in 0..3 {\n  place $s[i] = 2 // two\n  transition t[i]: s[i] -> ()\n}\n".into(),
        "place $s = 2, s_lock = 2\ntransition t: s -> ()\ntransition u: s_lock -> (/* none */)\n"
            .into(),
        "place ready = 1\ntransition t: $raedy -> ()\n".into(),
        "for i in 0..3 {\n  transition t[i]: $p[i] -> ()\n}\n".into(),
        "for i in 0..20, j in 0..2 {\n  transition t[i, j]: () -> $b[i]\n}\n".into(),
        "const COUNT = 3\nfor i in 0..$CONUT { place a[j] }\n".into(),
        "const N = 0\nplace $s = N + 1, x = 1, y = 1\ntransition t: s + x -> ()\ntransition u: s + y -> ()\n".into(),
        "place a = 1, $b, c // three\ntransition t: a -> c\n".into(),
        "place $idle\nexpect always idle == 0\n".into(),
        "transition take: () -> ()\nexpect always enabled($tkae)\n".into(),
        "const COUNT = 3\nplace p\nfinal p < $CONUT\n".into(),
    ];
    insta::assert_snapshot!(cases.map(|case| offered(&case)).concat());
}

#[test]
fn every_fix_ends_or_hides_its_diagnostic_and_keeps_comments_and_line_endings() {
    let mut tried = 0;
    for (name, text) in examples() {
        let text = text.replace('\n', "\r\n");
        let (document, analysis) = analysed(&text);
        for problem in document.diagnostics(analysis.as_ref()) {
            let at_fault = (problem.code, &text[problem.span.range()]);
            for fix in fixes(&text, problem.span).iter().filter(|fix| fix.code == problem.code) {
                let after = apply(&text, &fix.edits);
                assert!(analysed(&after).1.is_some(), "{name}: {}", fix.title);
                assert!(!squiggles(&after).contains(&at_fault), "{name}: {}", fix.title);
                assert_eq!(after.matches('\n').count(), after.matches("\r\n").count());
                assert_eq!(after.matches("//").count(), text.matches("//").count());
                tried += 1;
            }
        }
    }
    assert!(tried > 30, "{tried}");
}

#[test]
fn the_fix_all_makes_random_nets_structural_conflict_nets() {
    let mut fixed = 0;
    for text in random_texts(150) {
        let (document, analysis) = analysed(&text);
        let analysis = analysis.unwrap();
        let fix = document.fix_all(&analysis, &patient());
        assert_eq!(
            fix.is_some(),
            analysis.verdict(FindingKind::Violation) == Verdict::No,
            "{text}"
        );
        if let Some(fix) = fix {
            let after = pnet_testing::net(&apply(&text, &fix.edits));
            assert!(pnet_testing::oracle::truth(&after).unwrap().concurrent.is_empty(), "{text}");
            fixed += 1;
        }
    }
    assert!(fixed > 40, "{fixed}");
}
