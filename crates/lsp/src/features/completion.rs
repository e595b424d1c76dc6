use pnet_ide::{Completion, Role};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, InsertTextFormat, Position, TextEdit,
};

use crate::revision::Revision;
use crate::supports::Supports;

pub(crate) fn complete(
    revision: &Revision,
    at: Position,
    supports: Supports,
) -> Vec<CompletionItem> {
    let (replaced, completions) = revision.document().completions(revision.text.offset(at));
    let (range, is_in_quotes) = (
        revision.text.range(replaced),
        revision.document().text()[replaced.range()].starts_with('"'),
    );
    let item = |Completion { text, role, is_indexed, detail, .. }| {
        let (kind, rank) = match role {
            Some(Role::Place) => (CompletionItemKind::FIELD, 0),
            Some(Role::Transition) => (CompletionItemKind::FUNCTION, 0),
            Some(Role::Variable) => (CompletionItemKind::VARIABLE, 1),
            Some(_) => (CompletionItemKind::CONSTANT, 2),
            None => (CompletionItemKind::KEYWORD, 3),
        };
        let is_snippet = is_indexed && supports.snippets;
        let written = match is_snippet {
            true => format!(
                "{}[$1]$0",
                text.replace('\\', r"\\").replace('$', r"\$").replace('}', r"\}")
            ),
            false => text.clone(),
        };
        let bare = text.trim_matches('"');
        CompletionItem {
            label: if is_indexed { format!("{text}[…]") } else { text.clone() },
            kind: Some(kind),
            detail,
            sort_text: Some(format!("{rank}{bare}")),
            filter_text: Some(if is_in_quotes { format!("\"{bare}\"") } else { bare.to_owned() }),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, written).into()),
            ..Default::default()
        }
    };
    completions.into_iter().filter(|one| !revision.text.is_inexact(&one.text)).map(item).collect()
}
