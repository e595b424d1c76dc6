//! What pnet has to say about a text, as plain data over byte offsets. The command line and the
//! language server both get their answers here.
//!
//! ```
//! use pnet_analysis::{Options, analyse};
//! use pnet_ide::Document;
//!
//! let document = Document::new("place s = 1  transition t: s -> ()  transition u: s -> ()");
//! let analysis = analyse(document.net().unwrap(), &document.ask(Options::default()));
//! let diagnostics = document.diagnostics(Some(&analysis));
//! assert_eq!(diagnostics[0].code, "semantic-conflict");
//! ```

mod claims;
mod diagnostics;
mod document;
mod editing;
mod fixes;
mod hover;
mod instances;
mod navigating;
mod node;
mod phrasing;
mod playing;
mod reading;

pub use diagnostics::codes::{Code, codes, finding_code};
pub use document::{Analysed, Document};
pub use editing::completion::Completion;
pub use editing::edit::{Edit, apply};
pub use editing::imports::follow_moves;
#[doc(hidden)]
pub use editing::imports::module_names;
pub use editing::signature::Signature;
#[doc(hidden)]
pub use editing::snippets::Snippet;
pub use fixes::Fix;
pub use hover::Hover;
pub use navigating::occurrences::Role;
pub use navigating::structure::{Symbol, symbols};
pub use node::Node;
pub use phrasing::rich_text::{RichText, Style, escape_markdown};
pub use phrasing::wording::{budget_can_help, count, say_limit};
pub use playing::folding::InstanceBox;
pub use playing::graph::{GraphNode, MarkingGraph};
pub use playing::preview::{Game, Preview};
pub use playing::runs::{ListedRun, RunList, say_run_count};
pub use playing::scenario::{Scenario, ScenarioLink, WitnessLink};
#[doc(hidden)]
pub use playing::steps::{TraceStep, TraceTable};
pub use pnet_model::{Claims, StatedClaim, Subject};
pub use reading::annotations::Hint;
pub use reading::highlight::Highlight;
pub use reading::marks::Mark;

/// Compiles and runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
