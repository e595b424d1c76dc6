//! What pnet has to say about a text, as plain data over byte offsets. The command line and the
//! language server both get their answers here.
//!
//! ```
//! use pnet_analysis::{Options, analyse};
//! use pnet_ide::Document;
//!
//! let document = Document::new("place s = 1  transition t: s -> ()  transition u: s -> ()");
//! let analysis = analyse(document.net().unwrap(), &Options::default());
//! let diagnostics = document.diagnostics(Some(&analysis));
//! assert_eq!(diagnostics[0].code, "semantic-conflict");
//! ```

mod allow;
mod annotations;
mod codes;
mod completion;
mod diagnostics;
mod document;
mod edit;
mod fixes;
mod highlight;
mod hover;
mod lookup;
mod navigation;
mod occurrences;
mod preview;
mod rename;
mod rich_text;
mod runs;
mod scenes;
mod structure;
mod wording;

pub use annotations::{Hint, WitnessLink};
pub use codes::{Code, codes, finding_code};
pub use completion::Completion;
pub use document::{Analysed, Document, Node};
pub use edit::{Edit, apply};
pub use fixes::Fix;
pub use highlight::Highlight;
pub use hover::Hover;
pub use occurrences::Role;
pub use preview::{Game, Preview};
pub use rich_text::{RichText, Style, escape_markdown};
pub use runs::say_run_count;
pub use structure::{Symbol, symbols};
pub use wording::{count, say_limit};
