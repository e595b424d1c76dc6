//! Which files a search of a folder takes for nets.

use std::path::Path;

use crate::detect::{is_synet, skip_comments};
use crate::{Format, foreign};

/// Whether a file may be a net, even a broken one, given how it starts.
///
/// `.xml`, `.net`, `.apt` and `.lola` have other uses too, so such a file needs some sign of a
/// net. `head` is called for those alone, and gives the first few pages, or None if it cannot.
pub fn may_be_net(path: &Path, head: impl FnOnce() -> Option<Vec<u8>>) -> bool {
    let is_xml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
    match Format::from_extension(path) {
        Some(Format::Pnet | Format::Pnml) => return true,
        None if !is_xml => return false,
        _ => {}
    }
    let Some(mut head) = head() else { return !is_xml };
    // Every sign is ASCII, which this leaves whole in UTF-16 too.
    head.retain(|&byte| byte != 0 && byte.is_ascii());
    let text = String::from_utf8_lossy(&head);
    if is_xml {
        return text[..text.len().min(4096)].contains("<pnml");
    }
    let body = skip_comments(&text);
    let lines = || body.split(['\r', '\n']).map(str::trim);
    let is_transition_system =
        lines().any(|line| line.split_whitespace().take(2).eq([".type", "LTS"]));
    let has_sign = body.is_empty()
        || starts_like_net(body)
        || lines().any(is_declaration)
        || has_lola_keywords(body)
        || is_synet(body)
        || foreign(body).is_some();
    has_sign && !is_transition_system
}

fn starts_like_net(body: &str) -> bool {
    let first: Vec<_> = body.split(['\r', '\n']).take(1).flat_map(str::split_whitespace).collect();
    match first[..] {
        // Hugin's Bayesian networks open a block with `net {`.
        ["net", name, ..] => name != "{",
        ["PLACE" | "place" | "transition" | "const" | "|0|", ..] => true,
        _ => body.starts_with('<') && body.contains("<pnml"),
    }
}

/// A line of Tina or APT, perhaps with a slip in Tina's keyword.
fn is_declaration(line: &str) -> bool {
    let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_marked = || {
        let marking = rest.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        marking.is_some_and(|marking| marking.1.parse::<u64>().is_ok())
    };
    let resembles = |word: &str| {
        let is_short = keyword.len() <= 3 && keyword.bytes().all(|c| c.is_ascii_alphabetic());
        is_short && keyword.contains(|c: char| word.contains(c.to_ascii_lowercase()))
    };
    match keyword {
        ".type" | ".places" | ".transitions" | ".flows" | ".initial_marking" => true,
        "tr" | "pl" => !rest.is_empty(),
        _ => (resembles("tr") && rest.contains("->")) || (resembles("pl") && is_marked()),
    }
}

fn has_lola_keywords(body: &str) -> bool {
    let has = |keyword: &&str| body.split(|c: char| !c.is_alphanumeric()).any(|w| w == *keyword);
    body.contains(';') && ["MARKING", "CONSUME", "PRODUCE"].iter().any(has)
}
