//! From a formula to a condition that is linear in the tokens.

use pnet_net::{Comparison, Condition};
use pnet_source::{Problem, Span};
use pnet_syntax::ast::{Binders, Formula, FormulaKind, Operator, Prefix, Quantifier};

use super::linear::Linear;
use super::logic::{self, Junction};
use super::names::{Mentions, Names};
use crate::evaluate::Type;
use crate::scope::{Halt, Scope, survive};
use crate::walk;

/// The most places, transitions and `dead()` that the conditions of one text may mention, with
/// each round of a loop or a quantifier counted.
pub const CONDITION_LIMIT: usize = 4_000_000;

type Rest = [(Operator, Formula)];

pub(super) struct Conditions<'n, 'a> {
    pub(super) names: &'n Names<'a>,
    pub(super) mentions: Mentions,
    /// How many mentions have been read.
    pub(super) size: usize,
    /// How many quantifiers have had no round.
    pub(super) empty_ranges: usize,
}

/// A type shows in the outermost operator, because every name is a number.
fn type_of(formula: &Formula) -> Type {
    match &formula.kind {
        FormulaKind::Group(inner) => type_of(inner),
        FormulaKind::Prefixed(prefixes, _) if prefixes[0] == Prefix::Not => Type::Condition,
        FormulaKind::Chain(_, rest) if !rest[0].0.is_arithmetic() => Type::Condition,
        FormulaKind::Quantified(Quantifier::All | Quantifier::Any, ..)
        | FormulaKind::Enabled(_)
        | FormulaKind::Dead => Type::Condition,
        _ => Type::Integer,
    }
}

/// The error for a formula that does not have the `wanted` type.
fn mismatch(scope: &mut Scope, span: Span, wanted: Type) -> Halt {
    let hint = match wanted {
        Type::Integer => "join conditions with `&&` and `||`; they cannot be added or ordered",
        Type::Condition => "compare it, as in `p > 0`; `!` needs brackets, as in `!(p > 0)`",
    };
    scope.mismatch(span, wanted, hint)
}

fn not_linear(scope: &mut Scope, span: Span, operator: Operator) -> Halt {
    let (cause, hint) = match operator {
        Operator::Multiply => ("multiplies tokens by tokens", "a product needs a constant side"),
        Operator::Divide => (
            "has tokens in a division",
            "`/` takes constants alone: multiply the other side instead",
        ),
        _ => ("has tokens in a remainder", "`%` takes constants alone"),
    };
    scope.fail(span, |_| {
        Problem::error("type-mismatch", span, format!("this is not linear: it {cause}"))
            .with_hint(hint)
    })
}

impl<'n, 'a> Conditions<'n, 'a> {
    pub(super) fn new(names: &'n Names<'a>) -> Self {
        Self { names, mentions: Mentions::default(), size: 0, empty_ranges: 0 }
    }

    fn grow(&mut self, scope: &mut Scope, more: usize, at: Span) -> Result<(), Halt> {
        self.size += more;
        if self.size > CONDITION_LIMIT {
            let what = "mentions of places and transitions";
            return Err(
                scope.exceed(at, format!("the conditions have more than {CONDITION_LIMIT} {what}"))
            );
        }
        Ok(())
    }

    pub(super) fn condition(
        &mut self,
        scope: &mut Scope,
        formula: &Formula,
    ) -> Result<Condition, Halt> {
        let span = formula.span;
        scope.spend(1, span)?;
        match &formula.kind {
            FormulaKind::Missing | FormulaKind::Enabled(None) => Err(Halt::Error),
            FormulaKind::Group(inner) => self.condition(scope, inner),
            FormulaKind::Dead => self.grow(scope, 1, span).map(|()| Condition::Dead),
            FormulaKind::Enabled(Some(name)) => {
                self.grow(scope, 1, span)?;
                self.names.transition(scope, name, &mut self.mentions).map(Condition::Enabled)
            }
            FormulaKind::Prefixed(prefixes, operand) if prefixes[0] == Prefix::Not => {
                let is_odd = is_odd(scope, prefixes, span, Type::Condition)?;
                let operand = self.condition(scope, operand)?;
                Ok(if is_odd { logic::not(operand) } else { operand })
            }
            FormulaKind::Quantified(quantifier, binders, body)
                if *quantifier != Quantifier::Sum =>
            {
                let (mut junction, mut is_empty) =
                    (Junction::new(*quantifier == Quantifier::All), true);
                walk::repeat(scope, binders, &mut |scope| {
                    is_empty = false;
                    self.condition(scope, body).map(|part| junction.push(part))
                })?;
                self.empty_ranges += usize::from(is_empty);
                Ok(junction.finish())
            }
            FormulaKind::Chain(first, rest) if !rest[0].0.is_arithmetic() => match &rest[0] {
                (Operator::And, _) => self.junction(scope, formula, true),
                (Operator::Or, _) => self.junction(scope, formula, false),
                (operator, right) => self.comparison(scope, first, *operator, right),
            },
            _ => {
                // A name that is unknown, or a transition's, is the better thing to report.
                self.number(scope, formula)?;
                Err(mismatch(scope, span, Type::Condition))
            }
        }
    }

    /// As in expressions, what follows a constant that settles it is not evaluated.
    fn junction(
        &mut self,
        scope: &mut Scope,
        chain: &Formula,
        needs_all: bool,
    ) -> Result<Condition, Halt> {
        let (mut junction, mut outcome) = (Junction::new(needs_all), Ok(()));
        for part in chain.parts() {
            if junction.is_settled() && type_of(part) == Type::Condition {
                scope.spend(1, part.span)?;
            } else if let Some(part) = survive(self.condition(scope, part))? {
                junction.push(part);
            } else {
                outcome = Err(Halt::Error);
            }
        }
        outcome.map(|()| junction.finish())
    }

    fn comparison(
        &mut self,
        scope: &mut Scope,
        left: &Formula,
        operator: Operator,
        right: &Formula,
    ) -> Result<Condition, Halt> {
        let span = left.span.to(right.span);
        let comparison = match operator {
            Operator::Less => Comparison::Less,
            Operator::AtMost => Comparison::AtMost,
            Operator::AtLeast => Comparison::AtLeast,
            Operator::Greater => Comparison::Greater,
            Operator::Equal => Comparison::Equal,
            _ => Comparison::Unequal,
        };
        if type_of(left) == Type::Condition {
            let before = self.size;
            let condition = self.condition(scope, left)?;
            if !matches!(comparison, Comparison::Equal | Comparison::Unequal) {
                return Err(mismatch(scope, left.span, Type::Integer));
            }
            let other = self.condition(scope, right)?;
            self.grow(scope, self.size - before, span)?;
            let is_equal = comparison == Comparison::Equal;
            return Ok(logic::same(condition, if is_equal { other } else { logic::not(other) }));
        }
        let (left, right) = (survive(self.number(scope, left))?, self.number(scope, right)?);
        let difference = left.ok_or(Halt::Error)?.minus(right);
        difference.and_then(|sum| sum.compared(comparison)).ok_or_else(|| scope.overflow(span))
    }

    fn number(&mut self, scope: &mut Scope, formula: &Formula) -> Result<Linear, Halt> {
        let span = formula.span;
        scope.spend(1, span)?;
        match &formula.kind {
            FormulaKind::Missing => Err(Halt::Error),
            FormulaKind::Group(inner) => self.number(scope, inner),
            &FormulaKind::Number(number) => Ok(Linear::number(number)),
            FormulaKind::Name(name) => {
                let number = self.names.number(scope, name, &mut self.mentions)?;
                self.grow(scope, number.term_count(), span).map(|()| number)
            }
            FormulaKind::Prefixed(prefixes, operand) if prefixes[0] == Prefix::Negate => {
                let sign = if is_odd(scope, prefixes, span, Type::Integer)? { -1 } else { 1 };
                let operand = self.number(scope, operand)?;
                apply(scope, operand, Operator::Multiply, Linear::number(sign), span)
            }
            FormulaKind::Quantified(Quantifier::Sum, binders, body) => {
                self.sum(scope, binders, body)
            }
            FormulaKind::Chain(first, rest) if rest[0].0.is_arithmetic() => {
                self.arithmetic(scope, first, rest)
            }
            FormulaKind::Prefixed(_, operand) if type_of(operand) == Type::Integer => {
                Err(mismatch(scope, operand.span, Type::Condition))
            }
            _ => Err(mismatch(scope, span, Type::Integer)),
        }
    }

    fn sum(
        &mut self,
        scope: &mut Scope,
        binders: &Binders,
        body: &Formula,
    ) -> Result<Linear, Halt> {
        let (mut sum, mut is_empty) = (Linear::default(), true);
        walk::repeat(scope, binders, &mut |scope| {
            is_empty = false;
            let more = self.number(scope, body)?;
            sum = apply(scope, std::mem::take(&mut sum), Operator::Add, more, body.span)?;
            Ok(())
        })?;
        self.empty_ranges += usize::from(is_empty);
        Ok(sum)
    }

    /// Goes on after an error, to report each unknown name.
    fn arithmetic(
        &mut self,
        scope: &mut Scope,
        first: &Formula,
        rest: &Rest,
    ) -> Result<Linear, Halt> {
        let mut result = survive(self.number(scope, first))?;
        for (operator, operand) in rest {
            let span = first.span.to(operand.span);
            result = match result.zip(survive(self.number(scope, operand))?) {
                Some((left, right)) => survive(apply(scope, left, *operator, right, span))?,
                None => None,
            };
        }
        result.ok_or(Halt::Error)
    }
}

/// Whether a run of prefixes that gives a `result` has an odd length. It must not mix its signs.
fn is_odd(scope: &mut Scope, prefixes: &[Prefix], span: Span, result: Type) -> Result<bool, Halt> {
    scope.spend(prefixes.len() as u64, span)?;
    if prefixes.iter().any(|&prefix| prefix != prefixes[0]) {
        return Err(mismatch(scope, span, result));
    }
    Ok(prefixes.len() % 2 == 1)
}

fn apply(
    scope: &mut Scope,
    left: Linear,
    operator: Operator,
    right: Linear,
    span: Span,
) -> Result<Linear, Halt> {
    use Operator::*;
    let scaled = if operator == Multiply { left.term_count() } else { 0 };
    scope.spend((scaled + right.term_count()) as u64 / 8, span)?;
    let result = match (operator, left.as_number(), right.as_number()) {
        (Add, ..) => left.plus(right),
        (Subtract, ..) => left.minus(right),
        (Multiply, Some(factor), _) => right.times(factor),
        (Multiply, _, Some(factor)) => left.times(factor),
        (_, Some(_), Some(0)) => return Err(scope.division_by_zero(span)),
        (Divide, Some(left), Some(right)) => left.checked_div_euclid(right).map(Linear::number),
        (_, Some(left), Some(right)) => Some(Linear::number(left.wrapping_rem_euclid(right))),
        _ => return Err(not_linear(scope, span, operator)),
    };
    result.ok_or_else(|| scope.overflow(span))
}
