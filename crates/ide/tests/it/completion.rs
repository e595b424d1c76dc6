use pnet_ide::Document;

use crate::with_cursor;

const DECLARED: &str = "const N = 2\nplace ready, \"a b\"\nfor k in 0..N { place fork[k] }\n";

#[test]
fn what_is_offered_fits_the_position() {
    let show = |case: &str| {
        let (text, offset) = with_cursor(&format!("{DECLARED}{case}"));
        let (replaced, offered) = Document::new(&*text).completions(offset);
        let names: Vec<_> = offered
            .iter()
            .map(|one| format!("{}{}", one.text, if one.is_indexed { "[]" } else { "" }))
            .collect();
        format!("{case}\n    `{}` => {}\n", &text[replaced.range()], names.join(" "))
    };
    let cases = [
        "$",
        "pla$",
        "net n $",
        "place $",
        "place p, $",
        "place p = $",
        "place p[1, $",
        "place p = 1 tr$",
        "const M = $",
        "transition $",
        "transition t: $",
        "transition t: rea$dy -> ()",
        "transition t: \"a $",
        "transition t: ready + 2*$",
        "transition t: ready -> f$\nplace later",
        "transition t: fork[$",
        "transition t: sum($",
        "transition t: sum(j $",
        "transition t: sum(j in 0..N if $",
        "transition t: sum(j in 0..N) $",
        "transition t: sum(j in 0..N) fork[j] + fork[$]",
        "for $",
        "for i $",
        "for i in 0..$",
        "for i in 0..N, j in $",
        "for i in 0..N { const C = 1 transition t[i]: fork[$",
        "for i in 0..N { $ }",
        "if $",
        "@$",
        "@allow(semantic-$",
        "@allow(unused-place) $",
        "expect con$",
        "for i in 0..N { expect $ }",
        "expect never $",
        "expect never ready > 0 $",
        "expect safe $",
        "final $",
        "final (re$",
        "place final transition t: final + $",
        "expect always enabled($)\ntransition go: () -> ()",
        "expect always dead($",
        "expect always all(i $",
        "expect always all(i in 0..$",
        "expect always all(i in 0..N) fork[i] > $",
        "expect always all(i in 0..N) fork[i] > 0 && fork[$",
        "expect always sum(i in 0..N) -fork[$",
        "expect always sum(i in 0..N) fork[i] - fork[$",
        "expect always (any(i in 0..N) (ready > 0 || fork[$",
        "expect always (any(i in 0..N) dead()) == (fork[$",
        "// pla$",
        "/* $ */",
    ];
    insta::assert_snapshot!(cases.map(show).concat());
}
