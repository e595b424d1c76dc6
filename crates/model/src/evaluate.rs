//! The values of expressions.

use std::fmt::Write;

use pnet_net::Tokens;
use pnet_source::{Problem, Span};
use pnet_syntax::ast::{Expr, ExprKind, NodeName, Operator, Prefix};

use crate::scope::{Halt, Scope};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Condition,
}

/// A type shows in the outermost operator, because every name is an integer.
fn type_of(expr: &Expr) -> Type {
    match &expr.kind {
        ExprKind::Group(inner) => type_of(inner),
        ExprKind::Prefixed(prefixes, _) if prefixes[0] == Prefix::Not => Type::Condition,
        ExprKind::Chain(_, rest) if !rest[0].0.is_arithmetic() => Type::Condition,
        _ => Type::Integer,
    }
}

impl Scope<'_> {
    pub(crate) fn integer(&mut self, expr: &Expr) -> Result<i64, Halt> {
        self.typed(expr, Type::Integer)
    }

    pub(crate) fn condition(&mut self, expr: &Expr) -> Result<bool, Halt> {
        Ok(self.typed(expr, Type::Condition)? != 0)
    }

    /// A marking or a weight, as `what` says.
    pub(crate) fn tokens(&mut self, expr: &Expr, what: &str) -> Result<Tokens, Halt> {
        let value = self.integer(expr)?;
        Tokens::try_from(value).map_err(|_| {
            self.fail(expr.span, |scope| {
                let message = format!("this {what} is {value}{}", scope.whereabouts());
                Problem::error("negative-number", expr.span, message)
                    .with_hint(format!("a {what} must be 0 or more"))
            })
        })
    }

    /// Writes the whole name of the node that a name stands for here, as reports spell it.
    pub(crate) fn spell(&mut self, name: &NodeName, spelling: &mut String) -> Result<(), Halt> {
        let Some((_, node)) = self.frames.port_named(name) else {
            return self.spell_own(name, spelling);
        };
        node.clone_into(spelling);
        Ok(())
    }

    /// The same for a name that is no parameter.
    pub(crate) fn spell_own(&mut self, name: &NodeName, spelling: &mut String) -> Result<(), Halt> {
        self.frames.prefix().clone_into(spelling);
        for instance in &name.path {
            self.spell_segment(instance, spelling)?;
            spelling.push('.');
        }
        self.spell_segment(name, spelling)
    }

    /// A name as it reads where it is written: without the instance at hand.
    pub(crate) fn local<'s>(&'s self, name: &NodeName, spelling: &'s str) -> &'s str {
        match self.frames.port_named(name) {
            Some(_) => self.text_of(name.base),
            None => &spelling[self.frames.prefix().len()..],
        }
    }

    fn spell_segment(&mut self, name: &NodeName, spelling: &mut String) -> Result<(), Halt> {
        spelling.push_str(self.text_of(name.base));
        for (at, index) in name.indices.iter().enumerate() {
            let _ = write!(spelling, "{}{}", if at == 0 { '[' } else { ',' }, self.integer(index)?);
        }
        spelling.extend((!name.indices.is_empty()).then_some(']'));
        Ok(())
    }

    fn check(&mut self, span: Span, found: Type, wanted: Type) -> Result<(), Halt> {
        if found == wanted {
            return Ok(());
        }
        let hint = match wanted {
            Type::Integer => "to choose by a condition, use `if`",
            Type::Condition => "compare it, as in `i != 0`",
        };
        Err(self.mismatch(span, wanted, hint))
    }

    pub(crate) fn mismatch(&mut self, span: Span, wanted: Type, hint: &str) -> Halt {
        let message = match wanted {
            Type::Integer => "expected a number, found a condition",
            Type::Condition => "expected a condition, found a number",
        };
        self.fail(span, |_| Problem::error("type-mismatch", span, message).with_hint(hint))
    }

    /// A condition's value is 0 or 1.
    fn typed(&mut self, expr: &Expr, wanted: Type) -> Result<i64, Halt> {
        self.spend(1, expr.span)?;
        if !matches!(expr.kind, ExprKind::Missing) {
            self.check(expr.span, type_of(expr), wanted)?;
        }
        match &expr.kind {
            ExprKind::Missing => Err(Halt::Error),
            &ExprKind::Number(number) => {
                i64::try_from(number).map_err(|_| self.overflow(expr.span))
            }
            &ExprKind::Variable(name) => self.value(name),
            ExprKind::Group(inner) => self.nested(expr.span, |scope| scope.typed(inner, wanted)),
            ExprKind::Prefixed(prefixes, operand) => {
                self.prefixed(expr.span, prefixes, operand, wanted)
            }
            ExprKind::Chain(first, rest) => {
                self.nested(expr.span, |scope| scope.chain(first, rest))
            }
        }
    }

    fn prefixed(
        &mut self,
        span: Span,
        prefixes: &[Prefix],
        operand: &Expr,
        kind: Type,
    ) -> Result<i64, Halt> {
        self.spend(prefixes.len() as u64, span)?;
        if prefixes.iter().any(|&prefix| prefix != prefixes[0]) {
            let other = if kind == Type::Integer { Type::Condition } else { Type::Integer };
            self.check(span, other, kind)?;
        }
        if let ([Prefix::Negate], ExprKind::Number(0x8000_0000_0000_0000)) =
            (prefixes, &operand.kind)
        {
            return Ok(i64::MIN);
        }
        prefixes.iter().try_fold(self.typed(operand, kind)?, |value, prefix| match prefix {
            Prefix::Not => Ok(1 - value),
            Prefix::Negate => value.checked_neg().ok_or_else(|| self.overflow(span)),
        })
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Result<i64, Halt> {
        use Operator::*;
        let operands = match rest[0].0 {
            And | Or => Type::Condition,
            Equal | Unequal => type_of(first),
            _ => Type::Integer,
        };
        let mut left = self.typed(first, operands)?;
        for (operator, operand) in rest {
            if matches!((operator, left), (And, 0) | (Or, 1)) {
                self.spend(1, operand.span)?;
                self.check(operand.span, type_of(operand), operands)?;
                continue;
            }
            let (right, span) = (self.typed(operand, operands)?, first.span.to(operand.span));
            let result = match operator {
                Divide | Remainder if right == 0 => return Err(self.division_by_zero(span)),
                And | Or => Some(right),
                Equal => Some((left == right).into()),
                Unequal => Some((left != right).into()),
                Less => Some((left < right).into()),
                AtMost => Some((left <= right).into()),
                Greater => Some((left > right).into()),
                AtLeast => Some((left >= right).into()),
                Add => left.checked_add(right),
                Subtract => left.checked_sub(right),
                Multiply => left.checked_mul(right),
                Divide => left.checked_div_euclid(right),
                Remainder => Some(left.wrapping_rem_euclid(right)),
            };
            left = result.ok_or_else(|| self.overflow(span))?;
        }
        Ok(left)
    }

    pub(crate) fn overflow(&mut self, span: Span) -> Halt {
        self.fail(span, |scope| {
            let message = format!("this does not fit in 64 bits{}", scope.whereabouts());
            Problem::error("arithmetic-error", span, message)
                .with_hint("numbers go up to 9223372036854775807")
        })
    }

    pub(crate) fn division_by_zero(&mut self, span: Span) -> Halt {
        self.fail(span, |scope| {
            let message = format!("this divides by zero{}", scope.whereabouts());
            Problem::error("arithmetic-error", span, message).with_hint("guard it with an `if`")
        })
    }
}
