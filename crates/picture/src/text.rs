//! Breaks names into lines, and says how much room those take.

use pnet_source::printable;
use unicode_width::UnicodeWidthStr;

use crate::geometry::Point;

pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const LINE_HEIGHT: f64 = 16.0;
/// In characters.
const WIDEST_LINE: usize = 28;

/// A generous guess, because the font is the viewer's.
pub(crate) fn text_width(text: &str) -> f64 {
    0.62 * FONT_SIZE * text.width() as f64
}

/// Half the width and height of some lines.
pub(crate) fn extent(lines: &[String]) -> Point {
    let width = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
    Point::new(width, FONT_SIZE + LINE_HEIGHT * lines.len().saturating_sub(1) as f64) * 0.5
}

/// Without its middle, if it is too long: names that are much alike mostly differ at an end.
pub(crate) fn shortened(text: &str, longest: usize) -> String {
    let letters: Vec<_> = text.chars().collect();
    if letters.len() <= longest {
        return printable(text).into_owned();
    }
    let [start, end] = [&letters[..longest / 2], &letters[letters.len() - longest / 2..]];
    printable(&format!("{}…{}", String::from_iter(start), String::from_iter(end))).into_owned()
}

/// One name, broken between its words.
pub(crate) fn name_lines(name: &str) -> Vec<String> {
    const LONGEST: usize = 8 * WIDEST_LINE;
    let name = shortened(name, LONGEST);
    let pieces = name.split_inclusive([' ', '_', '.', '-', '/']).flat_map(|word| {
        let letters: Vec<_> = word.chars().collect();
        Vec::from_iter(letters.chunks(WIDEST_LINE).map(String::from_iter))
    });
    filled(pieces)
}

/// Names with a separator between them, broken there. Past some lines, the rest are counted.
pub(crate) fn list_lines(list: &str, separator: &str) -> Vec<String> {
    const MOST_ENTRIES: usize = 24;
    let mut entries = list.split_inclusive(separator);
    let mut lines = filled(entries.by_ref().take(MOST_ENTRIES).flat_map(|entry| {
        let is_long = entry.chars().count() > 2 * WIDEST_LINE;
        if is_long { name_lines(entry) } else { vec![printable(entry).into_owned()] }
    }));
    let left_out = entries.count();
    lines.extend((left_out > 0).then(|| format!("{left_out} more")));
    lines
}

/// As many pieces to a line as fit.
fn filled(pieces: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + piece.chars().count() <= WIDEST_LINE => {
                *line += &piece
            }
            _ => lines.push(piece),
        }
    }
    lines
}
