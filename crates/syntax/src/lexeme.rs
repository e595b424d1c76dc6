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
    /// A number's value, a decimal's bits, or a name's symbol.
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
    Module,
    Instance,
    Extend,
    Import,
    As,
    From,
    /// The `at` of `@at`.
    Position,
}

/// The words that start an item without being reserved.
const ITEM_CUES: [(&str, Cue); 5] = [
    ("final", Cue::Final),
    ("module", Cue::Module),
    ("instance", Cue::Instance),
    ("extend", Cue::Extend),
    ("import", Cue::Import),
];

fn item_cue(word: &str) -> Option<Cue> {
    ITEM_CUES.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
}

impl Lexeme {
    /// Whether it is a word that starts an item without being reserved.
    pub(crate) fn is_item_cue(&self) -> bool {
        self.cue.is_some_and(|cue| ITEM_CUES.iter().any(|entry| entry.1 == cue))
    }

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
            TokenKind::Decimal => {
                let is_plain = spelling.bytes().all(|byte| byte == b'.' || byte.is_ascii_digit());
                spelling
                    .parse()
                    .ok()
                    .filter(|number: &f64| is_plain && number.is_finite())
                    .map(f64::to_bits)
            }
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
    // Of the item at hand. These items have no conditions, so `all(` is a module's name in them.
    let mut composition = None;
    for at in 0..lexemes.len() {
        let (lexeme, next) = (lexemes[at], lexemes.get(at + 1));
        let before = at.checked_sub(1).map(|before| lexemes[before]);
        let is_called = composition.is_none() && next.is_some_and(|next| next.kind == OpenRound);
        let word = &text[lexeme.span.range()];
        // After a line that is not finished, too, if what follows could not follow a name.
        let starts_line = || {
            let starts_operand = |next: &Lexeme| match &text[next.span.range()] {
                "as" | "from" => false,
                other if next.kind.is_name() => item_cue(other).is_none(),
                _ => {
                    word == "final"
                        && composition != Some(Cue::Instance)
                        && composition != Some(Cue::Module)
                        && matches!(next.kind, Number | Not | Sum | OpenRound)
                }
            };
            lexeme.indent.is_some() && next.is_some_and(starts_operand)
        };
        let follows_imported = is_between_items && composition == Some(Cue::Import);
        let cue = match (lexeme.kind, word) {
            (Code, _) if before.is_some_and(|before| before.kind == Expect) => {
                CONDITIONAL_CLAIMS.contains(&word).then_some(Cue::Claim)
            }
            (Word, _) if before.is_some_and(|before| before.kind == At) => {
                (word == "at").then_some(Cue::Position)
            }
            (Word, "as") if follows_imported => Some(Cue::As),
            (Word, "from") if follows_imported => Some(Cue::From),
            (Word, _) if item_cue(word).is_some() && (is_between_items || starts_line()) => {
                item_cue(word)
            }
            (Word, "all") if is_called => Some(Cue::All),
            (Word, "any") if is_called => Some(Cue::Any),
            (Word, "enabled") if is_called => Some(Cue::Enabled),
            (Word, "dead") if is_called => Some(Cue::Dead),
            _ => None,
        };
        lexemes[at].cue = cue;
        composition = match (cue, lexeme.kind) {
            (Some(Cue::Module | Cue::Instance | Cue::Import), _) => cue,
            (Some(Cue::Final | Cue::Claim | Cue::Extend | Cue::From), _) => None,
            (_, kind) if kind.is_keyword() => None,
            _ => composition,
        };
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
