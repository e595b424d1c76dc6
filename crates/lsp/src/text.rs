//! A document's text, and the way between byte offsets and LSP's positions.

use pnet_source::Span;
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// The unit in which the client counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// Cheap to clone: versions share what they have in common.
#[derive(Clone)]
pub(crate) struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub(crate) fn new(text: &str, encoding: Encoding) -> Self {
        Self { rope: Rope::from_str(text), encoding }
    }

    pub(crate) fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub(crate) fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            self.rope = Rope::from_str(&change.text);
            return;
        };
        let span = self.span(range);
        let start = self.rope.byte_to_char(span.start);
        self.rope.remove(start..self.rope.byte_to_char(span.end));
        self.rope.insert(start, &change.text);
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let index = position.line as usize;
        let Some(line) = self.rope.get_line(index) else { return self.rope.len_bytes() };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let ending = backwards.take_while(|c| matches!(c, '\r' | '\n')).count();
        let line = line.slice(..line.len_chars() - ending);
        let column = position.character as usize;
        let chars = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        self.rope.line_to_byte(index) + line.char_to_byte(chars)
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn position(&self, offset: usize) -> Position {
        let end = self.rope.byte_to_char(offset.min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(end);
        let before = self.rope.slice(self.rope.line_to_char(line)..end);
        let column = match self.encoding {
            Encoding::Utf8 => before.len_bytes(),
            Encoding::Utf16 => before.len_utf16_cu(),
        };
        Position::new(line as u32, column as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "a\r\n😀\u{2028}\u{c}字x\ry\n";

    #[test]
    fn lines_end_at_cr_and_lf_only() {
        let x = SAMPLE.find('x').unwrap();
        for (encoding, column) in [(Encoding::Utf16, 5), (Encoding::Utf8, 11)] {
            let text = Text::new(SAMPLE, encoding);
            assert_eq!(text.position(x), Position::new(1, column));
            assert_eq!(text.offset(Position::new(1, column)), x);
            assert_eq!(text.position(x + 2), Position::new(2, 0));
        }
    }

    #[test]
    fn impossible_positions_are_clamped() {
        for encoding in [Encoding::Utf16, Encoding::Utf8] {
            let text = Text::new(SAMPLE, encoding);
            assert_eq!(text.offset(Position::new(0, 99)), 1, "before the line's ending");
            assert_eq!(text.offset(Position::new(1, 1)), 3, "the start of the emoji");
            assert_eq!(text.offset(Position::new(3, 7)), SAMPLE.len());
            assert_eq!(text.offset(Position::new(u32::MAX, u32::MAX)), SAMPLE.len());
        }
    }
}
