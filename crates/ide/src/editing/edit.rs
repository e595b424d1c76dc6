//! Changes to the text that keep its comments, layout and line endings.

use pnet_source::Span;
use pnet_syntax::ast::{Item, Side};
use pnet_syntax::{Token, TokenKind, split_indices};

use crate::Document;

/// Replaces a span of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What goes.
    pub span: Span,
    /// What comes in its place.
    pub text: String,
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub(crate) fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }
}

/// The text after edits that are in order and do not overlap, as those of this crate are.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([&text[done..edit.span.start], &edit.text]);
        done = edit.span.end;
    }
    result + &text[done..]
}

/// Sorts edits and joins those that meet. Edits at one offset keep their order.
pub(crate) fn in_order(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.span.start);
    edits.dedup_by(|later, kept| {
        let meet = later.span.start <= kept.span.end;
        if meet {
            kept.span = kept.span.to(later.span);
            kept.text += &later.text;
        }
        meet
    });
    edits
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t')
}

impl Document {
    fn line_start(&self, offset: usize) -> usize {
        let first =
            if self.text()[..offset].starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        self.text()[..offset].rfind(['\r', '\n']).map_or(first, |at| at + 1)
    }

    pub(crate) fn starts_line(&self, offset: usize) -> bool {
        let before = self.text()[..offset].trim_end_matches(is_blank);
        before.is_empty() || before == "\u{feff}" || before.ends_with(['\r', '\n'])
    }

    /// A line break, and the indentation of the line at an offset.
    pub(super) fn break_like(&self, offset: usize) -> String {
        let line = &self.text()[self.line_start(offset)..];
        format!(
            "{}{}",
            self.line_ending,
            &line[..line.len() - line.trim_start_matches(is_blank).len()]
        )
    }

    /// The tokens before an offset, and those from it on.
    pub(crate) fn tokens_around(&self, offset: usize) -> (&[Token], &[Token]) {
        let tokens = self.parse.tokens();
        tokens.split_at(tokens.partition_point(|token| token.span.start < offset))
    }

    pub(crate) fn tokens_in(&self, span: Span) -> impl Iterator<Item = &Token> {
        self.tokens_around(span.start).1.iter().take_while(move |token| token.span.end <= span.end)
    }

    /// The comments and white space just before an item.
    pub(crate) fn trivia_before(&self, item: &Item) -> impl Iterator<Item = &Token> {
        self.tokens_around(item.span.start)
            .0
            .iter()
            .rev()
            .take_while(|token| token.kind.is_trivia())
    }

    fn terminated_like(&self, item: &Item, new: &str) -> String {
        format!("{new}{}", if self.slice(item.span).ends_with(';') { ";" } else { "" })
    }

    /// Puts text before an offset: on a line of its own, if the offset starts one.
    pub(crate) fn insert_line_at(&self, offset: usize, line: &str) -> Edit {
        let gap = if self.starts_line(offset) { self.break_like(offset) } else { " ".into() };
        Edit::insert(offset, format!("{line}{gap}"))
    }

    /// Adds an item before another and the comments that belong to it.
    pub(crate) fn insert_before(&self, item: &Item, new: &str) -> Edit {
        let (mut start, mut attached) = (item.span.start, true);
        for token in self.trivia_before(item) {
            match token.kind {
                TokenKind::Space => {
                    attached &= self.slice(token.span).matches(self.line_ending).count() < 2
                }
                TokenKind::DocComment => start = token.span.start,
                _ if attached && self.starts_line(token.span.start) => start = token.span.start,
                _ => {}
            }
        }
        self.insert_line_at(start, &self.terminated_like(item, new))
    }

    /// Adds an item after another and the comments on its line.
    pub(crate) fn insert_after(&self, item: &Item, new: &str) -> Edit {
        let (new, mut end) = (self.terminated_like(item, new), item.span.end);
        for token in self.tokens_around(end).1 {
            match token.kind {
                TokenKind::Space if self.slice(token.span).contains(['\r', '\n']) => break,
                TokenKind::Space => {}
                TokenKind::LineComment | TokenKind::BlockComment => end = token.span.end,
                _ => return Edit::insert(item.span.end, format!(" {new}")),
            }
        }
        Edit::insert(end, format!("{}{new}", self.break_like(item.span.start)))
    }

    /// Adds terms to a preset or postset.
    pub(crate) fn extend_side(&self, side: &Side, terms: &[String]) -> Vec<Edit> {
        let terms = terms.join(" + ");
        if !side.terms.is_empty() {
            return vec![Edit::insert(side.span.end, format!(" + {terms}"))];
        }
        let mut edits = vec![Edit::insert(side.span.start, terms)];
        edits.extend(self.delete_code(side.span));
        edits
    }

    /// Deletes a span, all but its comments.
    pub(crate) fn delete_code(&self, span: Span) -> Vec<Edit> {
        if !self.tokens_in(span).any(|token| token.kind.is_comment()) {
            return vec![Edit::replace(span, "")];
        }
        let code = self.tokens_in(span).filter(|token| !token.kind.is_trivia());
        code.map(|token| Edit::replace(token.span, "")).collect()
    }

    /// Deletes an item or attribute, with its line if nothing else is on it.
    pub(crate) fn delete_whole(&self, span: Span) -> Vec<Edit> {
        let rest = self.text()[span.end..].trim_start_matches(is_blank);
        let (mut start, mut end) = (span.start, self.text().len() - rest.len());
        let ending = ["\r\n", "\n", "\r"].into_iter().find(|ending| rest.starts_with(ending));
        if self.tokens_in(span).any(|token| token.kind.is_comment()) {
            return self.delete_code(span);
        } else if let Some(ending) = ending.or(rest.is_empty().then_some("")) {
            start = self.text()[..start].trim_end_matches(is_blank).len();
            end += if self.starts_line(start) { ending.len() } else { 0 };
        }
        vec![Edit::replace(Span::new(start, end), "")]
    }

    /// Deletes one entry of a list of at least two, with its comma.
    pub(crate) fn delete_entry(&self, entries: &[Span], at: usize) -> Vec<Edit> {
        self.delete_code(match entries.get(at + 1) {
            Some(next) => Span::new(entries[at].start, next.start),
            None => Span::new(entries[at - 1].end, entries[at].end),
        })
    }

    /// A name like `wanted` that neither the text nor `taken` has. It is added to `taken`.
    pub(crate) fn fresh_name(&self, wanted: &str, taken: &mut Vec<String>) -> String {
        let is_free = |name: &String| {
            self.parse.symbols().iter().chain(&*taken).all(|used| split_indices(used).0 != name)
        };
        let numbered = (2_u64..).map(|number| format!("{wanted}{number}"));
        let name =
            std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).unwrap_or_default();
        taken.push(name.clone());
        name
    }
}
