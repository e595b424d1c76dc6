//! Finding one's way and typing, across files.

use std::path::Path;

use pnet_ide::{Document, apply, follow_moves};
use pnet_source::{SourceFile, Span};

use crate::{among, importing, patient, with_cursor};

const LIBRARY: &str = "/// Takes turns.
module Worker(const N, place lock) {
  /// While it works.
  place busy = N, cell[0]
  transition enter: lock -> busy
}
module Pair(place lock) { instance left = Worker(1, lock)  expect never left.busy > 5 }
module Other() { place busy }
";
const HEAD: &str = "import Worker, Pair as Two from \"parts.pnet\"
const K = 1  place s, busy  transition go: s -> busy  instance w[0] = Worker(K, s)  instance two = Two(s)\n";

fn at(marked: &str) -> (Document, usize) {
    let (text, offset) = with_cursor(&format!("{HEAD}{marked}"));
    (importing(&text, LIBRARY), offset)
}

#[test]
fn completion_knows_modules_their_members_and_their_parameters() {
    for (marked, expected) in [
        ("transition t: w[0].$", &["busy", "cell"][..]),
        ("transition t: two.$", &["left"]),
        ("expect never two.left.b$ > 0", &["busy", "cell"]),
        ("expect never enabled(w[0].$)", &["enter"]),
        ("extend two.left.$", &["enter"]),
        ("extend $", &["go", "two", "w"]),
        ("instance x = $", &["Two", "Worker"]),
        ("instance x = Worker($", &["K"]),
        ("instance x = Worker(1, $", &["busy", "s", "two", "w", "x"]),
        ("import O$ from \"parts.pnet\"", &["Worker", "Pair", "Other"]),
        ("import Other $", &["from", "as"]),
        ("module M(const A, $", &["const", "place", "transition"]),
        ("module M(const A, place p) { place q  transition t: $ }", &["p", "q", "A", "K", "sum"]),
    ] {
        let (document, offset) = at(marked);
        assert_eq!(
            Vec::from_iter(document.completions(offset).1.into_iter().map(|one| one.text)),
            expected,
            "{marked}"
        );
    }
}

#[test]
fn the_signature_follows_the_cursor() {
    let (document, offset) = at("instance x = Worker((1 + 2), w[0, $");
    let signature = document.signature(offset).unwrap();
    assert_eq!(&signature.label[signature.parameters[signature.active].clone()], "place lock");
    assert_eq!(
        (&*signature.label, signature.doc.as_deref()),
        ("Worker(const N, place lock)", Some("Takes turns."))
    );
    let (document, offset) = at("instance x = Worker(1, s)$");
    assert_eq!(document.signature(offset), None);
}

#[test]
fn definitions_and_hovers_reach_into_the_library() {
    for (marked, declaration, doc) in [
        ("instance x = Wor$ker(1, s)", "Worker(const", "Takes turns."),
        ("instance x = T$wo(s)", "Pair(place", "module Pair(place lock)"),
        ("expect never two.left.bu$sy > 0", "busy = N", "While it works."),
        ("expect never two.le$ft.busy > 0", "left = Worker", "Takes turns."),
    ] {
        let (document, offset) = at(marked);
        let found: Vec<_> =
            document.foreign_definitions(offset).iter().map(|origin| origin.span.start).collect();
        assert_eq!(
            (found, document.definitions(offset)),
            (vec![LIBRARY.find(declaration).unwrap()], vec![]),
            "{marked}"
        );
        let hover = document.hover(offset, None, &patient()).unwrap().text.to_plain();
        assert!(hover.contains(doc), "{hover}");
    }
    let (text, offset) =
        with_cursor("place p  module M(place p) { transition t: $p -> () }  instance m = M(p)");
    assert_eq!(Document::new(&text).definitions(offset), [Span::new(24, 25)]);
}

#[test]
fn renaming_follows_a_name_through_every_file_and_spares_its_namesakes() {
    let renamed = |marked: &str, new| {
        let (document, offset) = at(marked);
        let library = among("parts.pnet", &[("parts.pnet", LIBRARY)]);
        let edits = document.rename_among(offset, new, &[&library])?;
        Ok::<_, String>((apply(document.text(), &edits[0]), apply(LIBRARY, &edits[1])))
    };
    let (text, library) = renamed("expect never w[0].$busy + two.left.busy > busy", "hot").unwrap();
    assert_eq!(text, format!("{HEAD}expect never w[0].hot + two.left.hot > busy"));
    assert_eq!(library, LIBRARY.replacen("busy", "hot", 3));
    let (text, library) = renamed("instance x = $Worker(1, s)", "Hand").unwrap();
    assert_eq!((text.matches("Hand").count(), library), (3, LIBRARY.replace("Worker", "Hand")));
    let (text, library) = renamed("instance x = $Two(s)", "Duo").unwrap();
    assert_eq!((text.matches("Duo").count(), &*library), (3, LIBRARY));

    assert_eq!(
        renamed("expect never w[0].$busy > 0", "lock"),
        Err("`lock` is already in use".into())
    );
    assert_eq!(
        renamed("instance x = $Worker(1, s)", "Other"),
        Err("`Other` is already in use".into())
    );
    assert!(
        renamed("expect never w[0].$busy > \"w[0].busy\"", "hot")
            .unwrap_err()
            .contains("within quotes")
    );
    let (document, offset) = at("expect never w[0].$busy > 0");
    assert!(document.rename(offset, "hot").unwrap_err().contains("cannot be edited"));
}

#[test]
fn a_missing_import_is_added_to_its_line_or_on_one_of_its_own() {
    let files = [
        SourceFile::new("/nets/parts.pnet", LIBRARY),
        SourceFile::new("/nets/other.pnet", "place Other"),
    ];
    for (text, expected) in [
        (
            "net n\ninstance o = Other()",
            "net n\nimport Other from \"parts.pnet\"\ninstance o = Other()",
        ),
        (
            "import Worker from \"./parts.pnet\"\ninstance o = Other()",
            "import Worker, Other from \"./parts.pnet\"\ninstance o = Other()",
        ),
    ] {
        let fixes = importing(text, LIBRARY).import_fixes(Span::at(text.len() - 3), &files);
        assert_eq!(Vec::from_iter(fixes.iter().map(|fix| apply(text, &fix.edits))), [expected]);
    }
}

#[test]
fn imports_follow_a_move_of_either_file() {
    let text = "import A from \"./lib/a.pnet\"";
    let after = |from: &str, to: &str| {
        let moved = |path: &Path| {
            path.strip_prefix(from)
                .map_or(path.into(), |rest| Path::new(to).iter().chain(rest).collect())
        };
        apply(text, &follow_moves(text, Path::new("/nets/main.pnet"), &moved))
    };
    assert_eq!(after("/nets/lib", "/nets/parts"), "import A from \"parts/a.pnet\"");
    assert_eq!(after("/nets/main.pnet", "/nets/old/main.pnet"), "import A from \"../lib/a.pnet\"");
    assert_eq!(after("/nets", "/elsewhere"), text);
}
