//! The tokens that the grammar reads, with their values.

use std::borrow::Cow;

use pnet_source::Span;
use rustc_hash::FxHashMap;

use crate::ast::{Name, Symbol};
use crate::names::{normalize, unquote};
use crate::{Token, TokenKind};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
    /// A number's value, or a name's symbol.
    pub(crate) value: u64,
    /// The width of the white space before it, if it is the first on its line.
    pub(crate) indent: Option<u32>,
}

impl Lexeme {
    pub(crate) fn name(&self) -> Name {
        Name { symbol: Symbol(self.value as usize), span: self.span }
    }
}

/// The tokens that are no trivia, and the distinct names among them.
pub(crate) fn significant(text: &str, tokens: &[Token]) -> (Vec<Lexeme>, Vec<String>) {
    let mut numbers: FxHashMap<Cow<str>, u64> = FxHashMap::default();
    let (mut lexemes, mut symbols) = (Vec::new(), Vec::new());
    let mut line_start = Some(0);
    for &Token { kind, span } in tokens {
        let spelling = &text[span.range()];
        if kind.is_trivia() {
            line_start = spelling.rfind(['\r', '\n']).map(|at| span.start + at + 1).or(line_start);
            continue;
        }
        let mut intern = |name| {
            *numbers.entry(name).or_insert_with_key(|name| {
                symbols.push(name.to_string());
                symbols.len() as u64 - 1
            })
        };
        let value = match kind {
            TokenKind::Word | TokenKind::Code => Some(intern(normalize(spelling))),
            TokenKind::Quoted => unquote(spelling).ok().map(intern),
            TokenKind::Number => spelling.parse().ok().filter(|&number| number <= 1 << 63),
            _ => Some(0),
        };
        let kind = if value.is_some() { kind } else { TokenKind::Invalid };
        let indent = line_start.take().map(|start| (span.start - start) as u32);
        lexemes.push(Lexeme { kind, span, value: value.unwrap_or(0), indent });
    }
    (lexemes, symbols)
}
