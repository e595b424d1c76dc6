use pnet_ide::{Completion, Role, Snippet};
use pnet_source::{is_unprintable, printable};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind as Kind, Documentation, InsertTextFormat,
    ParameterInformation, ParameterLabel, Position, Range, SignatureHelp, SignatureInformation,
    TextEdit,
};

use crate::revision::Revision;
use crate::supports::Supports;

pub(crate) fn complete(
    revision: &Revision,
    (at, trigger): (Position, Option<&str>),
    supports: Supports,
) -> Vec<CompletionItem> {
    let (document, offset) = (revision.document(), revision.text.offset(at));
    let (replaced, mut completions) = document.completions(offset);
    // These signs also stand in ranges, divisions and names, where a list would be in the way.
    match trigger {
        Some("/" | "\"") => completions.retain(|one| one.role == Some(Role::File)),
        Some(".") if document.text()[..replaced.start].ends_with("..") => completions.clear(),
        _ => {}
    }
    completions
        .retain(|one| !revision.text.is_inexact(&one.text) && !one.text.contains(is_unprintable));

    let (range, word) = (revision.text.range(replaced), &document.text()[replaced.range()]);
    let is_begun = replaced.start < offset;
    // An editor keeps a list open while the word grows, and a new answer may come after the Enter.
    // So no order of the list is safe, and neither is waiting for the word to be whole.
    if supports.enter_accepts && (is_begun || trigger.is_some()) {
        if document.may_end_line(replaced, &completions) {
            completions.clear();
        }
        if completions.is_empty() && is_begun && !word.contains(is_unprintable) {
            return vec![unlisted(word, range)];
        }
    }

    let mut items = Vec::new();
    for completion in completions {
        let snippets = completion.snippets.iter().filter(|_| supports.snippets);
        let forms = Vec::from_iter(snippets.map(|snippet| form(&completion.text, snippet, range)));
        items.push(item(completion, (word, range), supports));
        items.extend(forms);
    }
    // Without its last letter, a keyword leaves the list once it is whole, and Enter is free again.
    let is_keyword =
        |item: &&mut CompletionItem| matches!(item.kind, Some(Kind::KEYWORD | Kind::SNIPPET));
    for keyword in items.iter_mut().filter(|item| supports.enter_accepts && is_keyword(item)) {
        keyword.filter_text.as_mut().and_then(String::pop);
    }
    items
}

/// An item that matches nothing. Given none, VS Code suggests any word of the file instead.
fn unlisted(word: &str, range: Range) -> CompletionItem {
    CompletionItem {
        label: word.to_owned(),
        filter_text: Some(" ".into()),
        text_edit: Some(TextEdit::new(range, word.to_owned()).into()),
        ..Default::default()
    }
}

fn item(
    completion: Completion,
    (word, range): (&str, Range),
    supports: Supports,
) -> CompletionItem {
    let Completion { text, role, is_indexed, detail, .. } = completion;
    let known = |kind, otherwise| if supports.knows(kind) { kind } else { otherwise };
    let (kind, rank) = match role {
        Some(Role::Place) => (Kind::FIELD, 0),
        Some(Role::Transition) => (Kind::FUNCTION, 0),
        Some(Role::Instance) => (known(Kind::STRUCT, Kind::MODULE), 0),
        Some(Role::Module) => (Kind::CLASS, 0),
        Some(Role::File) if text.ends_with('/') => (known(Kind::FOLDER, Kind::FILE), 1),
        Some(Role::File) => (Kind::FILE, 0),
        Some(Role::Variable) => (Kind::VARIABLE, 1),
        Some(_) => (known(Kind::CONSTANT, Kind::VALUE), 2),
        None => (Kind::KEYWORD, 3),
    };
    let is_snippet = is_indexed && supports.snippets;
    let written = match is_snippet {
        true => {
            format!("{}[$1]$0", text.replace('\\', r"\\").replace('$', r"\$").replace('}', r"\}"))
        }
        false => text.clone(),
    };
    let bare = text.trim_matches('"');
    CompletionItem {
        label: if is_indexed { format!("{text}[…]") } else { text.clone() },
        kind: Some(kind),
        detail: detail.map(|detail| printable(&detail).into_owned()),
        sort_text: Some(format!("{rank}{bare}")),
        filter_text: Some(if word.starts_with('"') { format!("\"{bare}\"") } else { bare.into() }),
        insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, written).into()),
        ..Default::default()
    }
}

/// It follows its keyword in the list.
fn form(keyword: &str, snippet: &Snippet, range: Range) -> CompletionItem {
    CompletionItem {
        label: snippet.label.into(),
        kind: Some(Kind::SNIPPET),
        sort_text: Some(format!("3{}", snippet.label)),
        filter_text: Some(keyword.into()),
        insert_text_format: Some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, snippet.body.clone()).into()),
        ..Default::default()
    }
}

pub(crate) fn signature(
    revision: &Revision,
    at: Position,
    supports: Supports,
) -> Option<SignatureHelp> {
    let signature = revision.document().signature(revision.text.offset(at))?;
    // Clients count these in UTF-16, whatever they count positions in.
    let units = |offset: usize| signature.label[..offset].encode_utf16().count() as u32;
    let parameters = signature.parameters.iter().map(|bytes| ParameterInformation {
        label: match supports.label_offsets {
            true => ParameterLabel::LabelOffsets([units(bytes.start), units(bytes.end)]),
            false => ParameterLabel::Simple(signature.label[bytes.clone()].into()),
        },
        documentation: None,
    });
    let inert = |doc: String| Vec::from_iter(doc.lines().map(printable)).join("\n");
    let information = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: signature.label,
        documentation: signature.doc.map(inert).map(Documentation::String),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter: Some(signature.active as u32),
    })
}
