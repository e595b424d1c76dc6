//! All text in a picture can be read: measured on the SVG, as a viewer would draw it.

use std::sync::Arc;

use pnet_ide::{Document, Game, Scenario};
use pnet_picture::{Layout, Scene};
use pnet_source::SourceFile;

use crate::{analysed, patient, with_analysis};

/// Two workers who ask politely, and give way by turns.
const POLITE: &str = "place priority[0] = 1, priority[1]
    for me in 0..2 { const you = 1 - me
      place resting[me] = 1, asking[me], backing[me], working[me], hand_up[me], hand_down[me] = 1
      transition ask[me]: resting[me] + hand_down[me] -> asking[me] + hand_up[me]
      transition begin[me]: asking[me] + hand_down[you] -> working[me] + hand_down[you]
      transition back_off[me]: asking[me] + hand_up[me] + priority[you] -> backing[me] + hand_down[me] + priority[you]
      transition return[me]: backing[me] + hand_down[me] + priority[me] -> asking[me] + hand_up[me] + priority[me]
      transition hand_over[me]: working[me] + hand_up[me] + priority[me] -> resting[me] + hand_down[me] + priority[you]
      transition finish[me]: working[me] + hand_up[me] + priority[you] -> resting[me] + hand_down[me] + priority[you] }";
const GROWING: &str = "place mill = 1, flour, dough, shut = 1, open
    transition grind: mill -> mill + flour  transition knead: flour -> dough
    transition unlock: shut + dough -> open + dough";

/// Left, top, right and bottom.
type Area = [f64; 4];

fn svg(scene: &Scene) -> String {
    scene.to_svg(&Layout::new(scene, None).unwrap())
}

/// Each pair of a text and what it covers: a text, a node of which it is no part, or for a note, an arrow's head.
fn covered(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let (mut texts, mut things) = (Vec::new(), Vec::<(roxmltree::Node, Area)>::new());
    for one in document.descendants() {
        let get = |name| one.attribute(name).and_then(|value: &str| value.parse::<f64>().ok());
        let at = |name| get(name).unwrap();
        match (one.tag_name().name(), one.attribute("class")) {
            ("text", class) if class != Some("count") => {
                let size = get("font-size").unwrap_or(13.0);
                let half = 0.31 * size * one.text().unwrap_or("").trim().chars().count() as f64;
                texts.push((
                    one,
                    [at("x") - half, at("y") - 0.8 * size, at("x") + half, at("y") + 0.1 * size],
                ));
            }
            ("rect", Some("shape")) => things
                .push((one, [at("x"), at("y"), at("x") + at("width"), at("y") + at("height")])),
            ("circle", Some("shape")) => {
                let (x, y, r) = (at("cx"), at("cy"), at("r"));
                for (w, h) in [(0.3, 1.0), (0.7, 0.7), (1.0, 0.3)] {
                    things.push((one, [x - w * r, y - h * r, x + w * r, y + h * r]));
                }
            }
            ("path", Some("head")) => {
                let numbers = one
                    .attribute("d")
                    .unwrap()
                    .split(['M', 'L', 'Z', ' '])
                    .filter_map(|word| word.parse().ok());
                let [a, b, c, d, e, f] = Vec::<f64>::from_iter(numbers)[..] else { panic!() };
                let (x, y) = ((a + c + e) / 3.0, (b + d + f) / 3.0);
                things.push((one, [x - 2.5, y - 2.5, x + 2.5, y + 2.5]));
            }
            _ => {}
        }
    }
    assert!(!texts.is_empty() || things.is_empty());
    let overlap = |a: Area, b: Area| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    let mut found = Vec::new();
    for (at, &(text, area)) in texts.iter().enumerate() {
        let is_note = text.attribute("class") == Some("note");
        for &(other, there) in texts[..at].iter().chain(&things) {
            let is_own_box =
                other.has_tag_name("rect") && other.parent() == text.parent() && !is_note;
            if overlap(area, there) && !is_own_box && (is_note || !other.has_tag_name("path")) {
                found.push(format!(
                    "{:?} on {:?}",
                    text.text(),
                    other.text().or(other.attribute("class"))
                ));
            }
        }
    }
    found
}

fn documents() -> Vec<(String, Document)> {
    let mut all = pnet_testing::all_examples();
    all.extend(
        [("polite", POLITE), ("growing", GROWING)].map(|(name, text)| (name.into(), text.into())),
    );
    let path = |name: &str| format!("/nets/{name}.pnet");
    let files = Arc::new(Vec::from_iter(
        all.iter().map(|(name, text)| SourceFile::new(path(name), &**text)),
    ));
    let read = |(name, text): (String, String)| {
        let document = Document::in_file(text, &[], path(&name).into(), files.clone()).unwrap();
        assert!(document.net().is_some(), "{name}");
        (name, document)
    };
    all.into_iter().map(read).collect()
}

#[test]
fn the_test_sees_a_label_that_is_covered() {
    let pile =
        Document::new("@at(a: 0, 0) transition a: () -> () @at(b: 9, 0) transition b: () -> ()");
    assert!(!covered(&svg(&pile.scene())).is_empty());
}

#[test]
fn no_text_is_covered_in_the_examples_or_at_the_end_of_their_witnesses() {
    let mut notes = 0;
    for (name, document) in documents() {
        assert_eq!(covered(&svg(&document.scene())), [""; 0], "{name}");
        let (document, analysis) = with_analysis(document);
        let places = document.net().unwrap().places().map(|place| document.name(place).to_owned());
        let conflicts =
            places.map(|place| Scenario::Finding(pnet_net::FindingKind::Conflict, place));
        let mut cache = None;
        for scenario in conflicts.chain([Scenario::Deadlock]) {
            let game = at_the_end(&document, analysis.as_ref(), scenario);
            let scene = document.preview(analysis.as_ref(), &game).scene;
            let picture = scene.to_svg(cache.insert(Layout::of(&scene, cache.as_ref()).unwrap()));
            assert_eq!(covered(&picture), [""; 0], "{name}");
            notes += picture.matches("class=\"note\"").count();
        }
    }
    assert!(notes > 100, "{notes}");
}

fn at_the_end(
    document: &Document,
    analysis: Option<&pnet_analysis::Analysis>,
    scenario: Scenario,
) -> Game {
    let mut game = Game::default();
    game.scenario = Some(scenario);
    let steps = document.preview(analysis, &game).witness.unwrap_or_default().0;
    game.fired =
        steps.stretches().iter().map(|&(t, times)| (document.name(t).into(), times)).collect();
    game
}

#[test]
fn no_text_is_covered_or_cut_in_their_graphs_of_markings() {
    for (name, document) in documents() {
        for graph in [
            document.marking_graph(100, &patient()),
            document.game_graph(None, &Game::default(), &patient()),
        ] {
            let picture = svg(&graph.scene);
            assert_eq!(covered(&picture), [""; 0], "{name}");
            let page = roxmltree::Document::parse(&picture).unwrap();
            for (state, marking) in
                page.descendants().filter(|one| one.has_attribute("data-node")).zip(&graph.nodes)
            {
                let lines = state.children().filter(|one| one.attribute("class") == Some("label"));
                assert_eq!(String::from_iter(lines.filter_map(|line| line.text())), marking.label);
            }
        }
    }
}

#[test]
fn two_equal_processes_are_mirror_images() {
    let document = Document::new(POLITE);
    let layout = Layout::new(&document.scene(), None).unwrap();
    let centre = |name: &str| {
        layout.centre(document.nodes().position(|node| document.name(node) == name).unwrap())
    };
    let firsts =
        document.nodes().map(|node| document.name(node)).filter(|name| name.ends_with("[0]"));
    for name in firsts {
        let (left, right) = (centre(name), centre(&name.replace('0', "1")));
        assert!(
            (left.0 + right.0).abs() <= 4.0 && (left.1 - right.1).abs() <= 4.0,
            "{name}: {left:?} {right:?}"
        );
    }
}

#[test]
fn long_names_are_wrapped_whole() {
    let stem =
        "the_second_assistant_to_the_deputy_keeper_of_the_northern_lighthouse_turns_the_lamp";
    let text = format!(
        "place {stem}_fuel = 1 transition {stem}_on: {stem}_fuel -> () transition {stem}_off: () -> {stem}_fuel"
    );
    let picture = svg(&Document::new(text).scene());
    let page = roxmltree::Document::parse(&picture).unwrap();
    let lines = Vec::from_iter(
        page.descendants().filter(|one| one.has_tag_name("text")).filter_map(|one| one.text()),
    );
    assert_eq!(lines.concat(), format!("{stem}_fuel{stem}_on{stem}_off"));
    assert!(lines.iter().all(|line| line.len() <= 28) && covered(&picture).is_empty());
}

#[test]
fn tikz_shows_what_the_svg_does() {
    let store = "module Store() { place crates = 7 } instance store = Store()";
    let (document, analysis) = analysed(&(pnet_testing::example("deadlock") + store));
    let mut game = at_the_end(&document, analysis.as_ref(), Scenario::Deadlock);
    game.folds = vec![("store".into(), true)];
    let scene = document.figure(analysis.as_ref(), &game);
    let layout = Layout::new(&scene, None).unwrap();
    for words in ["7 tokens", "waits", "lacks 1"] {
        assert!(
            scene.to_svg(&layout).contains(words) && scene.to_tikz(&layout).contains(words),
            "{words}"
        );
    }
}

#[test]
fn an_export_has_all_nodes_or_says_that_it_is_a_part() {
    let figure = |count: usize| {
        let text = pnet_testing::example("deadlock").replace("N = 3", &format!("N = {count}"));
        let mut scene = Document::new(text).figure(None, &Game::default());
        let layout = Layout::new(&scene, None).unwrap();
        (scene.nodes_mut().len(), scene.to_svg(&layout), scene.to_tikz(&layout))
    };
    let (nodes, svg, _) = figure(60);
    assert!(nodes == 420 && !svg.contains("Showing"));
    let (nodes, svg, tikz) = figure(600);
    let words = format!("Showing {nodes} of 4200 nodes");
    assert!(svg.contains(&words) && tikz.contains(&words));
}

#[test]
fn after_a_deadlock_a_selected_node_still_comes_into_view() {
    let (document, analysis) =
        analysed(&pnet_testing::example("deadlock").replace("N = 3", "N = 60"));
    let mut game = at_the_end(&document, analysis.as_ref(), Scenario::Deadlock);
    let chosen = document.find("eating[30]").unwrap();
    assert!(
        !game.fired.is_empty()
            && !document.preview(analysis.as_ref(), &game).nodes.contains(&chosen)
    );
    game.focus = Some(chosen);
    assert!(document.preview(analysis.as_ref(), &game).nodes.contains(&chosen));
}
