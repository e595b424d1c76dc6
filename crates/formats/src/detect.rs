//! Tells formats apart by how their texts start.

use crate::Format;

pub(crate) fn by_content(text: &str) -> Option<Format> {
    let mut rest = skip_comments(text);
    if let Some(named) =
        rest.strip_prefix("net").filter(|named| named.starts_with(char::is_whitespace))
    {
        // Both Tina and `.pnet` can start so, and the next declaration tells which it is.
        let named = named.trim_start();
        if named.starts_with('{') {
            return Some(Format::Tina);
        }
        if named.starts_with('"') {
            return Some(Format::Pnet);
        }
        let end = named.find(char::is_whitespace)?;
        rest = skip_comments(&named[end..]);
    }
    let word = rest.split(|c: char| !c.is_alphanumeric()).next()?;
    match (word, rest.as_bytes()) {
        (_, [b'<', ..]) => Some(Format::Pnml),
        (_, [b'.', b'a'..=b'z', ..]) => Some(Format::Apt),
        (_, [b'|', b'0', b'|', ..]) | ("tr" | "pl" | "pr" | "nt" | "lb", _) => Some(Format::Tina),
        ("PLACE" | "SORT" | "FUNCTION", _) => Some(Format::Lola),
        (_, [b'@', ..]) | ("place" | "transition" | "const" | "for" | "if" | "expect", _) => {
            Some(Format::Pnet)
        }
        _ => None,
    }
}

/// The comments of all the formats.
pub(crate) fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => text.find(['\r', '\n']),
            [b'/', b'*', ..] => text[2..].find("*/").map(|at| at + 4),
            [b'{', ..] => text.find('}').map(|at| at + 1),
            _ => return text,
        };
        text = &text[end.unwrap_or(text.len())..];
    }
}

pub(crate) fn is_synet(text: &str) -> bool {
    text.split(['\r', '\n']).any(|line| {
        line.starts_with("flow ") || (line.starts_with("place ") && line.contains(":="))
    })
}
