//! Reads what the product says about a net, for tests that hold it against brute force.

use std::collections::BTreeSet;

use pnet_net::Net;
use pnet_testing::oracle::{self, Marking};

/// The pieces of a text that stand for the `*`s of a pattern, each as short as it can be.
pub(crate) fn matched<'t, const N: usize>(text: &'t str, pattern: &str) -> Option<[&'t str; N]> {
    let fixed: Vec<_> = pattern.split('*').collect();
    let (mut rest, mut pieces) = (text.strip_prefix(fixed[0])?.strip_suffix(fixed[N])?, Vec::new());
    for between in &fixed[1..N] {
        let piece;
        (piece, rest) = rest.split_once(between)?;
        pieces.push(piece);
    }
    pieces.push(rest);
    pieces.try_into().ok()
}

/// What stands in backticks.
pub(crate) fn names(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

/// The number that a text starts with.
pub(crate) fn number(text: &str) -> u64 {
    text.split(' ').next().unwrap().parse().unwrap_or_else(|_| panic!("no number: {text}"))
}

/// Everything that can be reached from `start`.
pub(crate) fn closure<S: Clone + Ord>(start: S, next: impl Fn(&S) -> Vec<S>) -> BTreeSet<S> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(state) = pending.pop() {
        if seen.insert(state.clone()) {
            pending.extend(next(&state));
        }
    }
    seen
}

pub(crate) fn markings(net: &Net) -> BTreeSet<Marking> {
    let next = |at: &Marking| net.transitions().filter_map(|t| oracle::fire(net, at, t)).collect();
    closure(net.initial().as_slice().to_vec(), next)
}

/// The texts of those seeded random nets that brute force can handle.
pub(crate) fn random_texts(seeds: u64) -> impl Iterator<Item = String> {
    let nets = (0..seeds).map(pnet_testing::random::net);
    nets.filter(|net| oracle::truth(net).is_some()).map(|net| {
        let outline = pnet_testing::outline(&net) + " ";
        let (places, transitions) = outline.split_once(" |").unwrap();
        let text = format!("place {}\n|{transitions}", places.replace(' ', ", "));
        text.replace("->  ", "-> () ").replace('|', "\ntransition")
    })
}
