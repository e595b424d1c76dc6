//! Between a name and its spelling.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::KEYWORDS;

/// The form in which names are compared: Unicode's NFC.
pub fn normalize(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// A name as it is written in a file: in quotes, unless it is an identifier.
///
/// A carriage return has no spelling, and is written as a line feed.
pub fn spell_name(name: &str) -> Cow<'_, str> {
    let is_word = name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
        && name.chars().all(unicode_ident::is_xid_continue);
    if is_word && !KEYWORDS.contains(&name) {
        return name.into();
    }
    let escaped = name.replace('\\', r"\\").replace('"', "\\\"").replace(['\n', '\r'], r"\n");
    format!("\"{escaped}\"").into()
}

/// A node's name as its base and its indices: `edge[1,2]` gives `edge` and `[1,2]`.
pub fn split_indices(name: &str) -> (&str, &str) {
    let is_index = |text: &str| text.parse::<i64>().is_ok_and(|index| index.to_string() == text);
    match name.strip_suffix(']').and_then(|name| name.rsplit_once('[')) {
        Some((base, indices)) if indices.split(',').all(is_index) => name.split_at(base.len()),
        _ => (name, ""),
    }
}

/// A place's or transition's name as it is written in a file, with its indices outside any quotes.
pub fn spell_node(name: &str) -> String {
    let (base, indices) = split_indices(name);
    format!("{}{}", spell_name(base), indices.replace(',', ", "))
}

/// The same for a node of an instance, with its dots outside any quotes.
pub fn spell_path(name: &str) -> String {
    name.split('.').map(spell_node).collect::<Vec<_>>().join(".")
}

/// The name within a pair of quotes, or the offset of an unknown escape.
pub(crate) fn unquote(spelling: &str) -> Result<Cow<'_, str>, usize> {
    let inner = &spelling[1..spelling.len() - 1];
    if !inner.contains('\\') {
        return Ok(normalize(inner));
    }
    let (mut name, mut chars) = (String::new(), inner.char_indices());
    while let Some((at, c)) = chars.next() {
        name.push(match (c, (c == '\\').then(|| chars.next()).flatten()) {
            ('\\', Some((_, 'n'))) => '\n',
            ('\\', Some((_, escaped @ ('"' | '\\')))) => escaped,
            ('\\', _) => return Err(at + 1),
            _ => c,
        });
    }
    Ok(normalize(&name).into_owned().into())
}
