//! The grammar of one item, up to its block if it has one.
//!
//! A missing part is reported and passed over, so a half-typed item still gives what it has.

mod conditions;
mod expressions;
mod grouping;
mod modules;
mod precedence;
mod rules;

use chumsky::prelude::*;

use self::expressions::{atom, binders, bracketed_binders, expression, node_name, node_path};
use self::rules::{Extra, Input, Rule, closing, cue, list, name, required, spanned, token};
use crate::TokenKind::*;
use crate::ast::{self, Expr, Factor, ItemKind};
use crate::errors::Wanted;
use crate::lexeme::{Cue, Lexeme};

/// What the lexemes from one recovery point to the next say.
pub(crate) enum Head {
    /// A `for` or an `if` has empty blocks as yet.
    Item(ItemKind),
    /// A claim with its word, or `final` without one.
    Conditional(Option<ast::Name>, ast::Formula),
    /// A module has an empty body as yet.
    Composition(Box<ast::Composition>),
    Attribute(ast::Attribute),
}

fn side<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::Side> {
    let sum = token(Sum).ignore_then(bracketed_binders(expr.clone()));
    // A name is a weight only if a star follows. A number or a bracket always is.
    let starts_weight =
        choice((token(Number), token(OpenRound), any_ref().ignore_then(token(Star))));
    let weight = starts_weight
        .rewind()
        .ignore_then(atom(expr.clone()))
        .then_ignore(closing(Star, Wanted::Star));
    let factor = spanned(sum)
        .map(|(binders, span)| Factor::Sum(binders, span))
        .or(weight.map(Factor::Weight));
    let factors = factor.repeated().at_least(1).collect::<Vec<_>>();
    let place = node_path(expr);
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

/// `t: p -> q`
fn arcs<'a>(
    name: impl Rule<'a, ast::NodeName>,
    expr: impl Rule<'a, Expr>,
) -> impl Rule<'a, ast::Transition> {
    let side = side(expr);
    group((
        required(name, Wanted::Name("the transition's name")),
        closing(Colon, Wanted::Colon),
        side.clone(),
        closing(Arrow, Wanted::Arrow),
        side,
    ))
    .map(|(name, (), inputs, (), outputs)| ast::Transition { name, inputs, outputs })
}

/// `@at(x, y)` or `@at(fork[0]: x, y)`
fn position<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::Attribute> {
    let decimal =
        spanned(token(Minus).or_not().then(token(Decimal))).map(|((minus, digits), span)| {
            ast::Coordinate::Decimal(
                f64::from_bits(digits.value) * if minus.is_some() { -1.0 } else { 1.0 },
                span,
            )
        });
    let node = node_path(expr.clone()).then_ignore(token(Colon)).map(Box::new);
    let coordinate = decimal.or(expr.map(ast::Coordinate::Whole)).boxed();
    spanned(group((
        token(At).ignore_then(cue(Cue::Position)),
        closing(OpenRound, Wanted::Position("`(`")),
        node.or_not(),
        coordinate.clone(),
        closing(Comma, Wanted::Position("`,`")),
        coordinate,
        closing(CloseRound, Wanted::Position("`)`")),
    )))
    .map(|((word, (), node, x, (), y, ()), span)| ast::Attribute {
        name: Some(word.name()),
        codes: Vec::new(),
        node,
        position: Some(Box::new([x, y])),
        span,
    })
    .boxed()
}

/// Gives the head, and the lexemes after it that belong to nothing.
pub(crate) fn head<'a>() -> impl Parser<'a, Input<'a>, (Head, Input<'a>), Extra> {
    let expr = expression();
    let place =
        spanned(node_name(expr.clone()).then(token(Assign).ignore_then(expr.clone()).or_not()))
            .map(|((name, tokens), span)| ast::Place { name, tokens, span });
    let transition = arcs(node_name(expr.clone()), expr.clone()).map(Box::new);
    let composition =
        modules::composition(arcs(node_path(expr.clone()), expr.clone()), expr.clone());
    let constant = group((
        required(name(), Wanted::Name("the constant's name")),
        closing(Assign, Wanted::Value),
        expr.clone(),
    ));
    let claim = token(Expect).ignore_then(cue(Cue::Claim)).map(|word| Some(word.name()));
    let conditional = claim
        .or(cue(Cue::Final).to(None))
        .then(conditions::condition(expr.clone()))
        .map(|(word, condition)| Head::Conditional(word, condition))
        .boxed();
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
        token(If)
            .ignore_then(expr.clone())
            .map(move |condition| ItemKind::If(vec![branch(condition)])),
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
    .map(|((_, name, (), codes, ()), span)| ast::Attribute {
        name,
        codes,
        node: None,
        position: None,
        span,
    });
    let attribute = position(expr).or(attribute);
    choice((
        conditional,
        item.map(Head::Item),
        composition.map(Head::Composition),
        attribute.map(Head::Attribute),
    ))
    .then(any_ref().repeated().to_slice())
}
