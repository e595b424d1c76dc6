//! TAPAAL's queries as text, such as `AG (Shop.open + Shop.shut = 1 and !deadlock)`.

use pnet_net::{Claim, Comparison, Condition};
use pnet_source::Problem;
use pnet_syntax::NESTING_LIMIT;

use super::invalid;
use super::names::Names;
use super::numbers::Linear;
use super::temporal::refusal;
use crate::Result;
use crate::cursor::Cursor;
use crate::xml::Value;

const COMPARISONS: [(&str, Comparison); 7] = [
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
    ("=", Comparison::Equal),
];

pub(super) fn claim(text: &str, names: &Names) -> Result<Claim> {
    let mut parser = Parser { cursor: Cursor::new(text), names, depth: 0 };
    let kind = if parser.eat(&["EF", "E<>"]) {
        Claim::Reachable
    } else if parser.eat(&["AG", "A[]"]) {
        Claim::Always
    } else {
        parser.refuse_temporal()?;
        return Err(parser.cursor.expected("`EF` or `AG`"));
    };
    let whole = parser.junction(false)?;
    let condition = parser.condition(whole)?;
    match parser.cursor.rest().trim() {
        "" => Ok(kind(condition)),
        _ => Err(parser.cursor.expected("the end of the query")),
    }
}

/// Only what a bracket holds tells which of the two it is.
enum Term {
    Number(Linear),
    Condition(Condition),
}

struct Parser<'t, 'n> {
    cursor: Cursor<'t>,
    names: &'t Names<'n>,
    depth: usize,
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

impl Parser<'_, '_> {
    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.cursor.take_while(char::is_whitespace);
        let is_next = |spelling: &&&str| {
            let rest = self.cursor.rest().strip_prefix(**spelling);
            rest.is_some_and(|rest| {
                !(spelling.ends_with(is_name_part) && rest.starts_with(is_name_part))
            })
        };
        spellings.iter().find(is_next).is_some_and(|spelling| self.cursor.eat(spelling))
    }

    fn fault(&self, message: &str) -> Box<Problem> {
        invalid(pnet_source::Span::at(self.cursor.at), message).into()
    }

    fn refuse_temporal(&mut self) -> Result<()> {
        let span = pnet_source::Span::at(self.cursor.at);
        let operators = ["EF", "AG", "EG", "AF", "EX", "AX", "E[]", "A<>", "control"];
        match operators.into_iter().find(|operator| self.eat(&[operator])) {
            Some(operator) => Err(refusal(span, &format!("`{operator}` here"))),
            None => Ok(()),
        }
    }

    fn condition(&self, term: Term) -> Result<Condition> {
        match term {
            Term::Condition(condition) => Ok(condition),
            Term::Number(_) => Err(self.fault("a number stands where a condition should")),
        }
    }

    fn number(&self, term: Term) -> Result<Linear> {
        match term {
            Term::Number(number) => Ok(number),
            Term::Condition(_) => Err(self.fault("a condition stands where a number should")),
        }
    }

    fn fitting<T>(&self, result: Option<T>) -> Result<T> {
        result.ok_or_else(|| self.fault("a number in it is too large"))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Term>) -> Result<Term> {
        if self.depth == NESTING_LIMIT {
            return Err(self.fault(&format!("it is nested more than {NESTING_LIMIT} deep")));
        }
        self.depth += 1;
        let term = read(self);
        self.depth -= 1;
        term
    }

    /// `or`, whose parts are those of `and`.
    fn junction(&mut self, needs_all: bool) -> Result<Term> {
        let part =
            |parser: &mut Self| if needs_all { parser.comparison() } else { parser.junction(true) };
        let spellings = if needs_all { ["and", "AND", "&&"] } else { ["or", "OR", "||"] };
        let (mut last, mut parts) = (part(self)?, Vec::new());
        while self.eat(&spellings) {
            parts.push(self.condition(last)?);
            last = part(self)?;
        }
        if parts.is_empty() {
            return Ok(last);
        }
        parts.push(self.condition(last)?);
        Ok(Term::Condition(if needs_all { Condition::All(parts) } else { Condition::Any(parts) }))
    }

    fn comparison(&mut self) -> Result<Term> {
        if self.eat(&["!", "not", "NOT"]) {
            let inner = self.nested(Self::comparison)?;
            return Ok(Term::Condition(Condition::Not(self.condition(inner)?.into())));
        }
        let left = self.sum()?;
        let Some((_, comparison)) = COMPARISONS.into_iter().find(|one| self.eat(&[one.0])) else {
            return Ok(left);
        };
        let right = self.sum()?;
        self.fitting(self.number(left)?.compared(comparison, self.number(right)?))
            .map(Term::Condition)
    }

    fn sum(&mut self) -> Result<Term> {
        let mut sum = self.product()?;
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.eat(&[sign])) {
            let (join, next) =
                (if sign == "+" { Linear::plus } else { Linear::minus }, self.product()?);
            sum = Term::Number(self.fitting(join(self.number(sum)?, self.number(next)?))?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Term> {
        let mut product = self.atom()?;
        while self.eat(&["*"]) {
            let next = self.atom()?;
            let (left, right) = (self.number(product)?, self.number(next)?);
            if !left.terms.is_empty() && !right.terms.is_empty() {
                return Err(self.fault("it is not linear: it multiplies tokens by tokens"));
            }
            product = Term::Number(self.fitting(left.product(right))?);
        }
        Ok(product)
    }

    fn atom(&mut self) -> Result<Term> {
        if self.eat(&["("]) {
            let inner = self.nested(|parser| parser.junction(false))?;
            return if self.eat(&[")"]) { Ok(inner) } else { Err(self.cursor.expected("`)`")) };
        }
        self.refuse_temporal()?;
        let word = self.cursor.take_while(is_name_part);
        Ok(match word.text {
            "" => return Err(self.cursor.expected("a place or a number")),
            "deadlock" => Term::Condition(Condition::Dead),
            "true" | "false" => Term::Condition(Condition::constant(word.text == "true")),
            digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => Term::Number(Linear {
                terms: Vec::new(),
                constant: self.fitting(digits.parse().ok())?,
            }),
            name => {
                let name = Value { text: name.into(), span: word.span };
                match self.names.place(&name) {
                    Ok(place) => Term::Number(Linear { terms: vec![(place, 1)], constant: 0 }),
                    Err(fault) => {
                        let transition = self.names.transition(&name).map_err(|_| fault)?;
                        Term::Condition(Condition::Enabled(transition))
                    }
                }
            }
        })
    }
}
