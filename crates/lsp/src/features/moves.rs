//! Keeps imports right when files or folders are renamed.

use pnet_analysis::Cancel;
use pnet_ide::follow_moves;
use pnet_source::is_pnet_path;
use tower_lsp::lsp_types::{FileRename, Url, WorkspaceEdit};

use super::edits::workspace_edit;
use crate::links::Moves;
use crate::supports::Supports;
use crate::uri;
use crate::workspace::Workspace;

/// The edits name the files as they are before the move.
pub(crate) fn edit(
    mut workspace: Workspace,
    renames: &[FileRename],
    supports: Supports,
    cancel: &Cancel,
) -> Option<WorkspaceEdit> {
    let path = |uri: &str| uri::to_path(&Url::parse(uri).ok()?);
    let renames = renames.iter().filter_map(|one| path(&one.old_uri).zip(path(&one.new_uri)));
    let renames: Vec<_> = renames.filter(|(old, _)| is_pnet_path(old) || !old.is_file()).collect();
    if renames.is_empty() {
        return None;
    }
    // What moves has imports of its own, even if it is ignored or lies outside the workspace.
    let (folders, files): (Vec<_>, Vec<_>) =
        renames.iter().map(|one| one.0.clone()).partition(|old| old.is_dir());
    workspace.folders.extend(folders.into_iter().filter(|folder| !folder.is_symlink()));
    let (files, moves) =
        (workspace.files_with("import", &files, cancel), Moves::new(renames.into_iter()));
    let edits = files.iter().filter_map(|file| {
        let edits = follow_moves(&file.text, &file.path, &|path| moves.follow(path));
        let edits = Some(edits).filter(|edits| !edits.is_empty())?;
        Some((workspace.imports.buffer(file)?, edits))
    });
    workspace_edit(Some(edits.collect::<Vec<_>>()).filter(|all| !all.is_empty())?, supports)
}
