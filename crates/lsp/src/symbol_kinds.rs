//! The kinds of symbols, as far as the client knows them.

use pnet_ide::{Role, Symbol};
use serde_json::Value;
use tower_lsp::lsp_types::SymbolKind;

/// A client that lists no kinds knows only the first 18. One that does must put up with any.
#[derive(Clone, Copy, Default)]
pub(crate) struct SymbolKinds {
    has_list: bool,
}

impl SymbolKinds {
    /// From the client's capabilities for one request.
    pub(crate) fn new(capabilities: &Value) -> Self {
        Self { has_list: capabilities["symbolKind"]["valueSet"].is_array() }
    }

    pub(crate) fn of(self, symbol: &Symbol) -> SymbolKind {
        match symbol.role {
            Some(Role::Net) => SymbolKind::MODULE,
            Some(Role::Module) => SymbolKind::CLASS,
            Some(Role::Instance) if self.has_list => SymbolKind::OBJECT,
            Some(Role::Instance) => SymbolKind::VARIABLE,
            Some(Role::Claim) => SymbolKind::BOOLEAN,
            Some(Role::Place) => SymbolKind::FIELD,
            Some(Role::Transition) => SymbolKind::FUNCTION,
            Some(_) => SymbolKind::CONSTANT,
            None => SymbolKind::NAMESPACE,
        }
    }
}
