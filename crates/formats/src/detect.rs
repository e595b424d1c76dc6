//! Tells formats apart by how their texts start.

use std::path::Path;

use crate::Format;

impl Format {
    /// The format of a file: by how its text starts, or where that does not tell, by its extension.
    pub fn detect(path: impl AsRef<Path>, text: &str) -> Self {
        let is_xml = path.as_ref().extension().is_some_and(|end| end.eq_ignore_ascii_case("xml"));
        match (by_content(text), Self::from_extension(path)) {
            // What a failed export leaves is no empty `.pnet`.
            (None, _) if is_xml && skip_comments(text).is_empty() => Self::Pnml,
            // A half-typed `pl` is no Tina, and Synet's `.net` files start like `.pnet`.
            (Some(Self::Tina), Some(Self::Pnet)) => Self::Pnet,
            (Some(Self::Pnet), Some(Self::Tina)) if is_synet(text) => Self::Tina,
            (by_content, by_extension) => by_content.or(by_extension).unwrap_or(Self::Pnet),
        }
    }
}

fn by_content(text: &str) -> Option<Format> {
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
