//! The one place where bytes become text.

use std::fmt;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use pnet_source::clipped;
use quick_xml::{Reader, events::Event};

/// Why a file is not text, and where that shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodeError {
    /// The text that comes before the fault.
    pub before: String,
    /// What is wrong, and what to try.
    pub message: String,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for DecodeError {}

fn fault(before: &str, cause: impl fmt::Display) -> DecodeError {
    DecodeError { before: before.to_owned(), message: format!("{cause}: save the file as UTF-8") }
}

/// The text of a file, without its byte-order mark.
///
/// The encoding is that of the byte-order mark, or UTF-16 where the zero bytes show it, or the one
/// that an XML declaration names, or else UTF-8. A code page is never guessed.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, DecodeError> {
    let (encoding, mark_length) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(fault("", "the file is in UTF-32, which pnet does not read"));
        }
        _ if let Some(marked) = Encoding::for_bom(&bytes) => marked,
        [1..=0x7f, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7f, ..] => (UTF_16BE, 0),
        _ => (declared_encoding(&bytes)?, 0),
    };
    bytes.drain(..mark_length);
    let text = if encoding == UTF_8 {
        String::from_utf8(bytes).or_else(|invalid| transcode(UTF_8, invalid.as_bytes()))?
    } else {
        transcode(encoding, &bytes)?
    };
    match text.find('\0') {
        Some(at) => Err(binary(&text[..at])),
        None => Ok(text),
    }
}

/// The text in the form that [`decode`] found in `original`: UTF-16 or UTF-8, with any byte-order mark.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let mark = &original[..Encoding::for_bom(original).map_or(0, |found| found.1)];
    let to_bytes = match original {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::to_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::to_be_bytes,
        _ => return [mark, text.as_bytes()].concat(),
    };
    mark.iter().copied().chain(text.encode_utf16().flat_map(to_bytes)).collect()
}

fn binary(before: &str) -> DecodeError {
    let message = "this is a binary file, not a net: it holds a zero byte".to_owned();
    DecodeError { before: before.to_owned(), message }
}

fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding, DecodeError> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let Ok(Event::Decl(declaration)) = Reader::from_str(head.trim_start()).read_event() else {
        return Ok(UTF_8);
    };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(UTF_8) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(encoding.output_encoding()),
        None => Err(fault("", format!("the declared encoding `{}` is unknown", clipped(&label)))),
    }
}

fn transcode(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::InputEmpty, _) => Ok(text),
        (DecoderResult::OutputFull, _) => Err(fault("", "the file is too large to convert")),
        _ if encoding.is_ascii_compatible() && bytes.contains(&0) => Err(binary("")),
        (DecoderResult::Malformed(length, after), read) => {
            let byte = bytes[read.saturating_sub(usize::from(length) + usize::from(after))];
            let name = encoding.name();
            let cause = format!(
                "the byte 0x{byte:02X} is not valid {name}, and pnet does not guess an encoding"
            );
            Err(fault(&text, cause))
        }
    }
}
