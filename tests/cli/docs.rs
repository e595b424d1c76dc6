//! Runs each `console` block of the docs, and compares what it shows and what it writes.

use std::fs;

use pnet_testing::root;

use crate::{command, finish};

/// Splits at spaces outside double quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

#[test]
fn the_docs_show_real_output_and_real_pictures() {
    let mut commands = 0;
    for page in fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")])
    {
        let text = if page.is_file() { fs::read_to_string(&page).unwrap() } else { continue };
        let blocks =
            text.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
        for transcript in blocks.flat_map(|block| block.split("\n$ pnet ").skip(1)) {
            let (line, shown) = transcript.split_once('\n').unwrap_or((transcript, ""));
            let (line, expected) = match line.split_once(" > ") {
                Some((line, file)) => (line, fs::read_to_string(root().join(file)).unwrap()),
                None => (line, shown.to_owned()),
            };
            let run = finish(&mut command(&root(), &words(line)), b"");
            assert_eq!(
                (run.stdout + &run.stderr).trim_end(),
                expected.trim_end(),
                "pnet {line}, in {}",
                page.display()
            );
            commands += 1;
        }
    }
    assert!(commands >= 10, "{commands}");
}

#[test]
fn the_page_of_diagnostics_is_a_true_copy_of_the_one_in_the_program() {
    let [page, source] =
        ["docs/diagnostics.md", "crates/ide/diagnostics.md"].map(|path| root().join(path));
    assert!(!page.is_symlink(), "a checkout on Windows breaks links");
    assert!(
        fs::read(page).unwrap() == fs::read(source).unwrap(),
        "edit crates/ide/diagnostics.md, and copy it to docs/"
    );
}
