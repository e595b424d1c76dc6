//! Makes a tree of a condition's flat run, by precedence and by the reach of each quantifier.
//!
//! `sum` reaches to the end of its product, and `all` and `any` to the end of their comparison.

use std::iter::Peekable;
use std::vec;

use pnet_source::Span;

use super::precedence::{COMPARISON, TIGHTEST, level};
use crate::NESTING_LIMIT;
use crate::ast::{Binders, Formula, FormulaKind, Operator, Prefix, Quantifier};
use crate::errors::Fault;

/// What can stand before an atom.
pub(super) enum Lead {
    Prefix(Prefix),
    Quantifier(Quantifier, Box<Binders>),
}

impl Lead {
    fn is_all_or_any(&self) -> bool {
        matches!(self, Self::Quantifier(Quantifier::All | Quantifier::Any, _))
    }
}

pub(super) struct Operand {
    pub(super) leads: Vec<(Lead, Span)>,
    pub(super) atom: FormulaKind,
    pub(super) span: Span,
}

pub(super) struct Grouper {
    rest: Peekable<vec::IntoIter<(Operator, Operand)>>,
    fault: Option<Fault>,
}

impl Grouper {
    /// The tree, and its first fault.
    pub(super) fn group(
        first: Operand,
        rest: Vec<(Operator, Operand)>,
    ) -> (Formula, Option<Fault>) {
        let mut grouper = Self { rest: rest.into_iter().peekable(), fault: None };
        (grouper.level(0, first), grouper.fault)
    }

    fn next_at(&mut self, wanted: u8) -> Option<(Operator, Operand)> {
        self.rest.next_if(|entry| level(entry.0) == wanted)
    }

    fn level(&mut self, wanted: u8, mut first: Operand) -> Formula {
        if wanted == TIGHTEST {
            return self.product(first);
        }
        let heads = if wanted == COMPARISON { take_heads(&mut first.leads) } else { Vec::new() };
        let (first, mut rest) = (self.level(wanted + 1, first), Vec::new());
        while let Some((operator, next)) = self.next_at(wanted) {
            rest.push((operator, self.level(wanted + 1, next)));
        }
        if wanted == COMPARISON
            && let Some((_, third)) = rest.get(1)
        {
            self.fault.get_or_insert(Fault::ChainedComparison(first.span.to(third.span)));
        }
        let body = self.chain(first, rest);
        self.lead(heads, body, &mut Vec::new())
    }

    /// Works from the right, so that each `sum` finds the rest of its product done.
    fn product(&mut self, first: Operand) -> Formula {
        let later: Vec<_> = std::iter::from_fn(|| self.next_at(TIGHTEST)).collect();
        let mut tail = Vec::new();
        for (operator, operand) in later.into_iter().rev() {
            let factor = self.factor(operand, &mut tail);
            tail.push((operator, factor));
        }
        let first = self.factor(first, &mut tail);
        tail.reverse();
        self.chain(first, tail)
    }

    fn factor(&mut self, operand: Operand, tail: &mut Vec<(Operator, Formula)>) -> Formula {
        if let Some((_, span)) = operand.leads.iter().find(|lead| lead.0.is_all_or_any()) {
            self.fault.get_or_insert(Fault::InnerQuantifier(*span));
        }
        let atom = self.formula(operand.atom, operand.span);
        self.lead(operand.leads, atom, tail)
    }

    /// Applies leads to what follows them. A quantifier takes in `tail`, which is in reverse.
    fn lead(
        &mut self,
        leads: Vec<(Lead, Span)>,
        mut formula: Formula,
        tail: &mut Vec<(Operator, Formula)>,
    ) -> Formula {
        let mut leads = leads.into_iter().rev().peekable();
        while let Some((lead, mut start)) = leads.next() {
            let (end, kind) = match lead {
                Lead::Quantifier(quantifier, binders) => {
                    let body = self.chain(formula, tail.drain(..).rev().collect());
                    (body.span, FormulaKind::Quantified(quantifier, binders, Box::new(body)))
                }
                Lead::Prefix(last) => {
                    let mut prefixes = vec![last];
                    while let Some(&(Lead::Prefix(prefix), span)) = leads.peek() {
                        prefixes.push(prefix);
                        start = span;
                        leads.next();
                    }
                    prefixes.reverse();
                    (formula.span, FormulaKind::Prefixed(prefixes, Box::new(formula)))
                }
            };
            formula = self.formula(kind, start.to(end));
        }
        formula
    }

    fn chain(&mut self, first: Formula, rest: Vec<(Operator, Formula)>) -> Formula {
        if rest.is_empty() {
            return first;
        }
        let span = rest.iter().fold(first.span, |span, entry| span.to(entry.1.span));
        self.formula(FormulaKind::Chain(Box::new(first), rest), span)
    }

    /// Cuts off what is nested too deep, so that no walk over a tree can exhaust the stack.
    fn formula(&mut self, kind: FormulaKind, span: Span) -> Formula {
        let nests = matches!(kind, FormulaKind::Group(_) | FormulaKind::Quantified(..));
        let mut formula = Formula { kind, span, nesting: 0 };
        let within = formula.parts().map(|part| part.nesting).max().unwrap_or(0);
        formula.nesting = within + usize::from(nests);
        if formula.nesting > NESTING_LIMIT {
            self.fault.get_or_insert(Fault::TooDeep(span));
            return Formula { kind: FormulaKind::Missing, span, nesting: 0 };
        }
        formula
    }
}

/// Takes off the `all` and `any` that start a comparison, with the `!` before each.
fn take_heads(leads: &mut Vec<(Lead, Span)>) -> Vec<(Lead, Span)> {
    let is_logical =
        |lead: &Lead| lead.is_all_or_any() || matches!(lead, Lead::Prefix(Prefix::Not));
    let logical = leads.iter().take_while(|lead| is_logical(&lead.0)).count();
    let heads = leads[..logical].iter().rposition(|lead| lead.0.is_all_or_any());
    leads.drain(..heads.map_or(0, |last| last + 1)).collect()
}
