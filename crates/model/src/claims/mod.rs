//! From `expect` and `final` items to claims and conditions on a finished net.

mod conditions;
mod linear;
mod logic;
mod names;
mod text;
mod vacuity;

use pnet_net::{Claim, Condition};
use pnet_source::{Origin, Problem, Span};
use pnet_syntax::ast::{Item, ItemView, Name};
use pnet_syntax::unknown_claim;
use rustc_hash::FxHashSet;

pub use self::conditions::CONDITION_LIMIT;
use self::conditions::Conditions;
use self::names::Mentions;
pub(crate) use self::names::Names;
use self::vacuity::{Reading, Vacuity};
use crate::Site;
use crate::scope::{Halt, Scope};
use crate::walk::{self, Visitor};

/// The most claims in one text, with each round of a loop counted.
pub const CLAIM_LIMIT: usize = 100_000;

/// A claim as a text makes it. The instances of a loop share their span.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatedClaim {
    /// What it says.
    pub claim: Claim,
    /// From the word after `expect` to the end of the condition. For the claim of an imported
    /// module, it is the `instance` that brings it in.
    pub span: Span,
    /// Where an imported module makes it.
    pub origin: Option<Origin>,
    /// As after `expect`, on one line, with values for the loop variables and the constants of
    /// the blocks around it. At the top level of its text, this makes the same claim.
    pub text: String,
    /// Its `///` comments, without the slashes.
    pub doc: Option<String>,
}

impl StatedClaim {
    /// A claim from another source, with no comment.
    pub fn new(claim: Claim, span: Span, text: impl Into<String>) -> Self {
        Self { claim, span, origin: None, text: text.into(), doc: None }
    }
}

pub(crate) struct Stated {
    pub(crate) claims: Vec<StatedClaim>,
    pub(crate) finals: Vec<(Condition, Span)>,
    pub(crate) mentions: Mentions,
    pub(crate) vacuous: Vec<Problem>,
}

pub(crate) fn read(scope: &mut Scope, names: &Names) -> Stated {
    let (mut holders, mut constants) = (FxHashSet::default(), FxHashSet::default());
    let parses =
        (0..=scope.modules.libraries().len()).map(|file| scope.modules.parse(scope.own, file));
    let mut have_claims = false;
    for module in
        parses.clone().flat_map(|parse| parse.items()).filter(|item| item.module().is_some())
    {
        module.walk(&mut |item| have_claims |= item.condition.is_some());
    }
    for (file, parse) in parses.enumerate() {
        parse
            .items()
            .iter()
            .for_each(|item| _ = find_holders((file, item), have_claims, &mut holders));
    }
    for item in scope.parse.items() {
        if let ItemView::Const(Some(name), _) = item.view() {
            constants.insert(name.span);
        }
    }
    let conditions = Conditions::new(names);
    let mut reader = Reader {
        conditions,
        holders,
        constants,
        claims: vec![],
        finals: vec![],
        vacuity: Vacuity::default(),
    };
    // A limit that ends the walk is among the scope's problems.
    let _ = walk::file(scope, &mut reader);
    Stated {
        claims: reader.claims,
        finals: reader.finals,
        mentions: reader.conditions.mentions,
        vacuous: reader.vacuity.into_warnings(),
    }
}

/// Says whether an item is or holds a claim, and notes the keywords of those that do.
fn find_holders(
    (file, item): (usize, &Item),
    modules_have_claims: bool,
    holders: &mut FxHashSet<Site>,
) -> bool {
    let inner = item.blocks().flat_map(|block| &block.items);
    let holding =
        inner.filter(|inner| find_holders((file, inner), modules_have_claims, holders)).count();
    let holds = holding > 0
        || matches!(item.view(), ItemView::Expect(..) | ItemView::Final(_))
        || modules_have_claims && item.instance().is_some();
    holders.extend(holds.then_some(Site::new(file, item.keyword)));
    holds
}

struct Reader<'n, 'a> {
    conditions: Conditions<'n, 'a>,
    holders: FxHashSet<Site>,
    /// The names that declare top-level constants.
    constants: FxHashSet<Span>,
    claims: Vec<StatedClaim>,
    finals: Vec<(Condition, Span)>,
    vacuity: Vacuity,
}

impl Reader<'_, '_> {
    fn claim(&mut self, scope: &mut Scope, word: Name, item: &Item) -> Result<StatedClaim, Halt> {
        let keyword = scope.text_of(word);
        let Some(formula) = &item.condition else {
            let claim = Claim::PLAIN.iter().find(|claim| claim.keyword() == keyword);
            let unknown = || scope.fail(word.span, |_| unknown_claim(keyword, word.span));
            return Ok(StatedClaim::new(claim.ok_or_else(unknown)?.clone(), word.span, keyword));
        };
        let Conditions { size, empty_ranges, .. } = self.conditions;
        let condition = self.conditions.condition(scope, formula)?.shared();
        let claim = match keyword {
            "always" => Claim::Always(condition),
            "never" => Claim::Never(condition),
            "reachable" => Claim::Reachable(condition),
            "always-reachable" => Claim::AlwaysReachable(condition),
            _ => return Err(scope.fail(word.span, |_| unknown_claim(keyword, word.span))),
        };
        let reading = Reading {
            has_nodes: self.conditions.size > size,
            has_empty_range: self.conditions.empty_ranges > empty_ranges,
        };
        self.vacuity.claim(scope, item, &claim, reading);
        let text = text::of_claim(scope, self.conditions.names, &self.constants, keyword, formula)?;
        Ok(StatedClaim::new(claim, word.span.to(formula.span), text))
    }
}

impl Visitor for Reader<'_, '_> {
    fn statement(&mut self, scope: &mut Scope, item: &Item) -> Result<(), Halt> {
        match item.view() {
            ItemView::Expect(Some(word), _) => {
                let stated = self.claim(scope, word, item)?;
                if self.claims.len() == CLAIM_LIMIT {
                    let message = format!("there are more than {CLAIM_LIMIT} claims");
                    return Err(scope.exceed(stated.span, message));
                }
                scope.spend(item.doc.as_ref().map_or(0, String::len) as u64, stated.span)?;
                if !item.broken {
                    let span = scope.frames.current.seat.map_or(stated.span, |seat| seat.1);
                    let (doc, origin) = (item.doc.clone(), scope.origin(stated.span));
                    self.claims.push(StatedClaim { span, origin, doc, ..stated });
                }
            }
            ItemView::Final(formula) => {
                let condition = self.conditions.condition(scope, formula)?.shared();
                self.vacuity.end(scope, item, &condition);
                // One within a block is refused already, however often it repeats.
                let is_new = scope.frames.current.level == 0
                    && self.finals.last().is_none_or(|last| last.1 < formula.span);
                self.finals.extend((is_new && !item.broken).then_some((condition, formula.span)));
            }
            _ => {}
        }
        Ok(())
    }

    fn empty_loop(&mut self, scope: &Scope, item: &Item) {
        self.vacuity.empty_loop(scope, item);
    }

    fn skips(&self, scope: &Scope, item: &Item) -> bool {
        !self.holders.contains(&Site::new(scope.file(), item.keyword))
    }
}
