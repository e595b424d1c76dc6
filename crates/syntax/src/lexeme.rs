//! The tokens that the grammar reads, with their values.

use std::borrow::Cow;

use pnet_source::Span;
use rustc_hash::FxHashMap;

use crate::ast::{Name, Symbol};
use crate::claims::CONDITIONAL_CLAIMS;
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
    pub(crate) cue: Option<Cue>,
}

/// What a word that is not reserved means where it stands. Each is a place where no name can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    /// The word of a claim that takes a condition.
    Claim,
    Final,
    All,
    Any,
    Enabled,
    Dead,
}

impl Lexeme {
    /// Whether binders in brackets follow it.
    pub(crate) fn is_quantifier(&self) -> bool {
        self.kind == TokenKind::Sum || matches!(self.cue, Some(Cue::All | Cue::Any))
    }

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
        lexemes.push(Lexeme { kind, span, value: value.unwrap_or(0), indent, cue: None });
    }
    (lexemes, symbols)
}

pub(crate) fn mark_cues(text: &str, lexemes: &mut [Lexeme]) {
    use TokenKind::*;
    // For each open bracket, whether it holds binders, so that an operand follows it.
    let mut brackets = Vec::new();
    let mut is_between_items = true;
    for at in 0..lexemes.len() {
        let (lexeme, next) = (lexemes[at], lexemes.get(at + 1));
        let before = at.checked_sub(1).map(|before| lexemes[before]);
        let is_called = next.is_some_and(|next| next.kind == OpenRound);
        // After a line that is not finished, too, if what follows could not follow a name.
        let starts_line = || {
            let starts_operand = |next: &Lexeme| {
                next.kind.is_name() && &text[next.span.range()] != "final"
                    || matches!(next.kind, Number | Not | Sum | OpenRound)
            };
            lexeme.indent.is_some() && next.is_some_and(starts_operand)
        };
        let cue = match (lexeme.kind, &text[lexeme.span.range()]) {
            (Code, word) if before.is_some_and(|before| before.kind == Expect) => {
                CONDITIONAL_CLAIMS.contains(&word).then_some(Cue::Claim)
            }
            (Word, _) if before.is_some_and(|before| before.kind == At) => None,
            (Word, "final") if is_between_items || starts_line() => Some(Cue::Final),
            (Word, "all") if is_called => Some(Cue::All),
            (Word, "any") if is_called => Some(Cue::Any),
            (Word, "enabled") if is_called => Some(Cue::Enabled),
            (Word, "dead") if is_called => Some(Cue::Dead),
            _ => None,
        };
        lexemes[at].cue = cue;
        is_between_items = match lexeme.kind {
            OpenRound => {
                brackets.push(before.is_some_and(|before| before.is_quantifier()));
                false
            }
            CloseRound => brackets.pop() != Some(true),
            Semicolon | OpenCurly | CloseCurly => true,
            kind => kind.ends_operand() && cue.is_none(),
        };
    }
}
