//! Cuts text into tokens, and keeps every byte.

use logos::{Lexer, Logos};
use pnet_source::Span;

/// The reserved words.
pub const KEYWORDS: [&str; 10] =
    ["net", "place", "transition", "const", "for", "in", "if", "else", "sum", "expect"];

/// A piece of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub span: Span,
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the patterns say it")]
pub enum TokenKind {
    #[regex(r"[\s\u{feff}]+")]
    Space,
    #[token("//", rest_of_line)]
    LineComment,
    DocComment,
    #[token("/*", block_comment)]
    BlockComment,
    #[regex(r"[A-Za-z_]", rest_of_word)]
    Word,
    #[token("\"", quoted_name)]
    Quoted,
    #[regex("[0-9]", rest_of_word)]
    Number,
    /// Words joined by hyphens, after `expect` and within `@allow(…)`.
    Code,
    Net,
    Place,
    Transition,
    Const,
    For,
    In,
    If,
    Else,
    Sum,
    Expect,
    #[token("@")]
    At,
    #[token("->")]
    #[token("→")]
    Arrow,
    #[token("..")]
    Until,
    #[token("..=")]
    Through,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Assign,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("==")]
    Equal,
    #[token("!=")]
    Unequal,
    #[token("<")]
    Less,
    #[token("<=")]
    AtMost,
    #[token(">")]
    Greater,
    #[token(">=")]
    AtLeast,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("!")]
    Not,
    /// A stray character, or a comment or quoted name that does not end.
    Invalid,
    #[token(".")]
    Dot,
    /// A number with a point, within `@at(…)`.
    Decimal,
}

impl TokenKind {
    /// Whether it is a comment of any kind.
    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::DocComment | Self::BlockComment)
    }

    /// Whether the parser passes over it.
    pub fn is_trivia(self) -> bool {
        self == Self::Space || self.is_comment()
    }

    /// Whether it is a name, plain or quoted.
    pub fn is_name(self) -> bool {
        matches!(self, Self::Word | Self::Quoted)
    }

    /// Whether a name, a number or an expression can end with it.
    pub fn ends_operand(self) -> bool {
        self.is_name()
            || matches!(
                self,
                Self::Number | Self::Decimal | Self::Code | Self::CloseRound | Self::CloseSquare
            )
    }

    /// Whether it is a reserved word.
    pub fn is_keyword(self) -> bool {
        KEYWORD_KINDS.contains(&self)
    }
}

const KEYWORD_KINDS: [TokenKind; KEYWORDS.len()] = {
    use TokenKind::*;
    [Net, Place, Transition, Const, For, In, If, Else, Sum, Expect]
};

fn bump_while(lexer: &mut Lexer<TokenKind>, goes_on: impl Fn(char) -> bool) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !goes_on(c)).unwrap_or(rest.len()));
}

fn rest_of_line(lexer: &mut Lexer<TokenKind>) {
    bump_while(lexer, |c| !matches!(c, '\r' | '\n'));
}

fn rest_of_word(lexer: &mut Lexer<TokenKind>) {
    bump_while(lexer, unicode_ident::is_xid_continue);
}

fn block_comment(lexer: &mut Lexer<TokenKind>) -> bool {
    let length = block_comment_length(lexer.remainder());
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.is_some()
}

/// How far a comment goes on after its `/*`, if it ends.
#[doc(hidden)]
pub fn block_comment_length(rest: &str) -> Option<usize> {
    let rest = rest.as_bytes();
    let (mut at, mut depth) = (0, 1_usize);
    while at < rest.len() && depth > 0 {
        (at, depth) = match rest[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    (depth == 0).then_some(at)
}

/// A quoted name ends on its line, so that a missing quote costs one item.
fn quoted_name(lexer: &mut Lexer<TokenKind>) -> bool {
    loop {
        bump_while(lexer, |c| !matches!(c, '"' | '\\' | '\r' | '\n'));
        match lexer.remainder().as_bytes() {
            [b'\\', b'"' | b'\\', ..] => lexer.bump(2),
            [b'\\', ..] => lexer.bump(1),
            [b'"', ..] => break lexer.bump(1),
            _ => return false,
        }
    }
    true
}

/// `after` is the kind of token that the text is taken to follow.
pub(crate) fn lex(text: &str, after: TokenKind) -> Vec<Token> {
    use TokenKind::*;
    let (mut lexer, mut tokens) = (TokenKind::lexer(text), Vec::new());
    // The last three tokens that are no trivia.
    let (mut before, mut in_attribute) = ([Space, Space, after], false);
    // How many brackets are open since the name of an `@at`, while it lasts.
    let mut in_position = None;
    while let Some(kind) = lexer.next() {
        let mut kind = kind.unwrap_or_else(|()| {
            let is_word = lexer.slice().starts_with(unicode_ident::is_xid_start);
            if is_word {
                rest_of_word(&mut lexer);
            }
            if is_word { Word } else { Invalid }
        });
        if kind == Word {
            let keyword = KEYWORDS.iter().position(|&keyword| keyword == lexer.slice());
            kind = keyword.map_or(Word, |at| KEYWORD_KINDS[at]);
        }
        if kind == Word && (in_attribute || before[2] == Expect) {
            bump_while(&mut lexer, |c| c == '-' || unicode_ident::is_xid_continue(c));
            kind = Code;
        }
        if let (Number, Some(1), [b'.', b'0'..=b'9', ..]) =
            (kind, in_position, lexer.remainder().as_bytes())
        {
            lexer.bump(1);
            rest_of_word(&mut lexer);
            kind = Decimal;
        }
        if kind == Dot && lexer.remainder().starts_with(|c: char| c.is_ascii_digit()) {
            kind = Invalid;
        }
        if kind == LineComment && lexer.slice().bytes().take_while(|&b| b == b'/').count() == 3 {
            kind = DocComment;
        }
        if !kind.is_trivia() {
            before = [before[1], before[2], kind];
            in_position = match (kind, in_position) {
                (Word, _) if before[1] == At && lexer.slice() == "at" => Some(0_usize),
                (OpenRound, Some(open)) => Some(open + 1),
                (CloseRound, Some(open @ 2..)) => Some(open - 1),
                (CloseRound | At, _) | (_, Some(0)) => None,
                _ => in_position.filter(|_| !kind.is_keyword()),
            };
            in_attribute = before == [At, Word, OpenRound] && in_position.is_none()
                || in_attribute && matches!(kind, Code | Comma);
        }
        tokens.push(Token { kind, span: lexer.span().into() });
    }
    tokens
}
