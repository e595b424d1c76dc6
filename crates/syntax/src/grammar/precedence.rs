//! Groups a flat run of operators by precedence. Doing it here keeps the grammar's stack shallow.

use std::iter::Peekable;

use crate::ast::{Expr, ExprKind, Operator};

pub(super) const COMPARISON: u8 = 2;
pub(super) const TIGHTEST: u8 = 4;

pub(super) fn level(operator: Operator) -> u8 {
    use Operator::*;
    match operator {
        Or => 0,
        And => 1,
        Equal | Unequal | Less | AtMost | Greater | AtLeast => COMPARISON,
        Add | Subtract => 3,
        Multiply | Divide | Remainder => TIGHTEST,
    }
}

pub(super) fn group(first: Expr, rest: Vec<(Operator, Expr)>) -> Expr {
    group_from(0, first, &mut rest.into_iter().peekable())
}

fn group_from(
    wanted: u8,
    first: Expr,
    rest: &mut Peekable<impl Iterator<Item = (Operator, Expr)>>,
) -> Expr {
    if wanted > TIGHTEST || rest.peek().is_none() {
        return first;
    }
    let first = group_from(wanted + 1, first, rest);
    let (mut span, mut operands) = (first.span, Vec::new());
    while let Some((operator, next)) = rest.next_if(|&(operator, _)| level(operator) == wanted) {
        let operand = group_from(wanted + 1, next, rest);
        span = span.to(operand.span);
        operands.push((operator, operand));
    }
    if operands.is_empty() {
        return first;
    }
    Expr { kind: ExprKind::Chain(Box::new(first), operands), span }
}

/// The operand after which a second comparison follows a first, as in `a < b < c`.
pub(super) fn chained_comparison(rest: &[(Operator, Expr)]) -> Option<&Expr> {
    let loose: Vec<_> = rest.iter().filter(|entry| level(entry.0) <= COMPARISON).collect();
    let pair = loose.windows(2).find(|pair| pair.iter().all(|entry| level(entry.0) == COMPARISON));
    pair.map(|pair| &pair[1].1)
}
