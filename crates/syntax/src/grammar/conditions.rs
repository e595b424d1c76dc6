//! Conditions on a marking, read as flat runs of operands and operators.

use chumsky::prelude::*;
use pnet_source::Span;

use super::expressions::{bracketed_binders, infix, node_path, prefix};
use super::grouping::{Grouper, Lead, Operand};
use super::rules::{Rule, closing, cue, required, spanned, token};
use crate::TokenKind::{CloseRound, Number, OpenRound, Sum};
use crate::ast::{Expr, Formula, FormulaKind, Quantifier};
use crate::errors::Wanted;
use crate::lexeme::Cue;

fn bracketed<'a, T: 'a>(rule: impl Rule<'a, T>) -> impl Rule<'a, T> {
    rule.delimited_by(token(OpenRound), closing(CloseRound, Wanted::Sign("`)`")))
}

pub(super) fn condition<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, Formula> {
    let quantifier = choice((
        token(Sum).to(Quantifier::Sum),
        cue(Cue::All).to(Quantifier::All),
        cue(Cue::Any).to(Quantifier::Any),
    ));
    let quantifier = quantifier.then(bracketed_binders(expr.clone()));
    let lead = prefix()
        .map(Lead::Prefix)
        .or(quantifier.map(|(quantifier, binders)| Lead::Quantifier(quantifier, binders)));
    let leads = spanned(lead).repeated().collect::<Vec<_>>().boxed();
    let node = node_path(expr);
    let transition = bracketed(required(node.clone(), Wanted::Transition));
    let leaf = choice((
        token(Number).map(|number| FormulaKind::Number(number.value)),
        cue(Cue::Enabled).ignore_then(transition).map(FormulaKind::Enabled),
        cue(Cue::Dead).then(bracketed(empty())).to(FormulaKind::Dead),
        node.map(FormulaKind::Name),
    ))
    .boxed();
    recursive(|condition| {
        let group = bracketed(condition).map(|inner| FormulaKind::Group(Box::new(inner)));
        let atom = required(spanned(leaf.or(group)), Wanted::Operand);
        let operand = leads
            .then(atom)
            .map(|(leads, atom)| {
                let (atom, span) = atom.unwrap_or((FormulaKind::Missing, Span::default()));
                Operand { leads, atom, span }
            })
            .boxed();
        let rest = infix().then(operand.clone()).repeated().collect::<Vec<_>>();
        operand.then(rest).validate(|(first, rest), _, faults| {
            let (formula, fault) = Grouper::group(first, rest);
            fault.into_iter().for_each(|fault| faults.emit(fault));
            formula
        })
    })
}
