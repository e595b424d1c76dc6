//! Users' text inside our own.

use std::borrow::Cow;

/// Whether a terminal or editor would act on the character, or hide it, rather than show it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The text with control characters written as escapes, so that it stays on one line and inert.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_unprintable(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.into()
}

/// [`printable`] text, cut to the length of a long name.
pub fn clipped(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", printable(&text[..end])).into(),
        None => printable(text),
    }
}

/// A name or a piece of a file as a message shows it: [`clipped`], in backticks.
pub fn quoted(text: &str) -> String {
    format!("`{}`", clipped(text))
}

/// The candidate that `word` is most likely a misspelling of, if any is near enough.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let (length, word) = (word.chars().count(), word.to_lowercase());
    let allowed = (length + 1) / 3;
    candidates
        .into_iter()
        .filter(|other| length <= LONGEST && other.chars().count().abs_diff(length) <= allowed)
        .map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(quoted("a\n\u{1b}[2J\u{202e}é"), "`a\\n\\u{1b}[2J\\u{202e}é`");
        assert_eq!(clipped(&"é".repeat(99)).chars().count(), 81);
    }

    #[test]
    fn only_near_words_are_suggested() {
        assert_eq!(nearest("frok", ["eating", "fork"]), Some("fork"));
        assert_eq!(nearest("n", ["i", "N"]), Some("N"));
        assert_eq!(nearest("q", ["p"]), None);
    }
}
