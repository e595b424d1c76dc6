use pnet_ide::{Document, apply};
use pnet_syntax::split_indices;
use pnet_testing::{net, programs};

use crate::with_cursor;

#[test]
fn renames_and_refusals() {
    let show = |(case, new): (&str, &str)| {
        let (text, offset) = with_cursor(case);
        let after = Document::new(&*text).rename(offset, new).map(|edits| apply(&text, &edits));
        format!(
            "{case}    => {new}\n{}\n\n",
            after.unwrap_or_else(|cause| format!("refused: {cause}"))
        )
    };
    let cases = [
        ("place $p /* p */ const p = 1 transition t: p*p -> \"p\"", "send order"),
        ("place $f[0], f transition t: \"f[0]\" -> f", "\"for\""),
        ("for i in 0..2 { place a[$i] } for i in 0..2 { place b[i] }", "j"),
        ("place $p transition t: , p -> p", "q"),
        ("place $p transition t: p -> ()", "t"),
        ("place $p transition t: p -> q", "q"),
        ("const N = 1 for $i in 0..N { place a[i] }", "N"),
        ("const $N = 1 if N > 1 { const M = 2 place a = N }", "M"),
        ("place $p", "p[0]"),
        ("place $p", " "),
        ("$place p", "q"),
        ("place $p[0] expect never sum(i in 0..1) p[i] > 1 final p[0] == 1", "final"),
        ("transition t: () -> () expect always enabled($t)", "dead"),
        ("place p final all(i in 0..2) p > $i && any(i in 0..2) p < i", "j"),
        ("place $p const N = 1 final p == N", "N"),
        ("place p const $N = 1 final N == 1", "p"),
    ];
    insta::assert_snapshot!(cases.map(show).concat());
}

#[test]
fn renaming_gives_the_same_net_but_for_the_name() {
    let (mut rng, mut nodes_renamed) = (fastrand::Rng::with_seed(1), 0);
    for text in (0..300).map(programs::text) {
        let (document, before) = (Document::new(&*text), net(&text));
        let names: Vec<_> = text
            .char_indices()
            .filter_map(|(at, _)| Some((at, document.rename_target(at)?.1)))
            .collect();
        let (&(offset, old), new) =
            (rng.choice(&names).unwrap(), ["fresh", "in", "a \"b\" \\ 字"][rng.usize(..3)]);
        let renamed = apply(&text, &document.rename(offset, new).unwrap());
        let (after, comments) = (net(&renamed), |text: &str| text.matches(['/', '*']).count());
        assert_eq!((after.initial(), comments(&renamed)), (before.initial(), comments(&text)));
        assert_eq!(programs::meanings(&renamed), programs::meanings(&text));
        assert!(
            before
                .transitions()
                .all(|t| (before.pre(t), before.post(t)) == (after.pre(t), after.post(t)))
        );

        let places = before.places().map(|p| (before.place_name(p), after.place_name(p)));
        for (was, is) in places.chain(
            before.transitions().map(|t| (before.transition_name(t), after.transition_name(t))),
        ) {
            let (base, indices) = split_indices(was);
            assert_eq!(is, format!("{}{indices}", if base == old { new } else { base }));
            nodes_renamed += usize::from(was != is);
        }
    }
    assert!(nodes_renamed > 200, "{nodes_renamed}");
}
