use pnet_ide::{Highlight, Role};
use pnet_source::Span;
use tower_lsp::lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend,
};

use crate::revision::Revision;

const TYPES: [Type; 10] = [
    Type::KEYWORD,
    Type::COMMENT,
    Type::NUMBER,
    Type::MACRO,
    Type::NAMESPACE,
    Type::FUNCTION,
    Type::PARAMETER,
    Type::VARIABLE,
    Type::CLASS,
    Type::PROPERTY,
];
const DECLARATION: u32 = 1;
const READ_ONLY: u32 = 2;

pub(crate) fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::READONLY];
    SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers }
}

fn classify(highlight: Highlight) -> (Type, u32) {
    let Highlight::Name(role, is_declaration) = highlight else {
        return match highlight {
            Highlight::Keyword => (Type::KEYWORD, 0),
            Highlight::Comment => (Type::COMMENT, 0),
            Highlight::Number => (Type::NUMBER, 0),
            _ => (Type::MACRO, 0),
        };
    };
    let declaration = if is_declaration { DECLARATION } else { 0 };
    match role {
        Role::Net => (Type::NAMESPACE, declaration),
        Role::Transition => (Type::FUNCTION, declaration),
        Role::Module => (Type::CLASS, declaration),
        Role::Instance => (Type::PROPERTY, declaration),
        Role::Variable => (Type::PARAMETER, declaration),
        Role::Constant => (Type::VARIABLE, declaration | READ_ONLY),
        _ => (Type::VARIABLE, declaration),
    }
}

/// A token never spans lines, which few clients allow.
pub(crate) fn full(revision: &Revision) -> SemanticTokens {
    let (document, mut data, mut last) = (revision.document(), Vec::new(), Position::default());
    for (span, highlight) in document.highlights() {
        let (kind, token_modifiers_bitset) = classify(highlight);
        let token_type = TYPES.iter().position(|known| *known == kind).unwrap_or_default() as u32;
        let mut start = span.start;
        for line in document.text()[span.range()].split(['\r', '\n']) {
            if !line.is_empty() {
                let range = revision.text.range(Span::new(start, start + line.len()));
                let (delta_line, length) =
                    (range.start.line - last.line, range.end.character - range.start.character);
                let delta_start =
                    range.start.character - if delta_line == 0 { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                last = range.start;
            }
            start += line.len() + 1;
        }
    }
    SemanticTokens { result_id: None, data }
}
