//! The source can be read in an order, and threads and the clock each have one home in the engine.

mod imports;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;

use self::imports::{Crate, Path};

fn read_crate(name: &str) -> Crate {
    let source = pnet_testing::root().join("crates").join(name).join("src");
    let (mut pending, mut files) = (vec![String::new()], Vec::new());
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(source.join(&folder)).unwrap().map(Result::unwrap) {
            let name = format!("{folder}{}", entry.file_name().display());
            if name.ends_with(".rs") {
                files.push((name, fs::read_to_string(entry.path()).unwrap()));
            } else if entry.path().is_dir() && name != "tests" {
                pending.push(name + "/");
            }
        }
    }
    Crate::new(&files)
}

/// A shortest way from a node back to itself.
fn circle_through<'a>(start: &'a Path, edges: &'a BTreeSet<(Path, Path)>) -> Option<Vec<&'a Path>> {
    let (mut pending, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = pending.pop_front() {
        let last = way[way.len() - 1];
        for (_, next) in
            edges.range((last.clone(), Path::new())..).take_while(|edge| edge.0 == *last)
        {
            if next == start {
                return Some(way);
            }
            pending.extend(seen.insert(next).then(|| [&way[..], &[next]].concat()));
        }
    }
    None
}

/// Among files, and among the folders within one folder. A `mod.rs` may use its own children.
fn circles(code: &Crate) -> Vec<String> {
    let mut files = code.uses();
    files.retain(|(user, home)| !home.starts_with(user));
    let between_folders = |(user, home): &(Path, Path)| {
        let fork = user.iter().zip(home).position(|(one, other)| one != other)?;
        let [user, home] = [user, home].map(|path| path[..=fork].to_vec());
        (code.is_folder(&user) && code.is_folder(&home)).then_some((user, home))
    };
    let folders = files.iter().filter_map(between_folders).collect();
    let mut found = BTreeMap::new();
    for (edges, ending) in [(&files, ""), (&folders, "/")] {
        let users = BTreeSet::from_iter(edges.iter().map(|edge| &edge.0));
        for circle in users.into_iter().filter_map(|user| circle_through(user, edges)) {
            let names: Vec<_> = circle.iter().map(|path| path.join("/") + ending).collect();
            found.entry(BTreeSet::from_iter(names.clone())).or_insert(names.join(" -> "));
        }
    }
    found.into_values().collect()
}

#[test]
fn no_files_or_folders_use_one_another_in_a_circle() {
    let mut found = Vec::new();
    for entry in fs::read_dir(pnet_testing::root().join("crates")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        found.extend(circles(&read_crate(&name)).iter().map(|circle| format!("{name}: {circle}")));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_is_found_however_it_is_spelt() {
    let with = |second| {
        let root = "mod a; mod b; pub use a::A as First; struct Root;";
        circles(&Crate::new(&[("lib.rs", root), ("a.rs", "use crate::b::B;"), ("b.rs", second)]))
    };
    for closing in [
        "use crate::a::A;",
        "use super::{Root, a::*};",
        "use crate::First;",
        "fn f() { super::a::g() }",
        "fn f() { println!(\"{}\", crate::First::N) }",
        "mod inner { use super::super::a::A; }",
    ] {
        assert_eq!(with(closing), ["a -> b"], "{closing}");
    }
    for harmless in ["use crate::Root;", "use other::a::A;", "#[cfg(test)] mod t { use crate::a; }"]
    {
        assert_eq!(with(harmless), [""; 0], "{harmless}");
    }
}

#[test]
fn folders_can_form_a_circle_though_their_files_do_not() {
    let code = Crate::new(&[
        ("lib.rs", "mod a; mod b;"),
        ("a/mod.rs", "mod high; mod low; pub use low::Low; struct Own;"),
        ("a/high.rs", "use super::Own; use crate::b::Middle;"),
        ("a/low.rs", "pub struct Low;"),
        ("b/mod.rs", "mod middle; pub use middle::Middle;"),
        ("b/middle.rs", "use crate::a::Low;"),
    ]);
    assert_eq!(circles(&code), ["a/ -> b/"]);
}

#[test]
fn one_file_of_the_engine_starts_threads_and_one_reads_the_clock() {
    let engine = read_crate("analysis");
    assert_eq!(Vec::from_iter(engine.naming(&["std", "thread"])), ["portfolio/threads"]);
    let clocks = ["Instant", "SystemTime"].map(|clock| engine.naming(&[clock]));
    assert_eq!(Vec::from_iter(clocks.into_iter().flatten()), ["work/time"]);
}
