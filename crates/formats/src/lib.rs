//! Reads the Petri nets that other tools save, and turns any file's bytes into text.
//!
//! ```
//! let bytes = br#"<pnml><net id="n"><place id="p"/></net></pnml>"#;
//! let text = pnet_formats::decode(bytes.to_vec()).unwrap();
//! let loaded = pnet_formats::read_pnml(&text);
//! assert_eq!(loaded.net.place_count(), 1);
//! ```

mod decode;
mod format;
mod pnml;
mod xml;

pub use decode::{DecodeError, decode};
pub use format::Format;
pub use pnml::read_pnml;

use pnet_source::{Problem, Severity, Span};

/// A reader stops at its first error. The box keeps the results of its hot paths small.
type Result<T> = std::result::Result<T, Box<Problem>>;

fn error(code: &'static str, span: Span, message: impl Into<String>) -> Problem {
    Problem::new(code, Severity::Error, span, message)
}

/// The start of a piece of the user's file, short enough for a message.
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
