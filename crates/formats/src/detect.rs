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
        let end = named.find(|c: char| c.is_whitespace() || c == '/')?;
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
    // Only those of `.pnet` nest. One that does not end that way is another format's.
    let mut may_nest = true;
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => text.find(['\r', '\n']),
            [b'/', b'*', ..] => {
                let end = may_nest.then(|| end_of_nested_comment(text)).flatten();
                may_nest = end.is_some();
                end.or_else(|| text[2..].find("*/").map(|at| at + 4))
            }
            [b'{', ..] => text.find('}').map(|at| at + 1),
            _ => return text,
        };
        text = &text[end.unwrap_or(text.len())..];
    }
}

fn end_of_nested_comment(text: &str) -> Option<usize> {
    pnet_syntax::block_comment_length(&text[2..]).map(|length| length + 2)
}

pub(crate) fn is_synet(text: &str) -> bool {
    text.split(['\r', '\n']).any(|line| {
        line.starts_with("flow ") || (line.starts_with("place ") && line.contains(":="))
    })
}
