//! The parameters of the module that an instance is being written for.

use std::ops::Range;

use pnet_model::ModuleId;
use pnet_source::printable;
use pnet_syntax::{TokenKind as Kind, spell_name};

use super::head::Head;
use crate::Document;

/// A module's head.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// `Buffer(const SIZE, transition put)`
    pub label: String,
    /// The bytes of each parameter in the label.
    pub parameters: Vec<Range<usize>>,
    /// The position of the argument that the cursor is in.
    pub active: usize,
    /// The module's `///` comments, without the slashes.
    pub doc: Option<String>,
}

impl Document {
    /// The signature of the module whose arguments an offset is in.
    pub fn signature(&self, offset: usize) -> Option<Signature> {
        let (id, active) = self.call_at(&Head::new(self, self.tokens_around(offset).0))?;
        Some(Signature { active, ..self.signature_of(id) })
    }

    pub(crate) fn signature_of(&self, id: ModuleId) -> Signature {
        let (item, parse) = (self.module_item(id), self.modules.parse(&self.parse, id.file));
        let spell = |symbol| printable(&spell_name(parse.text_of(symbol))).into_owned();
        let name = item.module().and_then(|module| module.name);
        let (mut label, mut parameters) =
            (name.map(|name| spell(name.symbol)).unwrap_or_default() + "(", Vec::new());
        for parameter in item.module().into_iter().flat_map(|module| &module.parameters) {
            label += if parameters.is_empty() { "" } else { ", " };
            let start = label.len();
            label += &format!("{} {}", parameter.kind.as_str(), spell(parameter.name.symbol));
            parameters.push(start..label.len());
        }
        Signature { label: label + ")", parameters, active: 0, doc: item.doc.clone() }
    }

    /// The module and the position of the argument at hand.
    pub(super) fn call_at(&self, head: &Head) -> Option<(ModuleId, usize)> {
        let is_in_call = head.word == Some("instance") && !head.open.is_empty();
        let assign = head
            .tokens
            .iter()
            .position(|token| token.kind == Kind::Assign)
            .filter(|_| is_in_call)?;
        let name = self.occurrence_at(head.tokens.get(assign + 1)?.span.start)?.name;
        let (mut depth, mut commas) = (0, 0);
        for token in &head.tokens[assign..] {
            match token.kind {
                Kind::OpenRound | Kind::OpenSquare => depth += 1,
                Kind::CloseRound | Kind::CloseSquare => depth -= 1,
                kind => commas += usize::from(kind == Kind::Comma && depth == 1),
            }
        }
        Some((self.modules.find(0, name.symbol)?, commas))
    }
}
