//! Positions, figures and graphs.

use crate::{piped, pnet};

#[test]
fn positions_survive_the_way_to_pnet_and_back() {
    let positions = [r#"x="-12.25" y="40""#, r#"x="0.1" y="100000000000000000000""#];
    let pnml = format!(
        "<pnml><net id='n'><place id='p'><graphics><position {}/></graphics></place><transition id='t'><graphics><position {}/></graphics></transition>\
        <arc id='a' source='p' target='t'/></net></pnml>",
        positions[0], positions[1]
    );
    let text = piped("convert - - --to pnet", &pnml);
    assert!(
        text.stdout.contains("@at(-12.25, 40)\nplace p") && text.stderr.is_empty(),
        "{}{}",
        text.stdout,
        text.stderr
    );
    assert_eq!(piped("fmt -", &text.stdout).stdout, text.stdout);
    let back = piped("convert - - --to pnml", &text.stdout).stdout;
    assert!(positions.iter().all(|position| back.contains(position)), "{back}");
    assert_eq!(
        piped("convert - - --to tina", &text.stdout).stderr,
        "warning: not carried over: positions\n"
    );

    let drawn = piped("convert - - --to svg", pnml.replace("-12.25", "NaN"));
    assert!(drawn.code == 0 && !drawn.stdout.contains("NaN"));
}

#[test]
fn states_draws_the_graph_and_says_what_it_leaves_out() {
    let whole = pnet("states deadlock.pnet --format dot");
    assert_eq!(
        (
            whole.stdout.matches("shape=box").count(),
            whole.stdout.matches("color=red").count(),
            &*whole.stderr
        ),
        (14, 1, "")
    );
    let part = pnet("states deadlock.pnet --format svg --limit 5");
    assert_eq!(part.stdout.matches("class=\"state").count(), 5);
    assert!(part.stderr.contains("the first 5 markings") && part.stderr.contains("--limit"));
    let endless = piped("states - --format dot", "place p = 1, q transition t: p -> p + q");
    assert!(
        endless.stdout.contains("\"p + ω*q\"") && endless.stdout.contains("coverability graph")
    );
}

#[test]
fn tikz_has_tokens_and_escaped_names() {
    let net = r#"place "a_b%{c}#\\" = 2 transition t: "a_b%{c}#\\" -> ()"#;
    let figure = piped("convert - - --to tikz", net).stdout;
    assert!(
        figure.contains(r"{a\_b\%\{c\}\#\textbackslash{}}") && figure.contains("tokens=2"),
        "{figure}"
    );
    assert_eq!(piped("process - t t --format tikz", net).stdout.matches("[transition").count(), 2);
}

#[test]
fn the_warning_on_graphics_says_that_positions_are_kept() {
    let pnml = "<pnml><net id='n'><place id='p'><graphics><position x='1' y='2'/><dimension x='9' y='9'/></graphics></place></net></pnml>";
    assert_eq!(
        piped("convert - - --to pnet", pnml).stderr,
        "warning: not carried over: graphics other than the positions of nodes\n"
    );
}

#[test]
fn a_named_position_is_carried_over() {
    let text = "for i in 0..2 { @at(p[1]: 300, -40) place p[i] }";
    assert!(
        piped("convert - - --to pnet", text).stdout.contains("@at(p[1]: 300, -40)\nplace p[1]")
    );
    assert!(piped("convert - - --to pnml", text).stdout.contains(r#"x="300" y="-40""#));
}
