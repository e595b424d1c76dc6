//! The language, from text to net.

mod claims;
mod errors;
mod format;
mod grammar;
mod language;
mod modules;
mod robustness;

use pnet_model::{Model, elaborate};
use pnet_syntax::parse;

fn model(text: &str) -> Model {
    elaborate(&parse(text), &[]).unwrap()
}

fn codes(text: &str) -> Vec<&'static str> {
    model(text).loaded.problems.iter().map(|problem| problem.code).collect()
}
