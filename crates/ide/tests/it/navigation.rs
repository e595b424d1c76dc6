use pnet_ide::{Document, Symbol, symbols};
use pnet_source::Span;
use pnet_testing::example;

use crate::{analysed, with_cursor};

/// The text with each span in angle brackets, followed by its note.
fn marked(text: &str, spans: impl IntoIterator<Item = (Span, String)>) -> String {
    let (mut shown, mut done) = (String::new(), 0);
    for (span, note) in spans {
        shown += &format!("{}‹{}{note}›", &text[done..span.start], &text[span.range()]);
        done = span.end;
    }
    shown + &text[done..] + "\n"
}

#[test]
fn definitions_and_references() {
    let show = |case: &str| {
        let (text, offset) = with_cursor(case);
        let document = Document::new(&*text);
        let definitions = marked(
            &text,
            document.definitions(offset).into_iter().map(|span| (span, String::new())),
        );
        let references = marked(
            &text,
            document
                .references(offset)
                .into_iter()
                .map(|(span, role)| (span, format!(":{role:?}"))),
        );
        format!("{case}\n{definitions}{references}\n")
    };
    let cases = [
        "transition t: $p -> p  place p  const p = 1",
        "place f[0], f[1], f  transition t: $f[1] + \"f[0]\" -> f",
        "for i in 0..2 { place a[$i] }  for i in 0..2 { place b[i] }",
        "const N = 2  place p = $N  transition t: N*p + ",
        "place p  transition t: $p + -> p  transition u: p -> ()",
        "place f[0], f[1]  expect never $f[1] > 0  final f[0] == 1",
        "expect always enabled($t)  transition t: () -> ()",
        "const N = 2  place p  final p == $N",
    ];
    insta::assert_snapshot!(cases.map(show).concat());
}

#[test]
fn outline_folds_and_selections() {
    fn outline(symbols: &[Symbol], indent: &str) -> String {
        let entry = |one: &Symbol| {
            format!(
                "{indent}{} {:?}\n{}",
                one.name,
                one.role,
                outline(&one.children, &format!("{indent}  "))
            )
        };
        symbols.iter().map(entry).collect()
    }
    let (text, offset) = with_cursor(
        "// one\n// two\nnet n\nfor i in 0..2 {\n  if i == 0 {\n    place a, b[($i + 1) * 2]\n  } else {\n    transition t:\n      a +\n  }\n}",
    );
    let document = Document::new(&*text);
    let pieces = |spans: Vec<Span>| {
        spans.iter().map(|span| format!("{:?}\n", &text[span.range()])).collect::<String>()
    };
    let (folds, selections) =
        (document.folds().iter().map(|fold| fold.0).collect(), document.selections(offset));
    insta::assert_snapshot!(format!(
        "{}\n{}\n{}",
        outline(&symbols(&text), ""),
        pieces(folds),
        pieces(selections)
    ));
}

#[test]
fn highlights_hints_and_lenses() {
    let text = "@allow(unused-place) const N = 1 + 2 // c\nfor i in 0..N { place f[i] = 1 transition t[i]: f[i] + f[(i + 1) % N] -> () }";
    let (document, analysis) = analysed(text);
    let highlights = document
        .highlights()
        .into_iter()
        .map(|(span, kind)| format!("{} {kind:?}\n", &text[span.range()]));
    let hints = document
        .hints(analysis.as_ref())
        .into_iter()
        .map(|hint| (Span::at(hint.offset), hint.label));
    let lenses = pnet_ide::Analysed::new(&document, analysis.as_ref().unwrap()).unwrap().lenses();
    let lenses = lenses.into_iter().map(|lens| (lens.span, format!(": {}", lens.title)));
    insta::assert_snapshot!(format!(
        "{}\n{}\n{}",
        highlights.collect::<String>(),
        marked(text, hints),
        marked(text, lenses)
    ));
}

#[test]
fn claims_are_in_the_outline_and_their_words_are_keywords_only_where_they_are_no_names() {
    let text = "place final, all  transition t: all -> ()\nfinal all(i in 0..1) final > i;\nexpect never\n  enabled(t) && dead() && all > 0";
    let outline: Vec<_> = symbols(text).into_iter().skip(3).map(|one| one.name).collect();
    assert_eq!(
        outline,
        ["final all(i in 0..1) final > i", "expect never enabled(t) && dead() && all > 0"]
    );
    let highlights = Document::new(text).highlights().into_iter();
    insta::assert_snapshot!(marked(
        text,
        highlights.map(|(span, kind)| (span, format!(":{kind:?}")))
    ));
}

#[test]
fn no_feature_fails_on_a_half_typed_text() {
    let whole = example("philosophers")
        + &pnet_testing::programs::text(3)
        + "\nfinal !all(i in 0..N if i > 0) sum(j in 0..i) 2*cell[j] > 1 || (enabled(take[0]) && dead())";
    for text in whole.char_indices().step_by(3).map(|(end, _)| &whole[..end]) {
        let (document, end) = (Document::new(text), text.len());
        let mut spans = [
            document.definitions(end),
            document.selections(end),
            vec![document.completions(end).0],
        ]
        .concat();
        spans.extend(
            document
                .folds()
                .iter()
                .map(|fold| fold.0)
                .chain(document.highlights().iter().map(|one| one.0)),
        );
        spans.extend(document.rename(end, "other").into_iter().flatten().map(|edit| edit.span));
        spans.extend(
            symbols(text)
                .iter()
                .inspect(|one| assert!(one.span.contains(one.name_span)))
                .map(|one| one.span),
        );
        assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "{text}");
    }
}
