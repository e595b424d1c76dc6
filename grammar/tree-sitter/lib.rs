//! The tree-sitter grammar, for its tests.
#![allow(unsafe_code, reason = "the parser is C")]

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_pnet() -> *const ();
}

/// The grammar.
// SAFETY: tree-sitter generated this function.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_pnet) };
