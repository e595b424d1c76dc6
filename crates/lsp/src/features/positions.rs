//! `pnet/move` and `pnet/clearPositions`: edits of `@at`, for the client to apply.

use pnet_ide::Edit;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextEdit;

use super::game::{Params, Source, Table, lay_out};
use super::navigation::refusal;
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
    let number = preview.nodes.iter().position(|&node| document.name(node) == params.node);
    let number = number.ok_or_else(|| refusal("That node is no longer in the picture.".into()))?;
    let target = lay_out(&preview.scene, &revision.lasting.layout, "net")?.pin(number, params.by);
    let (edits, moved) = document.pin(preview.nodes[number], target).map_err(refusal)?;
    let notice = (moved > 1).then(|| format!("One declaration makes these {moved} nodes, so they move together. Edit its `@at` to arrange them."));
    change(revision, edits, notice)
}

pub(crate) fn clear(revision: &Revision) -> Result<Change> {
    let edits = revision.document().unpin_all();
    let notice = edits.is_empty().then(|| "This file has no `@at` to clear.".into());
    change(revision, edits, notice)
}
