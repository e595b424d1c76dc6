//! What the tests and benchmarks share: nets, a brute-force oracle, and an LSP client.
#![allow(missing_docs, reason = "no product code uses this crate")]

pub mod lsp;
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

/// The name and text of each example.
pub fn examples() -> Vec<(String, String)> {
    let paths = fs::read_dir(root().join("examples")).unwrap().map(|entry| entry.unwrap().path());
    let mut names: Vec<_> =
        paths.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    names.sort();
    assert!(names.len() >= 15);
    names.into_iter().map(|name| (name.clone(), example(&name))).collect()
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
