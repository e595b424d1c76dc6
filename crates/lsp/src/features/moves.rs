//! Keeps imports right when files or folders are renamed.

use std::path::{Path, PathBuf};

use pnet_analysis::Cancel;
use pnet_formats::Disk;
use pnet_ide::follow_moves;
use tower_lsp::lsp_types::{FileRename, Url, WorkspaceEdit};

use super::edits::workspace_edit;
use crate::supports::Supports;
use crate::uri;
use crate::workspace::Workspace;

/// The edits name the files as they are before the move.
pub(crate) fn edit(
    workspace: &Workspace,
    renames: &[FileRename],
    supports: Supports,
    cancel: &Cancel,
) -> Option<WorkspaceEdit> {
    // A link that is renamed is not followed: the file behind it stays.
    let path = |uri: &str| {
        let path = uri::to_path(&Url::parse(uri).ok()?)?;
        Some(Disk::identify(path.parent()?).join(path.file_name()?))
    };
    let moves: Vec<_> =
        renames.iter().filter_map(|one| path(&one.old_uri).zip(path(&one.new_uri))).collect();
    let moved = |path: &Path| -> PathBuf {
        let within = |(old, new): &(PathBuf, PathBuf)| {
            Some(new.iter().chain(path.strip_prefix(old).ok()?).collect())
        };
        moves.iter().find_map(within).unwrap_or_else(|| path.to_owned())
    };
    let sources: Vec<_> = moves.iter().map(|one| one.0.clone()).collect();
    let files = workspace.files_with("import", &sources, cancel);
    let edits = files.iter().filter_map(|file| {
        let edits =
            Some(follow_moves(&file.text, &file.path, &moved)).filter(|edits| !edits.is_empty())?;
        Some((workspace.imports.buffer(file)?, edits))
    });
    workspace_edit(Some(edits.collect::<Vec<_>>()).filter(|all| !all.is_empty())?, supports)
}
