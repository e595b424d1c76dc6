//! Expressions, and what is made of them: indexed names and ranges.

use chumsky::prelude::*;
use pnet_source::Span;

use super::precedence;
use super::rules::{Rule, closing, list, name, required, spanned, token};
use crate::TokenKind::{self, *};
use crate::ast::{self, Expr, ExprKind, Operator, Prefix};
use crate::errors::{Fault, Wanted};
use crate::lexeme::Lexeme;

fn or_missing(expr: Option<Expr>) -> Expr {
    expr.unwrap_or(Expr { kind: ExprKind::Missing, span: Span::default() })
}

pub(super) fn atom<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    let group = expr.delimited_by(token(OpenRound), closing(CloseRound, Wanted::Sign("`)`")));
    let kind = choice((
        token(Number).map(|number| ExprKind::Number(number.value)),
        name().map(ExprKind::Variable),
        group.map(|inner| ExprKind::Group(Box::new(inner))),
    ));
    spanned(kind).map(|(kind, span)| Expr { kind, span })
}

fn operator(kind: TokenKind) -> Option<Operator> {
    Some(match kind {
        Or => Operator::Or,
        And => Operator::And,
        Equal => Operator::Equal,
        Unequal => Operator::Unequal,
        Less => Operator::Less,
        AtMost => Operator::AtMost,
        Greater => Operator::Greater,
        AtLeast => Operator::AtLeast,
        Plus => Operator::Add,
        Minus => Operator::Subtract,
        Star => Operator::Multiply,
        Slash => Operator::Divide,
        Percent => Operator::Remainder,
        _ => return None,
    })
}

pub(super) fn infix<'a>() -> impl Rule<'a, Operator> {
    any_ref().filter_map(|lexeme: &Lexeme| operator(lexeme.kind))
}

pub(super) fn prefix<'a>() -> impl Rule<'a, Prefix> {
    token(Minus).to(Prefix::Negate).or(token(Not).to(Prefix::Not))
}

pub(super) fn expression<'a>() -> impl Rule<'a, Expr> {
    recursive(|expr| {
        let atom = required(atom(expr), Wanted::Expression).map(or_missing);
        let operand = spanned(prefix().repeated().collect::<Vec<_>>().then(atom))
            .map(|((prefixes, atom), span)| {
                if prefixes.is_empty() {
                    return atom;
                }
                Expr { kind: ExprKind::Prefixed(prefixes, Box::new(atom)), span }
            })
            .boxed();
        let rest = infix().then(operand.clone()).repeated().collect::<Vec<_>>();
        operand.then(rest).validate(|(first, rest), _, faults| {
            if let Some(operand) = precedence::chained_comparison(&rest) {
                faults.emit(Fault::ChainedComparison(first.span.to(operand.span)));
            }
            precedence::group(first, rest)
        })
    })
}

pub(super) fn node_name<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::NodeName> {
    let indices = list(expr, Comma, Wanted::Expression)
        .delimited_by(token(OpenSquare), closing(CloseSquare, Wanted::Sign("`]`")));
    spanned(name().then(indices.or_not()))
        .map(|((base, indices), span)| ast::NodeName {
            path: Box::default(),
            base,
            indices: indices.unwrap_or_default(),
            span,
        })
        .boxed()
}

/// A name that may lead into instances, as `line.stage[2].used` does.
pub(super) fn node_path<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::NodeName> {
    let segment = node_name(expr);
    let later = token(Dot)
        .ignore_then(required(segment.clone(), Wanted::Name("a name within the instance")));
    segment
        .then(later.repeated().collect::<Vec<_>>())
        .map(|(first, later)| {
            if later.is_empty() {
                return first;
            }
            let start = first.span;
            let mut path: Vec<_> = [first].into_iter().chain(later.into_iter().flatten()).collect();
            let last = path.pop().expect("the first is there");
            ast::NodeName { path: path.into(), span: start.to(last.span), ..last }
        })
        .boxed()
}

pub(super) fn binders<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, Box<ast::Binders>> {
    let dots = required(token(Until).to(false).or(token(Through).to(true)), Wanted::Dots);
    let binder = group((name(), closing(In, Wanted::In), expr.clone(), dots, expr.clone())).map(
        |(name, (), from, dots, to)| ast::Binder { name, from, to, inclusive: dots == Some(true) },
    );
    spanned(list(binder, Comma, Wanted::Variable).then(token(If).ignore_then(expr).or_not()))
        .map(|((list, filter), span)| Box::new(ast::Binders { list, filter, span }))
        .boxed()
}

/// `(i in 0..N)`, after `sum`, `all` or `any`.
pub(super) fn bracketed_binders<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, Box<ast::Binders>> {
    binders(expr)
        .delimited_by(closing(OpenRound, Wanted::SumHead), closing(CloseRound, Wanted::Sign("`)`")))
}
