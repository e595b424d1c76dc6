//! The two parsers accept the same texts.

use pnet_testing::{all_examples, modular, programs};
use tree_sitter::{Language, Parser, Query, QueryCursor, StreamingIterator, Tree};

fn language() -> Language {
    pnet_tree_sitter::LANGUAGE.into()
}

fn tree(text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&language()).unwrap();
    parser.parse(text, None).unwrap()
}

#[test]
fn both_parsers_agree_on_programs_and_on_their_mutations() {
    let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(1), [0, 0]);
    let generated =
        (0..200).map(programs::text).chain((0..100).map(|seed| modular::program(seed).text));
    for text in all_examples().into_iter().map(|example| example.1).chain(generated) {
        assert!(!tree(&text).root_node().has_error(), "{text}");
        let parse = pnet_syntax::parse(&text);
        let tokens: Vec<_> =
            parse.tokens().iter().filter(|token| !token.kind.is_trivia()).collect();
        for _ in 0..20 {
            let [old, other] = [(); 2].map(|()| rng.choice(&tokens).unwrap().span);
            let new = if rng.bool() { &text[other.range()] } else { "" };
            let mutant = format!("{} {new} {}", &text[..old.start], &text[old.end..]);
            let is_accepted = pnet_syntax::parse(&mutant).problems().is_empty();
            assert_eq!(
                !tree(&mutant).root_node().has_error(),
                is_accepted,
                "{new:?} at {}:\n{mutant}",
                old.start
            );
            verdicts[usize::from(is_accepted)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn the_highlight_query_tells_names_apart() {
    let text = "const N = 1 /* a /* b */ */ transition t[N]: p -> () final all(i in 0..N) final > 0 && enabled(u)
        import A from \"a.pnet\" instance w = B(instance)";
    let query = Query::new(&language(), include_str!("../queries/highlights.scm")).unwrap();
    let (tree, mut cursor, mut found) = (tree(text), QueryCursor::new(), Vec::new());
    cursor.matches(&query, tree.root_node(), text.as_bytes()).for_each(|one| {
        let capture = one.captures()[0];
        found.push((
            &text[capture.node.byte_range()],
            query.capture_names()[capture.index as usize],
        ));
    });
    for expected in [
        ("N", "constant"),
        ("/* a /* b */ */", "comment"),
        ("t", "function"),
        ("p", "variable"),
        ("final", "keyword"),
        ("final", "variable"),
        ("all", "keyword"),
        ("u", "function"),
        ("from", "keyword"),
        ("B", "type"),
        ("instance", "keyword"),
        ("instance", "variable"),
    ] {
        assert!(found.contains(&expected), "{expected:?} in {found:?}");
    }
}
