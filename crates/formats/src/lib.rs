//! Reads and writes the Petri nets of other tools, and turns any file's bytes into text.
//!
//! ```
//! use pnet_formats::Format;
//!
//! let text = pnet_formats::decode(b"pl p (2)\ntr t p -> q".to_vec())?;
//! let loaded = Format::detect("a.net", &text).read(&text).expect("it is not .pnet");
//! let written = Format::Pnet.write(&loaded.net, &loaded.map, &[]);
//! assert_eq!(written.text, "place p = 2\nplace q\n\ntransition t: p -> q\n");
//! # Ok::<(), pnet_formats::DecodeError>(())
//! ```

mod apt;
mod contest;
mod cursor;
mod decode;
mod detect;
mod disk;
mod draft;
mod extras;
mod foreign;
mod format;
mod lola;
mod pnml;
mod read;
mod sniff;
mod tina;
mod unknown;
mod write;
mod xml;

pub use contest::{Property, read_each_property, read_properties};
pub use decode::{DecodeError, decode, encode_like};
pub use disk::Disk;
pub use foreign::foreign;
pub use format::Format;
use pnet_source::{Problem, Span};
pub use sniff::may_be_net;
pub use write::Written;

/// Short names lie within the table, so a lookup in a large net misses the cache once, not twice.
type ByName<T> = rustc_hash::FxHashMap<compact_str::CompactString, T>;

/// A reader stops at its first error. The box keeps the results of its hot paths small.
type Result<T> = std::result::Result<T, Box<Problem>>;

fn unsupported(span: Span, feature: &str) -> Box<Problem> {
    let message = format!("{feature} is not part of a plain place/transition net");
    let hint = "reading the file without it would give answers about another net";
    Problem::error("unsupported-feature", span, message).with_hint(hint).into()
}

fn coloured(span: Span) -> Box<Problem> {
    let message = "this is a coloured (high-level) net, not a place/transition net";
    let hint = "unfold it to a place/transition net in the tool that wrote it";
    Problem::error("unsupported-feature", span, message).with_hint(hint).into()
}
