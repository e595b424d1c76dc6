use pnet_ide::{Analysed, Document, RichText};
use pnet_testing::example;

use crate::{analysed, patient, with_cursor};

fn hover(marked: &str) -> RichText {
    let (text, offset) = with_cursor(marked);
    let (document, analysis) = analysed(&text);
    let known = analysis.as_ref().and_then(|analysis| Analysed::new(&document, analysis));
    document.hover(offset, known, &patient()).unwrap().text
}

#[test]
fn hovers_of_the_examples() {
    let show = |(name, piece): (&str, &str)| {
        let (text, (plain, cursor)) = (example(name), with_cursor(piece));
        let (before, after) = text.split_at(text.rfind(&plain).unwrap() + cursor);
        let text = format!("{before}${after}");
        format!("=== {name}: {piece}\n{}\n\n", hover(&text).to_plain())
    };
    let cases = [
        ("ochmanski", "transition $a"),
        ("ochmanski", "place $p ="),
        ("ochmanski", "net $ochmanski"),
        ("in-turn", "transition $t"),
        ("weights", "transition $t"),
        ("self-concurrent", "transition $t"),
        ("other-place", "place $s"),
        ("philosophers", "transition $take"),
        ("philosophers", "place $fork"),
        ("philosophers", "const $N"),
        ("workflow", "transition $cancel"),
    ];
    insta::assert_snapshot!(cases.map(show).concat());
}

#[test]
fn a_name_in_a_condition_shows_what_it_stands_for() {
    let net = "const N = 2  for i in 0..N { place p[i] = i  transition t[i]: p[i] -> () }";
    for (claim, start) in [
        ("final $p[1] == 0", "place p[1] = 1"),
        ("expect never enabled($t[N - 2])", "transition t[0]: p[0] -> ()"),
        ("expect always all(j in 0..N) p[j] <= $j", "j in 0..=1"),
        ("final p[0] < $N", "const N = 2"),
    ] {
        let text = hover(&format!("{net} {claim}")).to_plain();
        assert!(text.trim_start().starts_with(start), "{claim}: {text}");
    }
}

#[test]
fn five_hundred_rivals_fit_in_a_glance() {
    let text =
        hover("place s = 1  transition $t: s -> ()  for i in 0..500 { transition u[i]: s -> () }")
            .to_plain();
    assert!(text.contains("500 rivals") && text.lines().count() < 15 && text.len() < 800, "{text}");
}

#[test]
fn a_broken_text_shows_the_last_valid_one_and_says_so() {
    let valid = example("choice");
    let (last, analysis) = analysed(&valid);
    let broken = Document::new(format!("{valid}transition v: s +"));
    let known = Analysed::new(&last, analysis.as_ref().unwrap());
    let text =
        broken.hover(valid.find("t: s").unwrap(), known, &patient()).unwrap().text.to_plain();
    assert!(text.contains("1 rival") && text.contains("Out of date"), "{text}");
}

#[test]
fn a_users_text_is_never_markup() {
    let text =
        hover("/// [link](https://example.org) <b>\nplace $s = 1  transition \"`**x**\": s -> ()")
            .to_markdown();
    assert!(text.contains(r"\[link\](https\://example.org) \<b\>"), "{text}");
    assert!(text.contains("`` `**x** ``"), "{text}");
}

#[test]
fn a_module_without_an_instance_shows_its_declarations() {
    let library = "module Lock() {\n/// Nobody has it.\nplace free = 1 }";
    let text = "import Lock from \"parts.pnet\"  net kitchen
        module Oven(const N, place power) {
          /// How warm it is.
          place cold, hot = N + 1
          /// Warms up.
          transition heat: power // mains
            -> hot;
          /// One cook at a time.
          instance door = Lock()
          expect always door.free <= 1
        }";
    let (document, analysis) = crate::with_analysis(crate::importing(text, library));
    let known = pnet_ide::Analysed::new(&document, analysis.as_ref().unwrap());
    for (at, expected) in [
        ("hot;", "place hot = N + 1\n\nHow warm it is."),
        ("heat", "transition heat: power -> hot\n\nWarms up."),
        ("power //", "place power\n\nA parameter of `Oven`"),
        ("door.", "instance door = Lock()\n\nOne cook at a time."),
        ("free", "place free = 1\n\nNobody has it."),
        ("kitchen", "net kitchen"),
    ] {
        let hover = document.hover(text.find(at).unwrap(), known, &crate::patient()).unwrap();
        assert_eq!(hover.text.to_plain().trim_end(), expected);
    }
}
