//! The lexer, parser and syntax tree of the `.pnet` language.
//!
//! Parsing never fails: it gives a tree, and one problem for each broken item.
//!
//! ```
//! let parse = pnet_syntax::parse("place p = 1 transition t: p -> ");
//! assert_eq!(parse.items().len(), 2);
//! assert_eq!(parse.problems()[0].message, "expected a place or `()` after `->`");
//! ```

pub mod ast;
mod blocks;
mod claims;
mod errors;
mod format;
mod grammar;
mod lexeme;
mod names;
mod token;

use std::sync::Arc;

pub use claims::{CONDITIONAL_CLAIMS, PLAIN_CLAIMS, unknown_claim};
pub use format::{format, line_ending};
pub use names::{normalize, spell_name, spell_node, spell_path, split_indices};
use pnet_source::{Problem, Span};
pub use token::{KEYWORDS, Token, TokenKind, block_comment_length};

use crate::ast::{Item, Name, Symbol};
use crate::lexeme::Lexeme;

/// How deep blocks may nest, and the brackets and quantifiers within one item.
pub const NESTING_LIMIT: usize = 64;

/// A text as tokens and as a tree. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Parse(Arc<Parts>);

#[derive(Debug, Default)]
struct Parts {
    tokens: Vec<Token>,
    items: Vec<Item>,
    symbols: Vec<String>,
    skipped: Vec<Name>,
    problems: Vec<Problem>,
}

/// Parses a text.
pub fn parse(text: &str) -> Parse {
    read(text, TokenKind::Space)
}

/// Parses a claim that is written as after `expect`. Its item's keyword is the empty span at 0.
pub fn parse_claim(text: &str) -> Parse {
    read(text, TokenKind::Expect)
}

fn read(text: &str, after: TokenKind) -> Parse {
    let tokens = token::lex(text, after);
    let (mut lexemes, symbols) = lexeme::significant(text, &tokens);
    if after == TokenKind::Expect && lexemes.first().is_none_or(|first| first.kind != after) {
        let span = Span::at(0);
        lexemes.insert(0, Lexeme { kind: after, span, value: 0, indent: Some(0), cue: None });
        lexemes.iter_mut().skip(1).take(1).for_each(|first| first.indent = None);
    }
    lexeme::mark_cues(text, &mut lexemes);
    let (items, skipped, problems) = blocks::read(text, &tokens, &lexemes);
    Parse(Arc::new(Parts { tokens, items, symbols, skipped, problems }))
}

impl Parse {
    /// Every byte of the text in order, comments and white space included.
    pub fn tokens(&self) -> &[Token] {
        &self.0.tokens
    }

    /// The items at the top level.
    pub fn items(&self) -> &[Item] {
        &self.0.items
    }

    /// The name that a symbol stands for: without quotes or escapes, in NFC.
    pub fn text_of(&self, symbol: Symbol) -> &str {
        &self.0.symbols[symbol.index()]
    }

    /// All the distinct names in the text, by symbol.
    pub fn symbols(&self) -> &[String] {
        &self.0.symbols
    }

    /// The names in the stretches that the parser passed over after an error.
    pub fn skipped_names(&self) -> &[Name] {
        &self.0.skipped
    }

    /// The syntax errors.
    pub fn problems(&self) -> &[Problem] {
        &self.0.problems
    }
}
