//! A net that is being written: missing places, and no more hints and lenses than help.

use pnet_ide::{Analysed, Document, Game, apply};

use crate::{analysed, patient, squiggles};

fn first_fix(text: &str) -> (String, String) {
    let document = Document::new(text);
    let fixes = document.fixes(document.diagnostics(None)[0].span, None, &patient());
    assert_eq!(fixes.iter().filter(|fix| fix.preferred).count(), 1);
    (fixes[0].title.clone(), apply(text, &fixes[0].edits))
}

#[test]
fn one_fix_declares_every_missing_place() {
    let plain = "// Coffee.\ntransition t: a + b -> c\ntransition u: c -> a + \"d e\"\n";
    assert_eq!(
        first_fix(plain),
        ("Declare all 4 missing places".into(), format!("place a, b, c, \"d e\"\n{plain}"))
    );

    let ring = "for i in 0..3 {\n  transition t[i]: p[i] + lock -> p[(i + 1) % 3] + q[i]\n}\nmodule M() { transition u: own -> () }\ninstance m = M()\n";
    let (title, after) = first_fix(ring);
    assert_eq!(title, "Declare all 8 missing places");
    assert_eq!(Document::new(after).net().unwrap().place_count(), 8);
}

#[test]
fn a_misspelling_comes_before_declaring_all() {
    assert_eq!(first_fix("place ready transition t: raedy -> done").0, "Change `raedy` to `ready`");
}

#[test]
fn a_sketch_shows_the_missing_places_faintly() {
    let sketch = Document::new("place a = 1 transition t: a -> b").sketch().unwrap();
    let mut preview = sketch.preview(None, &Game::default());
    let faint =
        preview.scene.nodes_mut().iter().filter(|node| node.classes.contains(&"undeclared"));
    assert_eq!(faint.map(|node| &*node.label).collect::<Vec<_>>(), ["b"]);
    assert!(Document::new("transition t: a -> b +").sketch().is_none());
}

#[test]
fn a_conflict_has_one_lens_and_a_safe_net_no_bounds() {
    let rivals = "transition t: s -> () transition u: s -> () transition v: s -> ()";
    let (document, analysis) = analysed(&format!("place s = 1 {rivals}"));
    assert_eq!(Analysed::new(&document, analysis.as_ref().unwrap()).unwrap().lenses().len(), 1);
    assert_eq!(document.hints(analysis.as_ref()), []);
    let (document, analysis) = analysed(&format!("place s = 1, more = 2 {rivals}"));
    assert_eq!(document.hints(analysis.as_ref()).len(), 2);
}

#[test]
fn a_net_without_tokens_says_how_to_add_one() {
    let document = Document::new("place coffee, beans transition brew: beans -> coffee");
    let outcome = document.preview(None, &Game::default()).outcome.unwrap();
    assert!(outcome.ends_with("`place p = 1`."), "{outcome}");
}

#[test]
fn a_name_that_looks_meant_is_declared_and_not_corrected() {
    for (text, title) in [
        (
            "place p1 = 1 transition t1: p1 -> p2 transition t2: p2 -> p3",
            "Declare all 2 missing places",
        ),
        ("place slot1 transition t: slot1 -> slot2", "Declare the place `slot2`"),
        ("place fork_a transition t: fork_a -> fork_b", "Declare the place `fork_b`"),
        (
            "place lock transition t: lick -> () transition u: () -> lick",
            "Declare the place `lick`",
        ),
        ("place lock transition t: lick -> ()", "Change `lick` to `lock`"),
        ("place slot1 transition t: Slot1 -> ()", "Change `Slot1` to `slot1`"),
    ] {
        assert_eq!(first_fix(text).0, title);
    }
}

#[test]
fn a_net_without_tokens_gets_one_message_and_a_fix_that_starts_it() {
    for (text, title, start) in [
        (
            "place a, b, c transition u: b -> c transition t: a -> b",
            "Start with 1 token on `a`, so that `t` can fire",
            "place a = 1, b, c ",
        ),
        (
            "place a = 0, b, c transition t: 2*a + b -> c transition u: c -> 2*a + b",
            "Start with 3 tokens on `a` and `b`, so that `t` can fire",
            "place a = 2, b = 1, c ",
        ),
    ] {
        let (document, analysis) = analysed(text);
        let [only] = &document.diagnostics(analysis.as_ref())[..] else { panic!("{text}") };
        assert_eq!(only.code, "dead-transition");
        assert!(only.message.starts_with("the net has no token"), "{}", only.message);
        let [fix] = &document.fixes(only.span, analysis.as_ref(), &patient())[..] else {
            panic!("{text}")
        };
        let after = apply(text, &fix.edits);
        assert_eq!((&*fix.title, &after[..start.len()]), (title, start));
        assert_eq!(squiggles(&after), []);
        assert_eq!(squiggles(&format!("@allow(dead-transition) net n {text}")), []);
    }
}
