//! Gives URIs back exactly as the client spelt them.
//!
//! `lsp-types` parses each into a `Url`, which rewrites some and rejects others, and a client that
//! compares text would not know its own file. Such URIs cross the server inside a wrapper.

use serde_json::Value;
use tower_lsp::lsp_types::Url;

const WRAPPER: &str = "pnet-verbatim:";

/// Wraps the URIs in a message from the client that parsing would change.
pub(crate) fn protect(message: &mut Value) {
    rewrite(message, &|uri| {
        let survives = Url::parse(uri).is_ok_and(|parsed| parsed.as_str() == uri);
        if survives && !uri.starts_with(WRAPPER) {
            return None;
        }
        let mut wrapped = Url::parse(WRAPPER).ok()?;
        wrapped.query_pairs_mut().append_key_only(uri);
        Some(wrapped.into())
    });
}

fn unwrapped(uri: &Url) -> Option<Url> {
    match uri.as_str().starts_with(WRAPPER) {
        true => Url::parse(&uri.query_pairs().next()?.0).ok(),
        false => Some(uri.clone()),
    }
}

pub(crate) fn to_path(uri: &Url) -> Option<std::path::PathBuf> {
    unwrapped(uri).filter(|uri| uri.scheme() == "file")?.to_file_path().ok()
}

/// The last part of its path, whatever its scheme.
pub(crate) fn file_name(uri: &Url) -> String {
    unwrapped(uri)
        .and_then(|uri| Some(uri.path().rsplit('/').next()?.to_owned()))
        .unwrap_or_default()
}

/// A path or a file's name for a message. Some editors would make a link of `[text](target)`.
pub(crate) fn inert(name: &str) -> String {
    pnet_source::printable(name).replace("](", "] (")
}

/// Whether it names another version of a file, as editors show beside the file in a diff.
pub(crate) fn is_from_history(uri: &Url) -> bool {
    const SCHEMES: &[&str] = &[
        "git",
        "git-graph",
        "gitlens",
        "gitsigns",
        "fugitive",
        "diffview",
        "hg",
        "jj",
        "svn",
        "pr",
        "review",
        "vscode-local-history",
    ];
    unwrapped(uri).is_some_and(|uri| SCHEMES.contains(&uri.scheme()))
}

/// Unwraps the URIs in a message to the client.
pub(crate) fn restore(message: &mut Value) {
    rewrite(message, &|uri| {
        uri.strip_prefix(WRAPPER)?;
        let wrapped = Url::parse(uri).ok()?;
        Some(wrapped.query_pairs().next().map(|(uri, _)| uri.into_owned()).unwrap_or_default())
    });
}

fn rewrite(value: &mut Value, replacement: &impl Fn(&str) -> Option<String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| rewrite(item, replacement)),
        Value::Object(fields) => {
            for (key, value) in fields {
                match (key.as_str(), value) {
                    ("uri" | "rootUri" | "targetUri", Value::String(uri)) => {
                        if let Some(new) = replacement(uri) {
                            *uri = new;
                        }
                    }
                    ("changes", Value::Object(edits)) => {
                        *edits = std::mem::take(edits)
                            .into_iter()
                            .map(|(uri, edits)| (replacement(&uri).unwrap_or(uri), edits))
                            .collect();
                    }
                    (_, value) => rewrite(value, replacement),
                }
            }
        }
        _ => {}
    }
}
