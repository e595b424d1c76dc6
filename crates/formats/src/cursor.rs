//! A position in a text, for the readers of the line formats.

use pnet_net::Tokens;
use pnet_source::{Problem, Span, quoted};

use crate::Result;

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'t> {
    text: &'t str,
    pub(crate) at: usize,
}

/// A piece of the text.
#[derive(Clone, Copy)]
pub(crate) struct Word<'t> {
    pub(crate) text: &'t str,
    pub(crate) span: Span,
}

impl<'t> Cursor<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        Self { text, at: text.len() - text.trim_start_matches('\u{feff}').len() }
    }

    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub(crate) fn take(&mut self, bytes: usize) -> Word<'t> {
        let span = Span::new(self.at, self.at + bytes);
        self.at = span.end;
        Word { text: &self.text[span.range()], span }
    }

    pub(crate) fn take_while(&mut self, fits: impl Fn(char) -> bool) -> Word<'t> {
        self.take(self.rest().find(|c| !fits(c)).unwrap_or(self.rest().len()))
    }

    pub(crate) fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    pub(crate) fn skip_line(&mut self) {
        self.take_while(|c| c != '\r' && c != '\n');
    }

    /// Takes all from an opening mark up to and including the closing one.
    pub(crate) fn enclosed(&mut self, open: &str, close: &str, what: &str) -> Result<Word<'t>> {
        let span = Span::new(self.at, self.at + open.len());
        let end = self.rest()[open.len()..].find(close);
        let end = end.ok_or_else(|| {
            Problem::error("syntax-error", span, format!("this {what} has no closing `{close}`"))
        })?;
        Ok(self.take(open.len() + end + close.len()))
    }

    /// An error about what comes next.
    pub(crate) fn expected(mut self, what: &str) -> Box<Problem> {
        let mut found = self.take_while(|c| !c.is_whitespace());
        if found.text.is_empty() {
            found.span = Span::at(self.text[..self.at].trim_end().len());
        }
        let found_text = match found.text {
            "" if self.rest().is_empty() => "the end of the file".to_owned(),
            "" => "white space".to_owned(),
            text => quoted(text),
        };
        Problem::error("syntax-error", found.span, format!("expected {what}, found {found_text}"))
            .into()
    }
}

pub(crate) fn number(text: &str, span: Span) -> Result<Tokens> {
    text.trim().parse().map_err(|_| {
        Problem::error(
            "invalid-net",
            span,
            format!("expected a whole number from 0 to 2^64 - 1, found {}", quoted(text)),
        )
        .into()
    })
}

pub(crate) fn declared_twice(name: Word, first: Span) -> Box<Problem> {
    let problem = Problem::error(
        "duplicate-name",
        name.span,
        format!("{} is declared twice", quoted(name.text)),
    );
    problem.with_related(first, "first declared here").into()
}

pub(crate) fn undeclared(kind: &str, name: Word) -> Box<Problem> {
    Problem::error("undefined-name", name.span, format!("there is no {kind} {}", quoted(name.text)))
        .into()
}
