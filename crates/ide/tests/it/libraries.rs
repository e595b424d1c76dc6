//! Messages about imported files stay in the user's file.

use pnet_ide::Document;

use crate::{among, importing, with_analysis};

/// Each as its code, the text that it sits on, and the text that it comes from.
fn seats(document: Document) -> Vec<(&'static str, String, Option<String>)> {
    let (document, analysis) = with_analysis(document);
    let seat = |problem: pnet_source::Problem| {
        let origin = problem.origin.map(|origin| origin.file.text[origin.span.range()].to_owned());
        (problem.code, document.text()[problem.span.range()].to_owned(), origin)
    };
    document.diagnostics(analysis.as_ref()).into_iter().map(seat).collect()
}

#[test]
fn what_happens_in_a_library_sits_on_the_instance() {
    let text = "import M as N from \"parts.pnet\"  instance m = N(1)";
    for (body, code, at, origin) in [
        (
            "place s = K  transition t: s -> s  transition u: \"s\" -> s",
            "semantic-conflict",
            "m",
            "\"s\"",
        ),
        (
            "place s = K  transition t: s -> s  expect never s > 0",
            "failed-expectation",
            "m = N(1)",
            "never s > 0",
        ),
        ("place s  transition t: s -> s", "dead-transition", "m", "t"),
        ("place s = K - 2  transition t: s -> s", "negative-number", "m", "K - 2"),
        ("transition t: own -> ()", "undefined-name", "m", "own"),
        ("place s = ", "syntax-error", "\"parts.pnet\"", "="),
    ] {
        let library = format!(
            "place own = 1  transition bad: nowhere -> ()  expect live\nmodule M(const K) {{ {body}\n}}"
        );
        assert_eq!(
            seats(importing(text, &library)),
            [(code, at.into(), Some(origin.into()))],
            "{body}"
        );
    }
}

#[test]
fn a_library_allows_for_its_modules_but_not_through_its_net() {
    let (text, module) = (
        "import M from \"parts.pnet\"  instance m = M()",
        "module M() { place s = 1  transition t: s -> s  transition u: s -> s }",
    );
    assert_eq!(seats(importing(text, &format!("@allow(semantic-conflict) {module}"))), []);
    assert_eq!(
        seats(importing(text, &format!("@allow(semantic-conflict) net n {module}"))).len(),
        1
    );
}

#[test]
fn a_bad_import_is_one_error_on_its_line() {
    for (import, message) in [
        ("A from \"gone.pnet\"", "`gone.pnet` cannot be imported: there is no such file"),
        ("A from \"a.txt\"", "`a.txt` cannot be imported: its name does not end in `.pnet`"),
        ("A from \"/nets/a.pnet\"", "`/nets/a.pnet` cannot be imported: its path is absolute"),
        ("A from \"x\\\\a.pnet\"", "`x\\a.pnet` cannot be imported: its path has a backslash"),
        (
            "A from \"main.pnet\"",
            "`main.pnet` cannot be imported: that closes the cycle `main.pnet` → `main.pnet`",
        ),
        (
            "A from \"x/loop.pnet\"",
            "in `loop.pnet`: `../main.pnet` cannot be imported: that closes the cycle `main.pnet` → `loop.pnet` → `main.pnet`",
        ),
        ("B as A from \"./x/../a.pnet\"", "`a.pnet` declares no module `B`"),
        ("A, Unused from \"a.pnet\"", "there is no place `p`"),
    ] {
        let text = format!("import {import}\ninstance a = A()");
        let files = [
            ("main.pnet", &*text),
            ("a.pnet", "module A() {} module Unused() { transition t: p -> () }"),
            ("a.txt", "module A() {}"),
            ("x/loop.pnet", "import M from \"../main.pnet\" module A() {}"),
        ];
        let document = among("main.pnet", &files);
        let [problem] = document.reading_problems() else {
            panic!("{:?}", document.reading_problems())
        };
        assert_eq!(problem.message, message);
        assert!(problem.span.end <= text.find('\n').unwrap());
    }
}

#[test]
fn a_file_that_two_import_is_read_once_and_limits_count_all_files() {
    let files = [
        (
            "main.pnet",
            "import A from \"a.pnet\" import B from \"b.pnet\" instance a = A(1000) instance b = B()",
        ),
        (
            "a.pnet",
            "import B from \"b.pnet\" module A(const N) { for i in 0..N { instance b[i] = B() } }",
        ),
        ("b.pnet", "module B() { for i in 0..1999 { place p[i] } }"),
    ];
    let document = among("main.pnet", &files);
    assert_eq!(document.libraries().count(), 2);
    assert_eq!(seats(document), [("limit-exceeded", "b".into(), Some("p[i]".into()))]);
}
