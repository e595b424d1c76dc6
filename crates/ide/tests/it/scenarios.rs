use pnet_ide::{Analysed, Game, Preview, Scenario};
use pnet_testing::example;

use crate::analysed;

/// The picture at the end of the scenario that a link leads to, and its notes.
fn played(text: &str, title: &str) -> (Preview, Vec<String>) {
    let (document, analysis) = analysed(text);
    let links = Analysed::new(&document, analysis.as_ref().unwrap()).unwrap().scenario_links();
    let mut game = Game::default();
    game.scenario = links.into_iter().find(|link| link.title == title).map(|link| link.scenario);
    let (steps, _) = document.preview(analysis.as_ref(), &game).witness.unwrap();
    game.fired = steps.unfold().map(|(t, times)| (document.name(t).to_owned(), times)).collect();
    let mut preview = document.preview(analysis.as_ref(), &game);
    assert_eq!(preview.played, game.fired.len());
    let nodes = preview.scene.nodes_mut().iter();
    let notes =
        nodes.filter_map(|node| Some(format!("{}: {}", node.label, node.note.as_ref()?))).collect();
    (preview, notes)
}

#[test]
fn a_deadlock_ends_on_who_waits_for_what() {
    for title in ["Show deadlock", "Show counterexample"] {
        let (preview, notes) = played(&example("deadlock").replace("N = 3", "N = 2"), title);
        assert_eq!(
            notes,
            ["fork[0]: lacks 1", "fork[1]: lacks 1", "right[0]: waits", "right[1]: waits"]
        );
        assert_eq!(preview.enabled, []);
    }
}

#[test]
fn a_pump_shows_what_grows() {
    let text =
        "place g = 1, h, n  transition t: g -> h  transition u: h -> g + 2*n  expect bounded";
    for title in ["Show how `n` grows", "Show counterexample"] {
        let (preview, notes) = played(text, title);
        assert!(preview.trace.len() >= 6, "three rounds");
        assert_eq!(notes, ["n: +2 a round"]);
    }
}

#[test]
fn an_unmarked_workflow_is_played_from_one_token_on_its_source() {
    let text = example("unsound-workflow").replace("received = 1", "received");
    let (preview, _) = played(&text, "Show counterexample");
    assert_eq!(preview.start.unwrap(), "The game starts with a token on `received`.");
    assert!(preview.played >= 2);
}

#[test]
fn a_trace_that_is_too_long_to_play_is_shown_at_its_end() {
    let text = "place g = 1, h, n  transition t: g -> h  transition u: h -> g + n
        expect always n < 100000";
    let (preview, notes) = played(text, "Show counterexample");
    assert_eq!((preview.played, &notes[..]), (0, &["n: has 100000".to_owned()][..]));
    let start = preview.start.unwrap();
    assert!(start.starts_with("The trace is too long to play") && start.len() < 200, "{start}");
}

#[test]
fn the_game_says_when_nothing_can_fire_and_whether_that_is_final() {
    let outcome = |more: &str, fired: &[&str]| {
        let text =
            format!("place a = 1, b, k  transition t: a -> b  transition u: b + k -> () {more}");
        let mut game = Game::default();
        game.fired = fired.iter().map(|&name| (name.to_owned(), 1)).collect();
        game.scenario = Some(Scenario::Claim("one that is gone".into()));
        pnet_ide::Document::new(text).preview(None, &game).outcome.unwrap_or_default()
    };
    assert_eq!(outcome("", &[]), "");
    assert_eq!(outcome("final a == 1", &[]), "This marking is final.");
    assert_eq!(outcome("final b == 1", &["t"]), "Nothing can fire. This marking is final.");
    let halt = "Nothing can fire: `u` waits for `k`.";
    assert_eq!(outcome("", &["t"]), format!("{halt} No marking is declared final."));
    let expected = format!("{halt} This marking is not final, so it is a deadlock.");
    assert_eq!(outcome("final a == 1", &["t"]), expected);
}
