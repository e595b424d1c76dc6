//! Halves of surrogate pairs. An editor's text can hold one, and a Rust string cannot.

/// A noncharacter. With the private character after it, it carries one half through the JSON parser.
const MARK: u16 = 0xFDD0;
const FIRST_HALF: u16 = 0xD800;
const FIRST_LOW_HALF: u16 = 0xDC00;
const HALVES: u16 = 0x800;

/// What to put for a half in a document's text. [`units`] gives the half back.
pub(crate) fn carried(half: u16) -> String {
    String::from_utf16_lossy(&[MARK, half + HALVES])
}

pub(crate) fn carries_half(text: &str) -> bool {
    text.contains('\u{fdd0}')
}

/// The UTF-16 text that the client sent.
pub(crate) fn units(text: &str) -> Vec<u16> {
    let mut units = Vec::new();
    for unit in text.encode_utf16() {
        match units.last_mut() {
            Some(last @ &mut MARK) if is_half(unit.wrapping_sub(HALVES)) => *last = unit - HALVES,
            _ => units.push(unit),
        }
    }
    units
}

/// The JSON text with each lone half replaced, whether it is escaped or written as three bytes.
pub(crate) fn replace_in_json(mut json: &[u8], stand_in: fn(u16) -> String) -> Vec<u8> {
    let mut mended = Vec::with_capacity(json.len());
    while let Some(&byte) = json.first() {
        let Some((half, length)) = leading_half(json) else {
            let length = if byte == b'\\' { json.len().min(2) } else { 1 };
            mended.extend(&json[..length]);
            json = &json[length..];
            continue;
        };
        json = &json[length..];
        match leading_half(json) {
            Some((low, length)) if half < FIRST_LOW_HALF && low >= FIRST_LOW_HALF => {
                mended.extend(String::from_utf16_lossy(&[half, low]).bytes());
                json = &json[length..];
            }
            _ => mended.extend(stand_in(half).bytes()),
        }
    }
    mended
}

fn is_half(unit: u16) -> bool {
    (FIRST_HALF..FIRST_HALF + HALVES).contains(&unit)
}

/// With the number of bytes that spell it.
fn leading_half(json: &[u8]) -> Option<(u16, usize)> {
    match *json {
        [b'\\', b'u', ..] => {
            let unit = u16::from_str_radix(str::from_utf8(json.get(2..6)?).ok()?, 16).ok()?;
            is_half(unit).then_some((unit, 6))
        }
        [0xED, high @ 0xA0..=0xBF, low @ 0x80..=0xBF, ..] => {
            Some((0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F), 3))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_half_comes_through() {
        let read = |json: &[u8]| {
            units(&serde_json::from_slice::<String>(&replace_in_json(json, carried)).unwrap())
        };
        assert_eq!(read(br#""\ude00\uD83D\ud83d\ude00""#), [0xDE00, 0xD83D, 0xD83D, 0xDE00]);
        assert_eq!(read(b"\"\xed\xa0\xbd\\n\""), [0xD83D, 10]);
        assert_eq!(read(br#""\\ud83d""#), units(r"\ud83d"));
    }
}
