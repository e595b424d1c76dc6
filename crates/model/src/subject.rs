//! Claims that stand in a text of their own, about a net in any format.

use pnet_net::{Condition, Net, PlaceId, TransitionId};
use pnet_source::{Problem, Span};
use pnet_syntax::ast::{Item, ItemView};
use pnet_syntax::{Parse, parse, parse_claim};
use rustc_hash::FxHashMap;

use crate::claims::{self, Names, Stated, StatedClaim};
use crate::scope::Scope;
use crate::{Modules, top_level};

/// A net, and the names that claims about it may use.
///
/// ```
/// let model = pnet_model::elaborate(&pnet_syntax::parse("const N = 2  place p = N"), &[])?;
/// let subject = pnet_model::Subject::new(&model.loaded.net).with_constants(&model.constants);
/// assert_eq!(subject.claim("always p<=N").claims[0].text, "always p <= N");
/// assert_eq!(subject.claim("never q > 0").problems[0].span.range(), 6..7);
/// # Ok::<(), pnet_model::UnknownDefine>(())
/// ```
#[derive(Debug)]
pub struct Subject<'a> {
    names: Names<'a>,
    constants: &'a [(String, i64)],
    /// None: claims need no modules.
    modules: Modules,
}

/// What a text of claims says. All spans are in that text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Claims {
    /// Each claim, once for each round of the loops around it, in the order of writing.
    pub claims: Vec<StatedClaim>,
    /// Its `final` items, which add to those of the net's file.
    pub finals: Vec<(Condition, Span)>,
    /// The errors. If there is one, claims may be missing.
    pub problems: Vec<Problem>,
    /// A warning for each item that says nothing.
    #[doc(hidden)]
    pub vacuous: Vec<Problem>,
}

impl<'a> Subject<'a> {
    /// Places and transitions go by their names in the net.
    pub fn new(net: &'a Net) -> Self {
        Self { names: Names::new(net), constants: &[], modules: Modules::default() }
    }

    /// Lets claims use these constants.
    #[must_use]
    pub fn with_constants(mut self, constants: &'a [(String, i64)]) -> Self {
        self.constants = constants;
        self
    }

    /// Lets nodes go by labels too. A name in the net comes first, and it is an error to use a
    /// label that several places, or several transitions, have.
    #[must_use]
    pub fn with_labels(
        mut self,
        places: impl IntoIterator<Item = (PlaceId, &'a str)>,
        transitions: impl IntoIterator<Item = (TransitionId, &'a str)>,
    ) -> Self {
        self.names.places.add_labels(places);
        self.names.transitions.add_labels(transitions);
        self
    }

    /// Reads one claim that is written as after `expect`.
    pub fn claim(&self, text: &str) -> Claims {
        let parse = parse_claim(text);
        let mut scope = self.scope(&parse);
        if let (Some(extra), []) = (parse.items().get(1), parse.problems()) {
            let problem = Problem::error("misplaced-item", extra.span, "this is more than a claim")
                .with_hint("give each claim on its own, or put the items into a file of claims");
            return Claims { problems: vec![problem], ..Claims::default() };
        }
        let stated = claims::read(&mut scope, &self.names);
        Claims { claims: stated.claims, problems: scope.into_problems(), ..Claims::default() }
    }

    /// Reads a text of `expect`, `final`, `const`, `for` and `if` items.
    pub fn claims(&self, text: &str) -> Claims {
        let parse = parse(text);
        let mut scope = self.scope(&parse);
        for item in parse.items() {
            item.walk(&mut |item| refuse_declaration(&mut scope, item));
            top_level::refuse_within(&mut scope, item);
        }
        let Stated { claims, finals, vacuous, .. } = claims::read(&mut scope, &self.names);
        Claims { claims, finals, problems: scope.into_problems(), vacuous }
    }

    fn scope<'s>(&'s self, parse: &'s Parse) -> Scope<'s> {
        let mut scope = Scope::new(parse, &self.modules, FxHashMap::default());
        scope.inherited = self.constants.iter().map(|(name, value)| (&**name, *value)).collect();
        scope
    }
}

fn refuse_declaration(scope: &mut Scope, item: &Item) {
    use ItemView::{Const, Expect, Final, For, If};
    if !matches!(item.view(), Expect(..) | Final(_) | Const(..) | For(..) | If(_)) {
        scope.fail(item.keyword, |_| {
            Problem::error("misplaced-item", item.keyword, "a file of claims cannot change the net")
                .with_hint("it holds `expect`, `final`, `const`, `for` and `if` items")
        });
    }
}
