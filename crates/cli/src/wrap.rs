//! Prose in a column of the terminal.

use console::{Term, measure_text_width};

/// A narrower column is harder to read than the terminal's own wrapping.
const NARROWEST: usize = 30;
const WIDEST: usize = 110;

/// A clause that starts at a column, and goes on there. In a pipe or a file it stays on one line.
pub(crate) fn hanging(text: &str, column: usize) -> String {
    let room = Term::stdout().size_checked().map(|size| usize::from(size.1).saturating_sub(column));
    match room {
        Some(room @ NARROWEST..) => {
            lines(text, room.min(WIDEST)).join(&format!("\n{:column$}", ""))
        }
        _ => text.to_owned(),
    }
}

/// What stands in backticks is kept together, if it fits on a line. A name in quotes always is.
fn lines(text: &str, width: usize) -> Vec<String> {
    let mut is_code = false;
    let pieces = text.split(|c| {
        is_code ^= c == '`';
        c == ' ' && !is_code
    });
    let words = pieces.flat_map(|piece| {
        let (is_long, mut is_quoted, mut is_escaped) =
            (measure_text_width(piece) > width, false, false);
        piece.split(move |c| {
            is_quoted ^= c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            c == ' ' && is_long && !is_quoted
        })
    });
    fill(words, " ", width)
}

/// Puts as many entries on each line as fit.
pub(crate) fn fill(
    entries: impl Iterator<Item = impl AsRef<str>>,
    separator: &str,
    width: usize,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        let needed = separator.len() + measure_text_width(entry.as_ref());
        match lines.last_mut().filter(|line| measure_text_width(line) + needed <= width) {
            Some(line) => line.extend([separator, entry.as_ref()]),
            None => lines.push(entry.as_ref().to_owned()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_is_broken_only_if_it_fills_more_than_a_line() {
        assert_eq!(lines("after `a, b`, 字字 is", 10), ["after", "`a, b`,", "字字 is"]);
        assert_eq!(lines("so `a + b + c + d`", 10), ["so `a + b", "+ c + d`"]);
        assert_eq!(lines(r#"`ab, "c \" d e"`"#, 10), ["`ab,", r#""c \" d e"`"#]);
    }
}
