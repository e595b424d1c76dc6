//! The graph of markings, against brute force.

use std::collections::BTreeSet;

use pnet_ide::{Document, Game, MarkingGraph};
use pnet_net::{Condition, Net, Replay, TokenCounts, Trace};
use pnet_source::{Loaded, NodeSource, SourceMap, Span, TransitionSource};
use pnet_testing::space::{Space, meets};

use crate::patient;

fn document(net: &Net) -> Document {
    let (mut map, source) = (SourceMap::default(), || NodeSource::new(Span::at(0), None));
    map.places.extend(net.places().map(|_| source()));
    map.transitions.extend(net.transitions().map(|_| TransitionSource::new(source())));
    Document::imported("", Loaded::new(net.clone(), map, Vec::new()))
}

/// None stands for ω.
fn counts(net: &Net, label: &str) -> Vec<Option<u64>> {
    let mut counts = vec![Some(0); net.place_count()];
    for term in label.split(" + ").filter(|&term| term != "()") {
        let (count, place) = term.split_once('*').unwrap_or(("1", term));
        counts[net.find_place(place).unwrap().index()] = count.parse().ok();
    }
    counts
}

fn stands_for(counts: &[Option<u64>], marking: &[u64]) -> bool {
    counts.iter().zip(marking).all(|(count, held)| count.is_none_or(|count| count == *held))
}

fn with_class(graph: &mut MarkingGraph, class: &str) -> Vec<String> {
    let nodes = graph.scene.nodes_mut().iter();
    nodes.filter(|node| node.classes.contains(&class)).map(|node| node.label.clone()).collect()
}

#[test]
fn the_graph_has_every_marking_and_marks_the_dead_ones() {
    let (mut bounded, mut unbounded) = (0, 0);
    for net in (0..400).map(pnet_testing::random::net) {
        let (mut graph, space) = (document(&net).marking_graph(300, &patient()), Space::of(&net));
        if !graph.is_whole {
            continue;
        }
        let drawn: BTreeSet<_> = graph.nodes.iter().map(|node| counts(&net, &node.label)).collect();
        assert!(
            space
                .markings
                .iter()
                .all(|marking| drawn.iter().any(|counts| stands_for(counts, marking)))
        );
        assert_eq!(drawn.iter().flatten().all(Option::is_some), space.is_whole);
        if space.is_whole {
            let dead =
                space.markings.iter().filter(|marking| meets(&net, marking, &Condition::Dead));
            assert_eq!(
                (drawn.len(), with_class(&mut graph, "deadlock").len()),
                (space.markings.len(), dead.count())
            );
        }
        *(if space.is_whole { &mut bounded } else { &mut unbounded }) += 1;
    }
    assert!(bounded > 200 && unbounded > 5, "{bounded} {unbounded}");
}

fn game(document: &Document, trace: &Trace) -> Game {
    let mut game = Game::default();
    game.fired = trace.unfold().map(|(t, times)| (document.name(t).to_owned(), times)).collect();
    game
}

#[test]
fn a_click_puts_the_game_in_that_marking() {
    let mut parts = 0;
    for net in (0..400).map(pnet_testing::random::net) {
        let (document, mut way) = (document(&net), Trace::new());
        for _ in 0..3 {
            let mut graph = document.game_graph(None, &game(&document, &way), &patient());
            let reached = |way: &Trace| {
                let end = Replay::of(&net, way).unwrap();
                Vec::from_iter(net.places().map(|place| end.tokens(place)))
            };
            assert!(stands_for(
                &counts(&net, &with_class(&mut graph, "current")[0]),
                &reached(&way)
            ));
            for node in &graph.nodes {
                way = node.firings.clone().unwrap_or_else(|| panic!("{}", node.label));
                assert!(stands_for(&counts(&net, &node.label), &reached(&way)));
            }
            parts += usize::from(!graph.is_whole);
        }
    }
    assert!(parts > 5, "{parts}");
}

#[test]
fn a_large_graph_says_that_it_is_a_part_and_an_end_says_if_it_is_final() {
    let large = Document::new(pnet_testing::example("philosophers").replace("N = 5", "N = 30"));
    let graph = large.game_graph(None, &Game::default(), &patient());
    assert!(graph.notice.unwrap().starts_with("Only a part is shown: the nearest 14 markings."));

    let ends =
        Document::new("place s = 1, a, b transition t: s -> a transition u: s -> b final a == 1");
    let mut graph = ends.marking_graph(10, &patient());
    assert_eq!(
        [with_class(&mut graph, "final"), with_class(&mut graph, "deadlock")],
        [["a"], ["b"]]
    );
}

#[test]
fn a_cancelled_graph_stops_and_says_only_what_is_so() {
    let cancelled = patient();
    cancelled.cancel.cancel();
    let graph = |text: &str| Document::new(text).marking_graph(100, &cancelled);
    let mut cut = graph("place p = 1, q  transition t: p -> q  final p == 1");
    assert_eq!((cut.nodes.len(), cut.is_whole), (1, false));
    assert_eq!(cut.scene.nodes_mut()[0].classes, ["start", "cut", "final"]);
    assert!(graph("place p  transition t: p -> ()").is_whole);
}
