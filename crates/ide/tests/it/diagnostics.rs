use pnet_ide::codes;
use pnet_source::Severity;
use pnet_testing::example;

use crate::{analysed, squiggles};

const CHOICE: &str = "transition t: s -> ()  transition u: s -> ()";

#[test]
fn the_manual_has_every_code_and_its_examples_show_it() {
    let mut examples = 0;
    for code in codes() {
        assert!(code.summary().ends_with('.'), "{}", code.name);
        if let Some((_, rest)) = code.manual().split_once("```pnet") {
            let found = squiggles(rest.split_once("```").unwrap().0);
            assert!(
                found.iter().any(|squiggle| squiggle.0 == code.name),
                "{}: {found:?}",
                code.name
            );
            examples += 1;
        }
    }
    assert!(examples >= 17);
}

#[test]
fn a_finding_sits_on_the_arc_into_its_last_transition() {
    let text = example("ochmanski");
    let (document, analysis) = analysed(&text);
    let conflict = document.diagnostics(analysis.as_ref()).pop().unwrap();
    assert_eq!(
        conflict.message,
        "`a`, `b` and `c` need 3 tokens from `p`, which holds 2 in the initial marking"
    );
    assert_eq!(conflict.span.start, text.find("p + pc").unwrap());
    assert_eq!(conflict.related.len(), 3);
}

#[test]
fn a_loops_findings_merge() {
    let (document, analysis) =
        analysed("for i in 0..7 { place s[i] = 2  transition t[i]: s[i] -> () }");
    let [only] = &document.diagnostics(analysis.as_ref())[..] else { panic!() };
    assert!(only.message.contains("1 of 7"), "{}", only.message);
}

#[test]
fn allow_hides_a_finding_by_its_place_or_by_all_its_consumers() {
    let allow = "@allow(semantic-conflict)";
    for hidden in [
        format!("{allow} place s = 1  {CHOICE}"),
        format!("{allow} net n  place s = 1  {CHOICE}"),
        format!("place s = 1  {allow} if 1 < 2 {{ {CHOICE} }}"),
    ] {
        assert_eq!(squiggles(&hidden), [], "{hidden}");
    }
    assert!(
        squiggles(&format!("place s = 1  {allow} {CHOICE}")).contains(&("semantic-conflict", "s"))
    );
}

#[test]
fn expect_makes_errors_and_ignores_allow() {
    let (document, analysis) = analysed(&format!("place s = 1  {CHOICE}  expect conflict-free"));
    let severities: Vec<_> =
        document.diagnostics(analysis.as_ref()).iter().map(|p| p.severity).collect();
    assert_eq!(severities, [Severity::Error; 2]);
    let allowed = format!("@allow(semantic-conflict) place s = 1  {CHOICE}  expect conflict-free");
    assert_eq!(squiggles(&allowed), [("failed-expectation", "conflict-free")]);
}

#[test]
fn a_broken_claim_tells_its_finding_only_if_no_other_error_does() {
    let told = |allow: &str| {
        let text = format!("{allow} place s = 1  {CHOICE}  expect conflict-free");
        crate::messages(&text, "failed-expectation").concat()
    };
    assert_eq!(told(""), "the net is not conflict-free: there is a conflict at `s`");
    assert!(told("@allow(semantic-conflict)").contains("`t` and `u` need 2 tokens from `s`"));
}

#[test]
fn a_text_with_errors_gets_no_findings() {
    assert_eq!(
        squiggles(&format!("place s = 1  {CHOICE}  transition v: x -> ()")),
        [("undefined-name", "x")]
    );
}

#[test]
fn a_text_past_the_size_limit_is_refused() {
    let document = pnet_ide::Document::new(" ".repeat(pnet_source::FILE_LIMIT as usize + 1));
    assert_eq!(document.diagnostics(None)[0].code, "limit-exceeded");
}
