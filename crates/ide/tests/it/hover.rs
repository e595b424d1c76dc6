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
