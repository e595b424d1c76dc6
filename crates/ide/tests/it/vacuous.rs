//! Claims that say nothing, and `sound` where nothing can fire.

use pnet_ide::apply;
use pnet_source::Span;

use crate::{analysed, importing, patient, squiggles};

const NET: &str = "const N = 1  place a = 1, b  transition t: a -> b\n";

fn vacuous(items: &str) -> Vec<String> {
    let text = format!("{NET}{items}");
    let found = squiggles(&text).into_iter().filter(|one| one.0 == "vacuous-claim");
    found.map(|one| one.1.to_owned()).collect()
}

#[test]
fn a_claim_that_says_nothing_is_warned_of() {
    for claim in [
        "never b < 0",
        "never 2*a + b == -1",
        "always -a <= 0",
        "always a - a == 0",
        "reachable b >= 0 || enabled(t)",
        "always-reachable !(b < 0 && a > 0)",
        "always all(i in 1..N) a > 9",
        "never any(i in 0..N if i > 0) dead()",
        "always sum(i in 1..N) a <= N",
        "always 1 > 0",
    ] {
        assert_eq!(vacuous(&format!("expect {claim}")), [claim]);
    }
    assert_eq!(vacuous("for i in 0..N { for j in 0..i { expect never a > j } }"), ["never a > j"]);
    assert_eq!(vacuous("final b >= 0  final b == 1"), ["b >= 0"]);
}

#[test]
fn a_claim_with_substance_in_some_round_or_instance_is_not() {
    for items in [
        "expect always a + b > 0  expect never a - b < -1  expect always a <= 1  expect reachable b == 0",
        "for i in 0..2 { for j in 0..i { expect never a > 1 } }",
        "for i in 0..2 { expect always a + b >= i }",
        "for i in 0..2 { expect always all(j in i..1) a <= 1 }",
        "module M(const K, place p) { for i in 0..K { expect never p > 1 } }
         instance none = M(0, a)  instance one = M(1, a)",
        "module Unused(place p) { expect never p < 0 }",
        "if N > 1 { expect never a > 1 }",
        "expect always N > 0",
        "expect reachable a < 0",
        "@allow(vacuous-claim) expect never a < 0",
    ] {
        assert_eq!(vacuous(items), [""; 0], "{items}");
    }
}

#[test]
fn a_librarys_claim_is_warned_of_on_its_instance_and_can_be_allowed_on_either() {
    let text = format!("{NET}import M from \"parts.pnet\"  instance m = M(a)");
    let library = "module M(place p) { expect never p < 0 }";
    let document = importing(&text, library);
    let [only] = &document.diagnostics(None)[..] else { panic!() };
    assert_eq!(&library[only.origin.as_ref().unwrap().span.range()], "never p < 0");
    let [fix] = &document.fixes(only.span, None, &patient())[..] else { panic!() };
    assert_eq!(importing(&apply(&text, &fix.edits), library).diagnostics(None), []);
    assert_eq!(importing(&text, &format!("@allow(vacuous-claim) {library}")).diagnostics(None), []);
}

#[test]
fn no_example_has_a_vacuous_claim_and_only_the_unsound_one_warns_of_a_deadlock() {
    let all: Vec<_> =
        pnet_testing::all_examples().into_iter().map(|one| (one.0 + ".pnet", one.1)).collect();
    let files: Vec<_> = all.iter().map(|one| (&*one.0, &*one.1)).collect();
    for (name, _) in &files {
        let (document, analysis) = crate::with_analysis(crate::among(name, &files));
        assert!(document.net().is_some(), "{name}");
        let found = document.diagnostics(analysis.as_ref());
        let has = |code| found.iter().any(|one| one.code == code);
        assert!(!has("vacuous-claim"), "{name}");
        assert_eq!(has("deadlock"), *name == "unsound-workflow.pnet", "{name}");
    }
}

#[test]
fn the_token_that_sound_assumes_is_named_and_a_fix_writes_it() {
    let text = "place last, first  transition go: first -> last  expect sound";
    let (document, analysis) = analysed(text);
    let [only] = &document.diagnostics(analysis.as_ref())[..] else { panic!() };
    assert!(only.hint.as_ref().unwrap().starts_with("`sound` put a token on `first`"), "{only:?}");
    let fixes = document.fixes(Span::new(0, text.len()), analysis.as_ref(), &patient());
    assert_eq!(apply(text, &fixes[0].edits), text.replace("first  t", "first = 1  t"));
}
