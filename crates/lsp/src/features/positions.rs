//! `pnet/move` and `pnet/clearPositions`: edits of `@at`, for the client to apply.

use pnet_ide::Edit;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextEdit;

use super::game::{Params, Source, Table};
use super::navigation::refusal;
use crate::lock::lock;
use crate::revision::Revision;

#[derive(Deserialize)]
pub(crate) struct MoveParams {
    #[serde(flatten)]
    pub(crate) game: Params,
    node: String,
    /// To the right and down, in the units of the SVG.
    by: (f64, f64),
}

#[derive(Serialize)]
pub(crate) struct Change {
    /// That of the text which the edits are for.
    version: i32,
    edits: Vec<TextEdit>,
    notice: Option<String>,
}

fn change(revision: &Revision, edits: Vec<Edit>, notice: Option<String>) -> Result<Change> {
    let edits = edits
        .into_iter()
        .map(|edit| super::edits::text_edit(&revision.text, edit))
        .collect::<Option<_>>();
    let edits = edits.ok_or_else(|| refusal("The declaration has a broken character.".into()))?;
    Ok(Change { version: revision.version, edits, notice })
}

pub(crate) fn move_node(revision: &Revision, params: MoveParams) -> Result<Change> {
    let table = Table::new(revision, params.game)?;
    if table.source != Source::Current {
        return Err(refusal("Nodes can be moved once the errors are mended.".into()));
    }
    let (document, preview) = (&table.document, table.preview());
    let node = preview.nodes.iter().copied().find(|&node| document.name(node) == params.node);
    let node = node.ok_or_else(|| refusal("That node is no longer in the picture.".into()))?;
    let cache = lock(&revision.lasting.layout).clone();
    let edits = document.drag(preview, node, params.by, cache.as_ref()).map_err(refusal)?;
    change(revision, edits, None)
}

pub(crate) fn clear(revision: &Revision) -> Result<Change> {
    let edits = revision.document().unpin_all();
    let notice = edits.is_empty().then(|| "This file has no `@at` to clear.".into());
    change(revision, edits, notice)
}
