use pnet_ide::{Game, Node};
use pnet_net::FindingKind;
use pnet_testing::example;

use crate::analysed;

fn game(fired: &[&str]) -> Game {
    let mut game = Game::default();
    game.fired = fired.iter().map(|&name| (name.to_owned(), 1)).collect();
    game
}

#[test]
fn the_game_stops_at_the_first_firing_that_is_impossible() {
    let (document, analysis) = analysed(&example("ochmanski"));
    let preview = document.preview(analysis.as_ref(), &game(&["a", "b", "c", "d"]));
    let enabled: Vec<_> =
        preview.enabled.iter().map(|&transition| document.name(transition)).collect();
    assert_eq!((preview.played, enabled, preview.notice), (2, vec!["d"], None));
}

#[test]
fn a_witness_ends_on_the_tokens_needed_and_held() {
    let (document, analysis) = analysed(&example("workflow"));
    let notes = |fired: &[&str]| {
        let mut game = game(fired);
        game.finding = Some((FindingKind::Conflict, "accepted".into()));
        let mut preview = document.preview(analysis.as_ref(), &game);
        let nodes = preview.scene.nodes_mut().iter();
        nodes
            .filter_map(|node| Some(format!("{}: {}", node.label, node.note.as_ref()?)))
            .collect::<Vec<_>>()
    };
    assert_eq!(notes(&["register"]), [""; 0]);
    let whole = ["register", "check stock", "check credit", "accept"];
    assert_eq!(notes(&whole), ["accepted: has 1 of 2", "cancel: needs 1", "ship: needs 1"]);
}

#[test]
fn a_large_net_shows_the_neighbourhood_of_the_selection() {
    let text = example("philosophers").replace("N = 5", "N = 500");
    let (document, mut game) = (pnet_ide::Document::new(&*text), game(&[]));
    let chosen = document.find("take[250]").unwrap();
    game.focus = document.node_at(text.rfind("take[i]").unwrap(), Some(chosen));
    let preview = document.preview(None, &game);
    let is_shown = |name| preview.nodes.contains(&document.find(name).unwrap());
    assert!(
        is_shown("fork[251]")
            && !is_shown("fork[0]")
            && matches!(game.focus, Some(Node::Transition(_)))
    );
    assert!(preview.notice.unwrap().contains("of 2500 nodes, around `take[250]`"));
}
