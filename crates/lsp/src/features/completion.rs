use pnet_ide::{Completion, Role};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, Documentation, InsertTextFormat, ParameterInformation,
    ParameterLabel, Position, SignatureHelp, SignatureInformation, TextEdit,
};

use crate::revision::Revision;
use crate::supports::Supports;

pub(crate) fn complete(
    revision: &Revision,
    (at, trigger): (Position, Option<&str>),
    supports: Supports,
) -> Vec<CompletionItem> {
    let (replaced, mut completions) = revision.document().completions(revision.text.offset(at));
    // These signs also stand in ranges, divisions and names, where a list would be in the way.
    match trigger {
        Some("/" | "\"") => completions.retain(|one| one.role == Some(Role::File)),
        Some(".") if revision.document().text()[..replaced.start].ends_with("..") => {
            completions.clear()
        }
        _ => {}
    }
    let (range, is_in_quotes) = (
        revision.text.range(replaced),
        revision.document().text()[replaced.range()].starts_with('"'),
    );
    let item = |Completion { text, role, is_indexed, detail, .. }| {
        let (kind, rank) = match role {
            Some(Role::Place) => (CompletionItemKind::FIELD, 0),
            Some(Role::Transition) => (CompletionItemKind::FUNCTION, 0),
            Some(Role::Instance) => (CompletionItemKind::STRUCT, 0),
            Some(Role::Module) => (CompletionItemKind::CLASS, 0),
            Some(Role::File) if text.ends_with('/') => (CompletionItemKind::FOLDER, 1),
            Some(Role::File) => (CompletionItemKind::FILE, 0),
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

pub(crate) fn signature(revision: &Revision, at: Position) -> Option<SignatureHelp> {
    let signature = revision.document().signature(revision.text.offset(at))?;
    // Clients count these in UTF-16, whatever they count positions in.
    let units = |offset: usize| signature.label[..offset].encode_utf16().count() as u32;
    let parameters = signature.parameters.iter().map(|bytes| ParameterInformation {
        label: ParameterLabel::LabelOffsets([units(bytes.start), units(bytes.end)]),
        documentation: None,
    });
    let information = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: signature.label,
        documentation: signature.doc.map(Documentation::String),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter: Some(signature.active as u32),
    })
}
