//! Formatting, as edits that leave as much as they can alone.

use std::char::REPLACEMENT_CHARACTER;

use tower_lsp::lsp_types::TextEdit;

use crate::text::Text;

pub(crate) fn format(text: &Text) -> Option<Vec<TextEdit>> {
    let old = text.contents();
    let new = pnet_syntax::format(&old)?;
    // The client may have half a surrogate pair for each of these, so the edits go around them.
    let [old, new] = [&old, &new].map(|text| text.split(REPLACEMENT_CHARACTER).collect::<Vec<_>>());
    if old.len() != new.len() {
        return None;
    }
    let (mut edits, mut offset) = (Vec::new(), 0);
    for (old, new) in old.into_iter().zip(new) {
        edits.extend(edit(text, offset, old, new));
        offset += old.len() + REPLACEMENT_CHARACTER.len_utf8();
    }
    Some(edits)
}

/// From the first changed line to the last, so that the cursor and marks elsewhere stay put.
fn edit(text: &Text, offset: usize, old: &str, new: &str) -> Option<TextEdit> {
    let lines = |text| str::split_inclusive(text, '\n');
    let same = |(a, b): (&str, &str)| (a == b).then_some(a.len());
    let start: usize = lines(old).zip(lines(new)).map_while(same).sum();
    let end: usize =
        lines(&old[start..]).rev().zip(lines(&new[start..]).rev()).map_while(same).sum();
    let range = text.range((offset + start..offset + old.len() - end).into());
    (old != new).then(|| TextEdit::new(range, new[start..new.len() - end].to_owned()))
}
