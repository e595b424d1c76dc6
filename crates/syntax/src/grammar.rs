//! The grammar of one item, up to its block if it has one.
//!
//! A missing part is reported and passed over, so a half-typed item still gives what it has.

use chumsky::label::LabelError;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;
use pnet_source::Span;

use crate::TokenKind::{self, *};
use crate::ast::{self, Expr, ExprKind, Factor, ItemKind, Operator, Prefix};
use crate::errors::{Fault, Wanted};
use crate::lexeme::Lexeme;
use crate::precedence;

type Input<'a> = &'a [Lexeme];
type Extra = extra::Err<Fault>;

/// What the lexemes from one recovery point to the next say.
pub(crate) enum Head {
    /// A `for` or an `if` has empty blocks as yet.
    Item(ItemKind),
    Attribute(ast::Attribute),
}

trait Rule<'a, T>: Parser<'a, Input<'a>, T, Extra> + Clone + 'a {}
impl<'a, T, P: Parser<'a, Input<'a>, T, Extra> + Clone + 'a> Rule<'a, T> for P {}

impl<'a> chumsky::error::Error<'a, Input<'a>> for Fault {}

/// An alternative that does not match says nothing: [`required`] makes the reports.
impl<'a, L> LabelError<'a, Input<'a>, L> for Fault {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'a, Lexeme>>, span: SimpleSpan) -> Self {
        Fault::Missing(span.start, Wanted::Item)
    }
}

fn token<'a>(kind: TokenKind) -> impl Rule<'a, &'a Lexeme> {
    any_ref().filter(move |lexeme: &&Lexeme| lexeme.kind == kind)
}

fn required<'a, T: 'a>(rule: impl Rule<'a, T>, wanted: Wanted) -> impl Rule<'a, Option<T>> {
    rule.or_not().validate(move |found, extra, faults| {
        if found.is_none() {
            let span: SimpleSpan = extra.span();
            faults.emit(Fault::Missing(span.start, wanted));
        }
        found
    })
}

fn closing<'a>(kind: TokenKind, wanted: Wanted) -> impl Rule<'a, ()> {
    required(token(kind), wanted).ignored()
}

fn spanned<'a, T: 'a>(rule: impl Rule<'a, T>) -> impl Rule<'a, (T, Span)> {
    rule.map_with(|value, extra| {
        let lexemes: Input = extra.slice();
        let ends = lexemes.first().zip(lexemes.last());
        (value, ends.map_or_else(Span::default, |(first, last)| first.span.to(last.span)))
    })
}

fn list<'a, T: 'a>(
    rule: impl Rule<'a, T>,
    separator: TokenKind,
    wanted: Wanted,
) -> impl Rule<'a, Vec<T>> {
    let entries = required(rule, wanted).separated_by(token(separator)).collect::<Vec<_>>();
    entries.map(|entries| entries.into_iter().flatten().collect())
}

fn name<'a>() -> impl Rule<'a, ast::Name> {
    any_ref().filter(|lexeme: &&Lexeme| lexeme.kind.is_name()).map(Lexeme::name)
}

fn or_missing(expr: Option<Expr>) -> Expr {
    expr.unwrap_or(Expr { kind: ExprKind::Missing, span: Span::default() })
}

fn atom<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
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

fn expression<'a>() -> impl Rule<'a, Expr> {
    recursive(|expr| {
        let prefix = token(Minus).to(Prefix::Negate).or(token(Not).to(Prefix::Not));
        let atom = required(atom(expr), Wanted::Expression).map(or_missing);
        let operand = spanned(prefix.repeated().collect::<Vec<_>>().then(atom))
            .map(|((prefixes, atom), span)| {
                if prefixes.is_empty() {
                    return atom;
                }
                Expr { kind: ExprKind::Prefixed(prefixes, Box::new(atom)), span }
            })
            .boxed();
        let operator = any_ref().filter_map(|lexeme: &Lexeme| operator(lexeme.kind));
        let rest = operator.then(operand.clone()).repeated().collect::<Vec<_>>();
        operand.then(rest).validate(|(first, rest), _, faults| {
            if let Some(operand) = precedence::chained_comparison(&rest) {
                faults.emit(Fault::ChainedComparison(first.span.to(operand.span)));
            }
            precedence::group(first, rest)
        })
    })
}

fn node_name<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::NodeName> {
    let indices = list(expr, Comma, Wanted::Expression)
        .delimited_by(token(OpenSquare), closing(CloseSquare, Wanted::Sign("`]`")));
    spanned(name().then(indices.or_not()))
        .map(|((base, indices), span)| ast::NodeName {
            base,
            indices: indices.unwrap_or_default(),
            span,
        })
        .boxed()
}

fn binders<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, Box<ast::Binders>> {
    let dots = required(token(Until).to(false).or(token(Through).to(true)), Wanted::Dots);
    let binder = group((name(), closing(In, Wanted::In), expr.clone(), dots, expr.clone())).map(
        |(name, (), from, dots, to)| ast::Binder { name, from, to, inclusive: dots == Some(true) },
    );
    spanned(list(binder, Comma, Wanted::Variable).then(token(If).ignore_then(expr).or_not()))
        .map(|((list, filter), span)| Box::new(ast::Binders { list, filter, span }))
        .boxed()
}

fn side<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::Side> {
    let sum = group((
        token(Sum),
        closing(OpenRound, Wanted::SumHead),
        binders(expr.clone()),
        closing(CloseRound, Wanted::Sign("`)`")),
    ));
    // A name is a weight only if a star follows. A number or a bracket always is.
    let starts_weight =
        choice((token(Number), token(OpenRound), any_ref().ignore_then(token(Star))));
    let weight = starts_weight
        .rewind()
        .ignore_then(atom(expr.clone()))
        .then_ignore(closing(Star, Wanted::Star));
    let factor = spanned(sum)
        .map(|((_, (), binders, ()), span)| Factor::Sum(binders, span))
        .or(weight.map(Factor::Weight));
    let factors = factor.repeated().at_least(1).collect::<Vec<_>>();
    let place = node_name(expr);
    let term = spanned(choice((
        factors.then(required(place.clone(), Wanted::Place)),
        place.map(|place| (Vec::new(), Some(place))),
    )))
    .map(|((factors, place), span)| ast::Term { factors, place, span })
    .boxed();
    let more = token(Plus).ignore_then(required(term.clone(), Wanted::Place)).repeated();
    let terms = term.map(|first| vec![first]).foldl(more, |mut terms, next| {
        terms.extend(next);
        terms
    });
    let empty = token(OpenRound).then(token(CloseRound)).map(|_| Vec::new());
    required(spanned(empty.or(terms)).map(|(terms, span)| ast::Side { terms, span }), Wanted::Side)
        .map(Option::unwrap_or_default)
        .boxed()
}

/// Gives the head, and the lexemes after it that belong to nothing.
pub(crate) fn head<'a>() -> impl Parser<'a, Input<'a>, (Head, Input<'a>), Extra> {
    let expr = expression();
    let place =
        spanned(node_name(expr.clone()).then(token(Assign).ignore_then(expr.clone()).or_not()))
            .map(|((name, tokens), span)| ast::Place { name, tokens, span });
    let side = side(expr.clone());
    let transition = group((
        required(node_name(expr.clone()), Wanted::Name("the transition's name")),
        closing(Colon, Wanted::Colon),
        side.clone(),
        closing(Arrow, Wanted::Arrow),
        side,
    ))
    .map(|(name, (), inputs, (), outputs)| Box::new(ast::Transition { name, inputs, outputs }));
    let constant = group((
        required(name(), Wanted::Name("the constant's name")),
        closing(Assign, Wanted::Value),
        expr.clone(),
    ));
    let code = token(Code).map(Lexeme::name);
    let branch = |condition| ast::Branch { condition: Some(condition), block: Default::default() };
    let item = choice((
        token(Place)
            .ignore_then(list(place, Comma, Wanted::Name("a place's name")))
            .map(ItemKind::Places),
        token(Transition).ignore_then(transition).map(ItemKind::Transition),
        token(Const).ignore_then(constant).map(|(name, (), value)| ItemKind::Const(name, value)),
        token(For)
            .ignore_then(binders(expr.clone()))
            .map(|head| ItemKind::For(head, Default::default())),
        token(If).ignore_then(expr).map(move |condition| ItemKind::If(vec![branch(condition)])),
        token(Net).ignore_then(required(name(), Wanted::Name("the net's name"))).map(ItemKind::Net),
        token(Expect).ignore_then(required(code.clone(), Wanted::Property)).map(ItemKind::Expect),
    ))
    .boxed();
    let attribute = spanned(group((
        token(At),
        required(token(Word).map(Lexeme::name), Wanted::Allow("`allow`")),
        closing(OpenRound, Wanted::Allow("`(`")),
        list(code, Comma, Wanted::Allow("a diagnostic's code")),
        closing(CloseRound, Wanted::Allow("`)`")),
    )))
    .map(|((_, name, (), codes, ()), span)| ast::Attribute { name, codes, span });
    item.map(Head::Item).or(attribute.map(Head::Attribute)).then(any_ref().repeated().to_slice())
}
