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
