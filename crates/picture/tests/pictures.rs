//! What the pictures hold.

use pnet_picture::{LAYOUT_LIMIT, Layout, Node, Scene};

fn chain(names: &[&str]) -> Scene {
    let mut scene = Scene::default();
    for (at, &name) in names.iter().enumerate() {
        scene.add(if at % 2 == 0 {
            Node::circle(name, name, 1)
        } else {
            Node::rectangle(name, name)
        });
        if at > 0 {
            scene.connect(at - 1, at, at as u64);
        }
    }
    scene
}

#[test]
fn names_stay_text() {
    let scene = chain(&["<img src=x>", "\"] &amp; \\N \u{1b}"]);
    let svg = scene.to_svg(&Layout::new(&scene, None).unwrap());
    let document = roxmltree::Document::parse(&svg).unwrap();
    let labels = document.descendants().filter(|node| node.attribute("class") == Some("label"));
    assert_eq!(
        labels.filter_map(|node| node.text()).collect::<Vec<_>>(),
        ["<img src=x>", "\"] &amp; \\N \\u{1b}"]
    );
    assert!(scene.to_dot().contains(r#"label="\"] &amp;amp; \\N \\u{1b}"]"#));
}

#[test]
fn a_self_loop_is_one_arrow_with_two_heads() {
    let mut scene = chain(&["p", "t"]);
    scene.connect(1, 0, 1);
    let svg = scene.to_svg(&Layout::new(&scene, None).unwrap());
    assert_eq!(
        (svg.matches("class=\"line\"").count(), svg.matches("class=\"head\"").count()),
        (1, 2)
    );
}

#[test]
fn a_new_node_leaves_the_others_in_their_places() {
    let (before, after) = (chain(&["p", "t", "q", "u"]), chain(&["p", "t", "q", "u", "r"]));
    let earlier = Layout::new(&before, None).unwrap();
    let later = Layout::new(&after, Some(&earlier)).unwrap();
    assert!((0..4).all(|node| (earlier.position(node).0 - later.position(node).0).abs() < 10.0));
}

#[test]
fn an_empty_scene_is_drawn_and_a_huge_one_refused() {
    assert!(!chain(&[]).to_svg(&Layout::new(&chain(&[]), None).unwrap()).contains("NaN"));
    assert!(Layout::new(&chain(&["p"; LAYOUT_LIMIT]), None).is_err());
}

fn centres(scene: &Scene, layout: &Layout) -> Vec<(f64, f64)> {
    (0..scene.clone().nodes_mut().len()).map(|node| layout.position(node)).collect()
}

fn apart(a: (f64, f64), b: (f64, f64)) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn ring(nodes: usize) -> Scene {
    let mut scene = Scene::default();
    for at in 0..nodes {
        let name = format!("n{at}");
        scene.add(if at % 2 == 0 {
            Node::circle(&name, &name, 0)
        } else {
            Node::rectangle(&name, &name)
        });
        scene.connect(at, (at + 1) % nodes, 1);
    }
    scene
}

#[test]
fn in_a_ring_no_arc_is_twice_as_long_as_another() {
    let svg = ring(18).to_svg(&Layout::new(&ring(18), None).unwrap());
    let document = roxmltree::Document::parse(&svg).unwrap();
    let length = |line: roxmltree::Node| {
        let numbers: Vec<f64> = line.attribute("d").unwrap()[1..]
            .split([' ', 'L'])
            .map(|word| word.parse().unwrap())
            .collect();
        apart((numbers[0], numbers[1]), (numbers[2], numbers[3]))
    };
    let mut lengths: Vec<_> = document
        .descendants()
        .filter(|node| node.attribute("class") == Some("line"))
        .map(length)
        .collect();
    lengths.sort_by(f64::total_cmp);
    assert!(lengths[17] < 2.0 * lengths[0], "{lengths:?}");
}

#[test]
fn a_new_arc_in_a_large_ring_moves_no_node() {
    let mut scene = ring(200);
    let earlier = Layout::new(&scene, None).unwrap();
    scene.connect(0, 7, 1);
    let later = Layout::new(&scene, Some(&earlier)).unwrap();
    assert!(
        (0..200)
            .all(|node| apart(earlier.pin(node, (0.0, 0.0)), later.pin(node, (0.0, 0.0))) < 1.0)
    );
}

fn pinned(pin: impl Fn(f64) -> (f64, f64)) -> (Scene, Layout) {
    let mut scene = ring(8);
    for (node, at) in scene.nodes_mut().iter_mut().zip(0_u8..) {
        let (x, y) = pin(at.into());
        node.pin = pnet_source::Position::new(x, y);
    }
    let layout = Layout::new(&scene, None).unwrap();
    (scene, layout)
}

#[test]
fn a_pinned_node_is_where_its_pin_says() {
    let (_, layout) = pinned(|at| (100.0 * at, 10.0 * at * at));
    assert_eq!(layout.pin(3, (5.0, -5.0)), (305.0, 85.0));
}

#[test]
fn useless_positions_still_give_a_readable_picture() {
    let pins: [fn(f64) -> (f64, f64); 6] = [
        |_| (7.0, 7.0),
        |at| (1e300 * at, 0.0),
        |at| (1e9 * at, 1e9 * (at % 2.0)),
        |at| (at / 1000.0, at % 2.0 / 1000.0),
        |at| (if at == 3.0 { 1e9 } else { 90.0 * at }, 0.0),
        |at| (f64::NAN, at),
    ];
    for (case, pin) in pins.into_iter().enumerate() {
        let (scene, layout) = pinned(pin);
        let all = centres(&scene, &layout);
        let distances =
            (0..8).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| apart(all[a], all[b]));
        assert!(
            distances.into_iter().all(|distance| (34.0..3000.0).contains(&distance)),
            "{case}: {all:?}"
        );
    }
}

fn philosophers(count: usize) -> Scene {
    let mut scene = Scene::default();
    for at in 0..count {
        for name in ["fork", "thinking", "eating"].map(|name| format!("{name}[{at}]")) {
            scene.add(Node::circle(&name, &name, 0));
        }
        for name in ["take", "put"].map(|name| format!("{name}[{at}]")) {
            scene.add(Node::rectangle(&name, &name));
        }
    }
    for first in (0..5 * count).step_by(5) {
        for (from, to) in [(0, 3), (5, 3), (1, 3), (3, 2), (2, 4), (4, 0), (4, 5), (4, 1)] {
            scene.connect((first + from) % (5 * count), (first + to) % (5 * count), 1);
        }
    }
    scene
}

#[test]
fn the_equal_parts_of_a_ring_are_drawn_alike_even_after_one_is_added() {
    let mut earlier = None;
    for count in 3..8 {
        let layout = Layout::new(&philosophers(count), earlier.as_ref()).unwrap();
        for other in 1..5 {
            let from_fork =
                |part| apart(layout.position(5 * part), layout.position(5 * part + other));
            let lengths = Vec::from_iter((0..count).map(from_fork));
            assert!(lengths.iter().all(|length| (length - lengths[0]).abs() < 20.0), "{lengths:?}");
        }
        earlier = Some(layout);
    }
}
