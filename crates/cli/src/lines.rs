//! From byte offsets to lines and columns.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

/// Lines end at LF, CR LF or CR.
pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: OnceCell<Vec<usize>>,
    /// The last offset asked for and its column, so that a file of one long line stays linear.
    last: Cell<(usize, usize)>,
}

/// Both count from 1, the column in Unicode characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, starts: OnceCell::new(), last: Cell::new((0, 1)) }
    }

    fn starts(&self) -> &[usize] {
        self.starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        })
    }

    pub(crate) fn number(&self, offset: usize) -> usize {
        self.starts().partition_point(|&start| start <= offset)
    }

    /// A line without its ending.
    pub(crate) fn line(&self, number: usize) -> Range<usize> {
        let start = self.starts()[number - 1];
        let next = self.starts().get(number).copied().unwrap_or(self.text.len());
        start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len()
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.number(offset);
        let count = |range: Range<usize>| self.text[range].chars().count();
        let column = match self.last.get() {
            (last, column) if self.number(last) == line && last <= offset => {
                column + count(last..offset)
            }
            (last, column) if self.number(last) == line => column - count(offset..last),
            _ => 1 + count(self.starts()[line - 1]..offset),
        };
        self.last.set((offset, column));
        Position { line, column }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_in_any_order() {
        let text = "a\r\n😀\u{2028}xy\rz\n";
        let lines = Lines::new(text);
        for (letter, line, column) in [('y', 2, 4), ('x', 2, 3), ('z', 3, 1), ('a', 1, 1)] {
            assert_eq!(lines.position(text.find(letter).unwrap()), Position { line, column });
        }
        assert_eq!(&text[lines.line(1)], "a");
    }
}
