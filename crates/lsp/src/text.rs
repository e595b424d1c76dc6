//! A document's text, and the way between byte offsets and LSP's positions.

use std::char::REPLACEMENT_CHARACTER;

use pnet_source::Span;
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

use crate::surrogates;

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
    /// The client's lone halves of surrogate pairs, by UTF-16 offset. The rope has U+FFFD for each.
    halves: Vec<(usize, u16)>,
    encoding: Encoding,
}

impl Text {
    pub(crate) fn new(text: &str, encoding: Encoding) -> Self {
        if surrogates::carries_half(text) {
            return Self::from_units(surrogates::units(text), encoding);
        }
        Self { rope: Rope::from_str(text), halves: Vec::new(), encoding }
    }

    fn from_units(units: Vec<u16>, encoding: Encoding) -> Self {
        let (mut halves, mut offset) = (Vec::new(), 0);
        for decoded in char::decode_utf16(units.iter().copied()) {
            halves.extend(decoded.as_ref().err().map(|half| (offset, half.unpaired_surrogate())));
            offset += decoded.map_or(1, char::len_utf16);
        }
        Self { rope: Rope::from_str(&String::from_utf16_lossy(&units)), halves, encoding }
    }

    pub(crate) fn contents(&self) -> String {
        String::from(&self.rope)
    }

    /// Whether no change lies between the two.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.rope.is_instance(&other.rope)
    }

    /// Whether this piece of the text may differ from the client's, and so must not be sent back.
    pub(crate) fn is_inexact(&self, piece: &str) -> bool {
        !self.halves.is_empty() && piece.contains(REPLACEMENT_CHARACTER)
    }

    /// None if the change cuts through the bytes of a character.
    pub(crate) fn changed(mut self, change: &TextDocumentContentChangeEvent) -> Option<Self> {
        let Some(range) = change.range else { return Some(Self::new(&change.text, self.encoding)) };
        let [start, end] = [range.start, range.end].map(|position| self.locate(position));
        let ((start, starts_inside), (end, ends_inside)) = (start.min(end), start.max(end));
        let [start, end] = [start, end].map(|offset| self.rope.byte_to_char(offset));
        let cuts_character = starts_inside || ends_inside;
        if cuts_character && self.encoding == Encoding::Utf8 {
            return None;
        }
        if cuts_character || !self.halves.is_empty() || surrogates::carries_half(&change.text) {
            let mut units: Vec<_> = self.contents().encode_utf16().collect();
            self.halves.iter().for_each(|&(offset, half)| units[offset] = half);
            let unit = |at, is_inside| self.rope.char_to_utf16_cu(at) + usize::from(is_inside);
            let replaced = unit(start, starts_inside)..unit(end, ends_inside);
            units.splice(replaced, surrogates::units(&change.text));
            return Some(Self::from_units(units, self.encoding));
        }
        self.rope.remove(start..end);
        self.rope.insert(start, &change.text);
        Some(self)
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub(crate) fn offset(&self, position: Position) -> usize {
        self.locate(position).0
    }

    /// The offset, and whether the position is inside the character that starts there.
    fn locate(&self, position: Position) -> (usize, bool) {
        let index = position.line as usize;
        let Some(line) = self.rope.get_line(index) else { return (self.rope.len_bytes(), false) };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let ending = backwards.take_while(|c| matches!(c, '\r' | '\n')).count();
        let line = line.slice(..line.len_chars() - ending);
        let column = position.character as usize;
        let (chars, reached) = match self.encoding {
            Encoding::Utf8 => {
                let chars = line.byte_to_char(column.min(line.len_bytes()));
                (chars, line.char_to_byte(chars))
            }
            Encoding::Utf16 => {
                let chars = line.utf16_cu_to_char(column.min(line.len_utf16_cu()));
                (chars, line.char_to_utf16_cu(chars))
            }
        };
        let is_inside = reached < column && chars < line.len_chars();
        (self.rope.line_to_byte(index) + line.char_to_byte(chars), is_inside)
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
