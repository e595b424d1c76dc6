//! `@at`, and the edits that write it.

use pnet_ide::{Document, apply};

use crate::messages;

fn moved(text: &str, name: &str, to: (f64, f64)) -> Result<String, String> {
    let document = Document::new(text);
    document.pin(document.find(name).unwrap(), to).map(|(edits, _)| apply(text, &edits))
}

#[test]
fn a_move_writes_the_attribute_and_keeps_the_rest() {
    let cases = [
        ("/// Doc.\nplace a = 1", "a", "/// Doc.\n@at(10, -21)\nplace a = 1"),
        ("place p transition a: p -> ()", "a", "place p @at(10, -21) transition a: p -> ()"),
        ("@at(1.5, 2 * 3) place a", "a", "@at(10, -21) place a"),
        (
            "const W = 4 @at(W + 1, 2 * W) place a",
            "a",
            "const W = 4 @at(W + 6, 2 * W - 29) place a",
        ),
        (
            "@allow(unused-place)\r\nplace b, a = 2, c, d",
            "a",
            "@allow(unused-place)\r\nplace b\r\n@allow(unused-place)\r\n@at(10, -21)\r\nplace a = 2\r\n@allow(unused-place)\r\nplace c, d",
        ),
        ("for i in 0..3 { place a[i] }", "a[1]", "for i in 0..3 { @at(a[1]: 10, -21) place a[i] }"),
        (
            "for i in 0..3, j in 0..2 { place a[i, j + 1] }",
            "a[1,1]",
            "for i in 0..3, j in 0..2 { @at(a[1, 1]: 10, -21) place a[i, j + 1] }",
        ),
        (
            "for i in 0..3 { @at(50 * i, 0) place a[i] }",
            "a[2]",
            "for i in 0..3 { @at(50 * i, 0) @at(a[2]: 10, -21) place a[i] }",
        ),
        (
            "for i in 0..3 { @at(a[2]: 1, 2) place a[i], b[i] }",
            "a[2]",
            "for i in 0..3 { @at(a[2]: 10, -21) place a[i], b[i] }",
        ),
        (
            "module M() { place p } instance a = M() instance b = M()",
            "b.p",
            "module M() { place p } instance a = M() @at(b.p: 10, -21) instance b = M()",
        ),
    ];
    for (before, name, after) in cases {
        assert_eq!(moved(before, name, (10.2, -20.7)).as_deref(), Ok(after));
    }
    assert!(moved("place b, // why\n  a", "a", (0.0, 0.0)).unwrap().contains("// why"));
}

#[test]
fn every_node_of_every_example_can_be_moved_and_cleared() {
    for (name, text) in pnet_testing::examples().into_iter().filter(|one| !one.1.contains("module"))
    {
        let document = Document::new(&*text);
        for node in document.nodes() {
            let edits = document
                .pin(node, (33.0, 44.0))
                .unwrap_or_else(|cause| panic!("{name}: {cause}"))
                .0;
            let pinned = Document::new(apply(&text, &edits));
            let cleared = Document::new(apply(pinned.text(), &pinned.unpin_all()));
            assert!(pinned.text().contains("@at") && !cleared.text().contains("@at"));
            assert_eq!(cleared.net(), document.net());
        }
    }
}

#[test]
fn a_named_position_outlives_its_node_and_follows_a_rename() {
    let text = "const N = 2 for i in 0..N { @at(fork[4]: 1, 2) place fork[i] }";
    let document = Document::new(text);
    assert!(document.net().is_some());
    let edits = document.rename(text.rfind("fork").unwrap(), "stick").unwrap();
    assert_eq!(apply(text, &edits), text.replace("fork", "stick"));
}

#[test]
fn a_stray_position_is_an_error() {
    for text in ["@at(1, 2) place a, b", "@at(1, 2) const N = 1"] {
        assert_eq!(messages(text, "invalid-attribute"), ["`@at` pins one place or transition"]);
    }
    assert_eq!(
        messages("@at(1, 2) @at(3, 4) place a", "invalid-attribute"),
        ["this node has a position already"]
    );
    assert_eq!(
        messages("@at(b: 1, 2) place a place b", "invalid-attribute"),
        ["the item after this `@at` does not declare `b`"]
    );
    assert_eq!(
        messages("module M() { place p } @at(m: 1, 2) instance m = M()", "invalid-attribute"),
        ["`m` is an instance, which has no position of its own"]
    );
    assert_eq!(messages("@at(x, 2) place a", "undefined-name").len(), 1);
}
