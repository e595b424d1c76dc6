//! What the tests and benchmarks share: nets, a brute-force oracle, and an LSP client.
#![allow(missing_docs, reason = "no product code uses this crate")]

pub mod costly;
pub mod lsp;
pub mod modular;
pub mod oracle;
pub mod programs;
pub mod random;
pub mod space;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pnet_net::Net;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

pub fn example(name: &str) -> String {
    fs::read_to_string(root().join(format!("examples/{name}.pnet"))).unwrap()
}

/// The name and text of each example, those of the libraries and their users included.
pub fn all_examples() -> Vec<(String, String)> {
    let mut names = Vec::new();
    for folder in ["", "lib/"] {
        for entry in fs::read_dir(root().join("examples").join(folder)).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            names.extend(name.strip_suffix(".pnet").map(|stem| format!("{folder}{stem}")));
        }
    }
    names.sort();
    assert!(names.len() >= 22);
    names.into_iter().map(|name| (name.clone(), example(&name))).collect()
}

/// Those that need no other file.
pub fn examples() -> Vec<(String, String)> {
    let stands_alone = |example: &(String, String)| {
        pnet_syntax::parse(&example.1).items().iter().all(|item| item.import().is_none())
    };
    all_examples().into_iter().filter(stands_alone).collect()
}

/// The net of a text that has no errors.
#[track_caller]
pub fn net(text: &str) -> Arc<Net> {
    let loaded = pnet_model::elaborate(&pnet_syntax::parse(text), &[]).unwrap().loaded;
    assert!(loaded.is_valid(), "{:?}", loaded.problems);
    loaded.net
}

/// A net on one line, as `p=1 q=0 | t: p -> 2*q`.
pub fn outline(net: &Net) -> String {
    let side = |arcs: &[(pnet_net::PlaceId, u64)]| {
        let term = |&(place, weight): &(_, u64)| match weight {
            1 => net.place_name(place).to_owned(),
            _ => format!("{weight}*{}", net.place_name(place)),
        };
        arcs.iter().map(term).collect::<Vec<_>>().join(" + ")
    };
    let places = net
        .places()
        .map(|p| format!("{}={}", net.place_name(p), net.initial().as_slice()[p.index()]));
    let transitions = net.transitions().map(|t| {
        format!(" | {}: {} -> {}", net.transition_name(t), side(net.pre(t)), side(net.post(t)))
    });
    places.collect::<Vec<_>>().join(" ") + &transitions.collect::<String>()
}
