//! The heads of `module`, `instance`, `extend` and `import`.

use chumsky::prelude::*;

use super::expressions::{infix, node_name, node_path};
use super::rules::{Rule, closing, cue, list, name, required, spanned, token};
use crate::TokenKind::*;
use crate::ast::{self, Argument, Composition, Expr, ParameterKind};
use crate::errors::Wanted;
use crate::lexeme::{Cue, Lexeme};

/// `(a, b)` or `()`. `wanted` words the error for a part that is missing.
fn bracketed_list<'a, T: 'a>(
    entry: impl Rule<'a, T>,
    what: &'static str,
    wanted: fn(&'static str) -> Wanted,
) -> impl Rule<'a, Vec<T>> {
    let entries =
        token(CloseRound).rewind().map(|_| Vec::new()).or(list(entry, Comma, wanted(what)));
    entries
        .delimited_by(closing(OpenRound, wanted("`(`")), closing(CloseRound, wanted("`,` or `)`")))
}

fn module<'a>() -> impl Rule<'a, ast::Module> {
    let kind = choice((
        token(Const).to(ParameterKind::Const),
        token(Place).to(ParameterKind::Place),
        token(Transition).to(ParameterKind::Transition),
    ));
    let parameter = kind
        .then(required(name(), Wanted::Name("the parameter's name")))
        .map(|(kind, name)| Some(ast::Parameter { kind, name: name? }));
    required(name(), Wanted::Name("the module's name"))
        .then(bracketed_list(parameter, "`const`, `place` or `transition`", Wanted::Module))
        .map(|(name, parameters)| ast::Module {
            name,
            parameters: parameters.into_iter().flatten().collect(),
            body: ast::Block::default(),
        })
}

fn instance<'a>(expr: impl Rule<'a, Expr>) -> impl Rule<'a, ast::Instance> {
    let is_expression = name().then(infix()).ignored();
    let argument = choice((
        is_expression.rewind().ignore_then(expr.clone()).map(Argument::Number),
        node_path(expr.clone()).map(Argument::Name),
        expr.clone().map(Argument::Number),
    ));
    let call = required(name(), Wanted::Instance("a module")).then(bracketed_list(
        argument,
        "an argument",
        Wanted::Instance,
    ));
    required(node_name(expr), Wanted::Name("the instance's name"))
        .then_ignore(closing(Assign, Wanted::Instance("`=`")))
        .then(spanned(call))
        .map(|(name, ((module, arguments), call))| ast::Instance { name, module, arguments, call })
}

fn import<'a>() -> impl Rule<'a, ast::Import> {
    let alias = cue(Cue::As).ignore_then(required(name(), Wanted::Name("its new name")));
    let imported = name()
        .then(alias.or_not())
        .map(|(name, alias)| ast::Imported { name, alias: alias.flatten() });
    list(imported, Comma, Wanted::Import("a module"))
        .then_ignore(required(cue(Cue::From), Wanted::Import("`from`")))
        .then(required(token(Quoted).map(Lexeme::name), Wanted::Import("a path in quotes")))
        .map(|(modules, path)| ast::Import { modules, path })
}

pub(super) fn composition<'a>(
    arcs: impl Rule<'a, ast::Transition>,
    expr: impl Rule<'a, Expr>,
) -> impl Rule<'a, Box<Composition>> {
    choice((
        cue(Cue::Module).ignore_then(module()).map(Composition::Module).boxed(),
        cue(Cue::Instance).ignore_then(instance(expr)).map(Composition::Instance).boxed(),
        cue(Cue::Extend).ignore_then(arcs).map(Composition::Extend).boxed(),
        cue(Cue::Import).ignore_then(import()).map(Composition::Import).boxed(),
    ))
    .map(Box::new)
    .boxed()
}
