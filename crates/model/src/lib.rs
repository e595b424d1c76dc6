//! Names, constants, loops and modules: from a syntax tree to a net, with the source of each node and arc.
//!
//! ```
//! let parse = pnet_syntax::parse("const N = 2  for i in 0..N { place p[i] = i }");
//! let model = pnet_model::elaborate(&parse, &[("N".to_owned(), 3)])?;
//! assert_eq!(model.loaded.net.initial().as_slice(), [0, 1, 2]);
//! # Ok::<(), pnet_model::UnknownDefine>(())
//! ```

mod arcs;
mod claims;
mod declared;
mod evaluate;
mod limits;
mod modules;
mod nodes;
mod pins;
mod scope;
mod subject;
mod top_level;
mod undeclared;
mod unused_modules;
mod walk;

use std::collections::BTreeMap;

pub use claims::{CLAIM_LIMIT, CONDITION_LIMIT, StatedClaim};
pub use modules::{IMPORT_LIMIT, INSTANCE_DEPTH_LIMIT, Library, ModuleId, Modules, Site, Sites};
use pnet_net::{Claim, FindingKind, PlaceId, TransitionId};
use pnet_source::{Loaded, Problem, SourceMap, Span, quoted};
use pnet_syntax::Parse;
pub use scope::{DEPTH_LIMIT, WORK_LIMIT};
pub use subject::{Claims, Subject};

use crate::arcs::Arcs;
use crate::claims::{Names, Stated};
use crate::nodes::Declarations;
use crate::scope::Scope;

/// What a text says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Model {
    /// The net, its source map, and all errors, those of syntax included.
    pub loaded: Loaded,
    /// Each claim, once for each round of the loops around it, in the order of writing.
    pub claims: Vec<StatedClaim>,
    /// Of the claims, those that rule out a kind of finding, with their spans.
    pub expectations: Vec<(FindingKind, Span)>,
    /// A warning for each `expect` and `final` that says nothing, whether `@allow` hides it or not.
    #[doc(hidden)]
    pub vacuous: Vec<Problem>,
    /// For each mention of an undeclared place, the first few names that it stands for.
    pub undeclared: BTreeMap<Span, Vec<String>>,
    /// Mentions of places with weight 0, which make no arc.
    pub weightless: Vec<(PlaceId, Span)>,
    /// Each mention of a place in a condition, with each place that it stands for.
    pub counted: Vec<(PlaceId, Span)>,
    /// Each mention of a transition in a condition, with each transition that it stands for.
    pub tested: Vec<(TransitionId, Span)>,
    /// Each argument and parameter that stands for a place, with each place that it stands for.
    pub joined_places: Vec<(PlaceId, Span)>,
    /// The same for transitions, and the name after each `extend`.
    pub joined_transitions: Vec<(TransitionId, Span)>,
    /// Where libraries declare their parts of the net.
    pub sites: Sites,
    /// The top-level constants, with their values.
    pub constants: Vec<(String, i64)>,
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
    elaborate_with(parse, &Modules::load(parse, None), defines)
}

/// The same for a text that may import. `modules` must have been loaded for it.
///
/// # Errors
/// When a define names no top-level constant of a text that has no syntax errors.
pub fn elaborate_with(
    parse: &Parse,
    modules: &Modules,
    defines: &[(String, i64)],
) -> Result<Model, UnknownDefine> {
    let mut scope = Scope::new(parse, modules, top_level::resolve_defines(parse, defines)?);
    let mut model = Model::default();
    let name = top_level::read(&mut scope);

    // A first walk allocates nothing, so a runaway loop is refused before it takes any memory.
    let (mut measure, mut declarations) = (limits::Measure::default(), Declarations::default());
    let mut is_within_limits = false;
    if walk::libraries(&mut scope).and_then(|()| walk::file(&mut scope, &mut measure)).is_ok() {
        unused_modules::check(&mut scope, &measure.used);
        (model.values, model.repeats) = scope.take_statistics();
        is_within_limits = walk::file(&mut scope, &mut declarations).is_ok()
            && walk::file(&mut scope, &mut Arcs::new(&mut declarations, &mut model)).is_ok();
        declarations.refuse_intruders(&mut scope);
    }
    let (net, mut map, sites) = declarations.finish();
    model.sites = sites;
    map.name = name;
    let has_comments = parse.tokens().iter().any(|token| token.kind.is_comment());
    map.details.extend(has_comments.then_some(SourceMap::COMMENTS));
    model.loaded = Loaded::new(net, map, Vec::new());
    model.constants = top_level::constants(parse, &model.values);
    if is_within_limits {
        let names = Names::with_instances(&model.loaded.net, &model.loaded.map.instances);
        let stated = claims::read(&mut scope, &names);
        model.add(stated, &mut scope);
    }
    model.loaded.problems = scope.into_problems();
    Ok(model)
}

impl Model {
    fn add(&mut self, Stated { claims, finals, mentions, vacuous }: Stated, scope: &mut Scope) {
        let ruled_out = |stated: &StatedClaim| match stated.claim {
            Claim::FreeOf(kind) => Some((kind, stated.span)),
            _ => None,
        };
        self.expectations = claims.iter().filter_map(ruled_out).collect();
        (self.claims, self.loaded.finals, self.vacuous) = (claims, finals, vacuous);
        (self.counted, self.tested) = (mentions.places, mentions.transitions);
        self.undeclared.extend(mentions.undeclared);
        // Only the variables and binders of conditions are new.
        let (mut values, mut repeats) = scope.take_statistics();
        values.append(&mut self.values);
        repeats.append(&mut self.repeats);
        (self.values, self.repeats) = (values, repeats);
    }
}
