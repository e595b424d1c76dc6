//! The temporal operators at the head of a formula, which make it one claim or another.

use pnet_net::{Claim, Condition};
use pnet_source::{Problem, Span};

use super::{Reader, tag};
use crate::Result;
use crate::xml::Element;

const SUPPORTED: &str = "it decides `EF`, `AG` and `AG EF` of a condition on one marking";
pub(super) const GAME: &str = "this property is about a game, and pnet does not decide games";

impl<'t> Reader<'t, '_> {
    pub(super) fn claim(&mut self, formula: &Element<'t>) -> Result<Claim> {
        match formula.name {
            "exists-path" | "possibility" => self.possibility(formula).map(Claim::Reachable),
            "impossibility" => self.only(formula, Self::condition).map(Claim::Never),
            "all-paths" => self.on_path(formula, "globally", Self::invariant),
            "invariant" => self.only(formula, Self::invariant),
            "control" => Err(Problem::error("unsupported-feature", formula.span, GAME)
                .with_hint("`<control>` asks for a winning strategy, and a net has no players")
                .into()),
            "negation" => match self.only(formula, Self::claim)? {
                Claim::Reachable(condition) => Ok(Claim::Never(condition)),
                Claim::Never(condition) => Ok(Claim::Reachable(condition)),
                Claim::Always(condition) => Ok(Claim::Reachable(Condition::Not(condition.into()))),
                _ => Err(lacking(formula, "the negation of `AG EF`")),
            },
            _ => {
                self.condition(formula)?;
                Err(lacking(formula, "a formula without a temporal operator"))
            }
        }
    }

    /// What stands under `AG`.
    fn invariant(&mut self, body: &Element<'t>) -> Result<Claim> {
        match body.name {
            "exists-path" | "possibility" => self.possibility(body).map(Claim::AlwaysReachable),
            _ => self.condition(body).map(Claim::Always),
        }
    }

    /// The condition of an `EF`.
    fn possibility(&mut self, operator: &Element<'t>) -> Result<Condition> {
        match operator.name {
            "exists-path" => self.on_path(operator, "finally", Self::condition),
            _ => self.only(operator, Self::condition),
        }
    }

    fn on_path<T>(
        &mut self,
        quantifier: &Element<'t>,
        wanted: &str,
        read: fn(&mut Self, &Element<'t>) -> Result<T>,
    ) -> Result<T> {
        self.only(quantifier, |reader, path| match path.name == wanted {
            true => reader.only(path, read),
            false => Err(lacking(path, &format!("{} under {}", tag(path), tag(quantifier)))),
        })
    }
}

/// The refusal of an element that stands where a condition should, if it is an operator that
/// no condition has.
pub(super) fn beyond_conditions(element: &Element<'_>) -> Option<Box<Problem>> {
    match element.name {
        "exists-path" | "all-paths" | "globally" | "finally" | "next" | "until" | "possibility"
        | "impossibility" | "invariant" => {
            Some(lacking(element, &format!("the temporal operator {} here", tag(element))))
        }
        "place-bound" => {
            let hint = "`pnet properties` gives the bound of each place";
            Some(lacking(element, &tag(element)).with_hint(hint).into())
        }
        "is-live" | "is-quasi-live" | "integer-division" | "bound" | "path-scope" => {
            Some(lacking(element, &tag(element)))
        }
        _ => None,
    }
}

fn lacking(at: &Element<'_>, what: &str) -> Box<Problem> {
    refusal(at.span, what)
}

pub(super) fn refusal(span: Span, what: &str) -> Box<Problem> {
    let message = format!("pnet does not decide {what}");
    Problem::error("unsupported-feature", span, message).with_hint(SUPPORTED).into()
}
