//! Reads firing sequences, in every form in which they are printed.

use std::iter::Peekable;
use std::str::Chars;

use pnet_net::TransitionId;
use pnet_source::quoted;
use rustc_hash::FxHashMap;

use crate::{Document, Node};

const LONGEST_SEQUENCE: usize = 1_000_000;

enum Token {
    Name(String),
    /// `×3`, which repeats what stands before it.
    Times(usize),
    Open,
    Close,
    /// `…`
    Gap,
}

impl Document {
    /// Reads transitions that are parted by spaces or commas, as in `a "b c" take[0] (d, e) ×3`.
    /// A text that is one transition's name as a whole needs no quotes.
    ///
    /// # Errors
    /// A message for the user, when a name is not a transition's.
    pub fn sequence(&self, text: &str) -> Result<Vec<TransitionId>, String> {
        self.sequence_in_parts(&[text])
    }

    /// The same, for a sequence that a shell has split into arguments.
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence).
    #[doc(hidden)]
    pub fn sequence_in_parts(&self, parts: &[&str]) -> Result<Vec<TransitionId>, String> {
        let read = |has_groups| {
            let mut lexer = Lexer { has_groups, ..Lexer::default() };
            for &part in parts {
                match self.select(part) {
                    Ok(Node::Transition(_)) => lexer.tokens.push(Token::Name(part.into())),
                    _ => lexer.read(part)?,
                }
            }
            self.unroll(&lexer.tokens)
        };
        // In other formats, a bracket may be part of a name.
        read(true).or_else(|cause| read(false).map_err(|_| cause))
    }

    fn unroll(&self, tokens: &[Token]) -> Result<Vec<TransitionId>, String> {
        let (mut sequence, mut open, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut last_start = None;
        for token in tokens {
            last_start = match token {
                Token::Name(name) => {
                    if !known.contains_key(name) {
                        known.insert(name, self.transition_called(name)?);
                    }
                    sequence.push(known[name]);
                    Some(sequence.len() - 1)
                }
                &Token::Times(times) => {
                    let start =
                        last_start.ok_or("`×` must follow what it repeats, as in `t ×3`")?;
                    let round = sequence.split_off(start);
                    if round.len().saturating_mul(times) > LONGEST_SEQUENCE.saturating_sub(start) {
                        return Err(format!(
                            "a sequence may have at most {LONGEST_SEQUENCE} firings"
                        ));
                    }
                    sequence.extend(round.repeat(times));
                    None
                }
                Token::Open => {
                    open.push(sequence.len());
                    None
                }
                Token::Close => open.pop(),
                Token::Gap => {
                    return Err("`…` stands for firings that were left out; \
                        `--trace` on `check` or `verify` gives them all"
                        .into());
                }
            };
        }
        if open.is_empty() { Ok(sequence) } else { Err("a `(` is never closed".into()) }
    }

    fn transition_called(&self, name: &str) -> Result<TransitionId, String> {
        match self.find(name)? {
            Node::Transition(transition) => Ok(transition),
            Node::Place(_) => Err(format!("{} is a place, not a transition", quoted(name))),
        }
    }
}

#[derive(Default)]
struct Lexer {
    tokens: Vec<Token>,
    has_groups: bool,
    depth: usize,
}

impl Lexer {
    fn read(&mut self, text: &str) -> Result<(), String> {
        let mut rest = text.chars().peekable();
        while let Some(&next) = rest.peek() {
            let token = match next {
                '(' if self.has_groups => {
                    self.depth += 1;
                    rest.next().map(|_| Token::Open)
                }
                ')' if self.depth > 0 => {
                    self.depth -= 1;
                    rest.next().map(|_| Token::Close)
                }
                _ if is_separator(next) => rest.next().and(None),
                _ => Some(self.word(&mut rest)?),
            };
            self.tokens.extend(token);
        }
        Ok(())
    }

    fn word(&self, rest: &mut Peekable<Chars>) -> Result<Token, String> {
        let (mut word, mut has_quotes, mut is_indexed) = (String::new(), false, false);
        let ends = |c: char| is_separator(c) || (c == ')' && self.depth > 0);
        while let Some(c) = rest.next_if(|&c| is_indexed || !ends(c)) {
            is_indexed = c == '[' || (is_indexed && c != ']');
            match c {
                '"' => {
                    has_quotes = true;
                    read_quoted(rest, &mut word)?;
                }
                ' ' if word.ends_with(',') => {}
                _ => word.push(c),
            }
        }
        let is_number = |text: &&str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        Ok(match word.strip_prefix('×').filter(is_number) {
            Some(digits) if !has_quotes => Token::Times(digits.parse().unwrap_or(usize::MAX)),
            _ if word == "…" && !has_quotes => Token::Gap,
            _ => Token::Name(word),
        })
    }
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}

/// Up to the closing quote, with the escapes of the language and those of messages.
fn read_quoted(rest: &mut Peekable<Chars>, word: &mut String) -> Result<(), String> {
    while let Some(c) = rest.next().filter(|&c| c != '"') {
        word.push(match (c == '\\').then(|| rest.next()).flatten() {
            None => c,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('u') if rest.next_if_eq(&'{').is_some() => {
                let digits: String = rest.by_ref().take_while(|&c| c != '}').collect();
                let named = u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32);
                named.ok_or_else(|| format!("no character has the number {}", quoted(&digits)))?
            }
            Some(escaped) => escaped,
        });
    }
    Ok(())
}
