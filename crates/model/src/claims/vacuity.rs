//! Claims that hold whatever the net does, and `final` items that every marking meets.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use pnet_net::{Claim, Condition};
use pnet_source::{Origin, Problem, Severity, Span};
use pnet_syntax::ast::{Formula, FormulaKind, Item, ItemView};

use crate::scope::Scope;

/// What reading one condition came across.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) has_nodes: bool,
    pub(super) has_empty_range: bool,
}

#[derive(Clone, Copy)]
enum Cause {
    NoRound,
    EmptyRange,
    /// The condition has this value in any marking.
    Constant(bool),
    AllFinal,
}

struct Vacuous {
    cause: Cause,
    span: Span,
    origin: Option<Origin>,
}

/// For each item, by its file and keyword: None once a round or an instance has substance.
#[derive(Default)]
pub(super) struct Vacuity(BTreeMap<(usize, Span), Option<Vacuous>>);

impl Vacuity {
    pub(super) fn claim(&mut self, scope: &Scope, item: &Item, claim: &Claim, reading: Reading) {
        let Some((condition, formula)) = claim.condition().zip(item.condition.as_ref()) else {
            return;
        };
        let wanted = !matches!(claim, Claim::Never(_));
        let cause = match reading {
            _ if truth(condition) != Some(wanted) => None,
            Reading { has_empty_range: true, .. } => Some(Cause::EmptyRange),
            // `always N > 1` checks the constants, which may be given other values.
            Reading { has_nodes: false, .. } if has_name(formula) => None,
            _ => Some(Cause::Constant(wanted)),
        };
        self.note(scope, item, cause);
    }

    pub(super) fn end(&mut self, scope: &Scope, item: &Item, condition: &Condition) {
        self.note(scope, item, (truth(condition) == Some(true)).then_some(Cause::AllFinal));
    }

    pub(super) fn empty_loop(&mut self, scope: &Scope, item: &Item) {
        item.walk(&mut |inner| self.note(scope, inner, Some(Cause::NoRound)));
    }

    fn note(&mut self, scope: &Scope, item: &Item, cause: Option<Cause>) {
        let Some(formula) = &item.condition else { return };
        let key = (scope.file(), item.keyword);
        let Some(cause) = cause else { return drop(self.0.insert(key, None)) };
        let written = match item.view() {
            ItemView::Expect(Some(word), _) => word.span.to(formula.span),
            _ => formula.span,
        };
        let span = scope.frames.current.seat.map_or(written, |seat| seat.1);
        let new = || Some(Vacuous { cause, span, origin: scope.origin(written) });
        if let Some(known) = self.0.entry(key).or_insert_with(new)
            && matches!(known.cause, Cause::NoRound)
        {
            known.cause = cause;
        }
    }

    pub(super) fn into_warnings(self) -> Vec<Problem> {
        self.0.into_values().flatten().map(Vacuous::into_warning).collect()
    }
}

impl Vacuous {
    fn into_warning(self) -> Problem {
        const RANGE: &str = "check the range and its filter; `a..b` stops before `b`";
        const COMPARISON: &str = "check the comparison; a place holds 0 tokens or more";
        let (message, hint) = match self.cause {
            Cause::NoRound => ("this claim is never made, as its loop has no round", RANGE),
            Cause::EmptyRange => ("this claim says nothing, as a range in it is empty", RANGE),
            Cause::Constant(true) => {
                ("this claim says nothing, as any tokens at all meet its condition", COMPARISON)
            }
            Cause::Constant(false) => {
                ("this claim says nothing, as no tokens could ever meet its condition", COMPARISON)
            }
            Cause::AllFinal => (
                "every marking is final, so no stop counts as a deadlock",
                "say what is so at the intended end, as in `final done == 1`",
            ),
        };
        Problem::new("vacuous-claim", Severity::Warning, self.span, message)
            .with_hint(hint)
            .with_origin(self.origin)
    }
}

fn has_name(formula: &Formula) -> bool {
    matches!(formula.kind, FormulaKind::Name(_)) || formula.parts().any(has_name)
}

/// Whether it holds, if its form and the signs of its weights settle that for every marking.
fn truth(condition: &Condition) -> Option<bool> {
    let condition = condition.unshared();
    match condition {
        Condition::Compare(terms, comparison, value) => {
            let can_be = |order: Ordering| {
                terms.iter().any(|term| term.1.cmp(&0) == order) || 0.cmp(value) == order
            };
            let can_equal = *value == 0 || terms.iter().any(|term| term.1.cmp(&0) == value.cmp(&0));
            let orders = [
                (Ordering::Less, can_be(Ordering::Less)),
                (Ordering::Equal, can_equal),
                (Ordering::Greater, can_be(Ordering::Greater)),
            ];
            let mut answers =
                orders.iter().filter(|one| one.1).map(|one| comparison.accepts(one.0));
            answers.next().filter(|&first| answers.all(|other| other == first))
        }
        Condition::Not(inner) => truth(inner).map(|holds| !holds),
        Condition::All(parts) | Condition::Any(parts) => {
            let (settles, mut is_known) = (matches!(condition, Condition::Any(_)), true);
            for part in parts {
                match truth(part) {
                    Some(holds) if holds == settles => return Some(settles),
                    known => is_known &= known.is_some(),
                }
            }
            is_known.then_some(!settles)
        }
        _ => None,
    }
}
