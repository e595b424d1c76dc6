//! The parts that the rules of the grammar are made of.

use chumsky::label::LabelError;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;
use pnet_source::Span;

use crate::errors::{Fault, Wanted};
use crate::lexeme::{Cue, Lexeme};
use crate::{TokenKind, ast};

pub(super) type Input<'a> = &'a [Lexeme];
pub(super) type Extra = extra::Err<Fault>;

pub(super) trait Rule<'a, T>: Parser<'a, Input<'a>, T, Extra> + Clone + 'a {}
impl<'a, T, P: Parser<'a, Input<'a>, T, Extra> + Clone + 'a> Rule<'a, T> for P {}

impl<'a> chumsky::error::Error<'a, Input<'a>> for Fault {}

/// An alternative that does not match says nothing: [`required`] makes the reports.
impl<'a, L> LabelError<'a, Input<'a>, L> for Fault {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'a, Lexeme>>, span: SimpleSpan) -> Self {
        Fault::Missing(span.start, Wanted::Item)
    }
}

pub(super) fn token<'a>(kind: TokenKind) -> impl Rule<'a, &'a Lexeme> {
    any_ref().filter(move |lexeme: &&Lexeme| lexeme.kind == kind)
}

pub(super) fn required<'a, T: 'a>(
    rule: impl Rule<'a, T>,
    wanted: Wanted,
) -> impl Rule<'a, Option<T>> {
    rule.or_not().validate(move |found, extra, faults| {
        if found.is_none() {
            let span: SimpleSpan = extra.span();
            faults.emit(Fault::Missing(span.start, wanted));
        }
        found
    })
}

pub(super) fn closing<'a>(kind: TokenKind, wanted: Wanted) -> impl Rule<'a, ()> {
    required(token(kind), wanted).ignored()
}

pub(super) fn spanned<'a, T: 'a>(rule: impl Rule<'a, T>) -> impl Rule<'a, (T, Span)> {
    rule.map_with(|value, extra| {
        let lexemes: Input = extra.slice();
        let ends = lexemes.first().zip(lexemes.last());
        (value, ends.map_or_else(Span::default, |(first, last)| first.span.to(last.span)))
    })
}

pub(super) fn list<'a, T: 'a>(
    rule: impl Rule<'a, T>,
    separator: TokenKind,
    wanted: Wanted,
) -> impl Rule<'a, Vec<T>> {
    let entries = required(rule, wanted).separated_by(token(separator)).collect::<Vec<_>>();
    entries.map(|entries| entries.into_iter().flatten().collect())
}

pub(super) fn name<'a>() -> impl Rule<'a, ast::Name> {
    any_ref().filter(|lexeme: &&Lexeme| lexeme.kind.is_name()).map(Lexeme::name)
}

pub(super) fn cue<'a>(cue: Cue) -> impl Rule<'a, &'a Lexeme> {
    any_ref().filter(move |lexeme: &&Lexeme| lexeme.cue == Some(cue))
}
