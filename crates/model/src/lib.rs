//! Names, constants and loops: from a syntax tree to a net, with the source of each node and arc.
//!
//! ```
//! let parse = pnet_syntax::parse("const N = 2  for i in 0..N { place p[i] = i }");
//! let model = pnet_model::elaborate(&parse, &[("N".to_owned(), 3)])?;
//! assert_eq!(model.loaded.net.initial().as_slice(), [0, 1, 2]);
//! # Ok::<(), pnet_model::UnknownDefine>(())
//! ```

mod evaluate;
mod limits;
mod nodes;
mod scope;
mod top_level;
mod walk;

use std::collections::BTreeMap;

pub use limits::{DEPTH_LIMIT, WORK_LIMIT};
use pnet_net::{FindingKind, PlaceId};
use pnet_source::{Loaded, Span, quoted};
use pnet_syntax::Parse;

use crate::nodes::{Arcs, Declarations};
use crate::scope::Scope;

/// What a text says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Model {
    /// The net, its source map, and all errors, those of syntax included.
    pub loaded: Loaded,
    /// The kind of finding that each `expect` rules out, and where its property stands.
    pub expectations: Vec<(FindingKind, Span)>,
    /// For each mention of an undeclared place, the first few names that it stands for.
    pub undeclared: BTreeMap<Span, Vec<String>>,
    /// Mentions of places with weight 0, which make no arc.
    pub weightless: Vec<(PlaceId, Span)>,
    /// The least and greatest value of each constant and loop variable, by its declared name.
    pub values: BTreeMap<Span, (i64, i64)>,
    /// How often each `for` or `sum` repeats in all, by its binders.
    pub repeats: BTreeMap<Span, u64>,
}

/// A value was given for a name that is no top-level constant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no top-level constant {}", quoted(.name))]
#[non_exhaustive]
pub struct UnknownDefine {
    /// The name that was given.
    pub name: String,
    /// The top-level constants that there are.
    pub known: Vec<String>,
}

/// Builds the net. `defines` override top-level constants.
///
/// # Errors
/// When a define names no top-level constant of a text that has no syntax errors.
pub fn elaborate(parse: &Parse, defines: &[(String, i64)]) -> Result<Model, UnknownDefine> {
    let mut scope = Scope::new(parse, top_level::resolve_defines(parse, defines)?);
    let mut model = Model::default();
    let name = top_level::read(&mut scope, &mut model.expectations);

    // A first walk allocates nothing, so a runaway loop is refused before it takes any memory.
    let mut declarations = Declarations::default();
    if walk::file(&mut scope, &mut limits::Measure::default()).is_ok() {
        (model.values, model.repeats) = scope.take_statistics();
        if walk::file(&mut scope, &mut declarations).is_ok() {
            let _ = walk::file(&mut scope, &mut Arcs::new(&mut declarations, &mut model));
        }
    }
    let (net, mut map) = declarations.finish();
    map.name = name;
    let mut problems = [parse.problems(), &scope.into_problems()].concat();
    problems.sort_by_key(|problem| problem.span);
    model.loaded = Loaded::new(net, map, problems);
    Ok(model)
}
