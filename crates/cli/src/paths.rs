//! What the paths on the command line and in imports are called.

use std::path::Path;

use pnet_formats::Disk;
use pnet_source::{SourceFile, written_path};

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What reports call a path.
pub(crate) fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// What reports call an imported file: its path from the working folder, where that is the shorter.
pub(crate) fn library_name(file: &SourceFile) -> String {
    let whole = name(&file.path);
    let relative = written_path(&Disk::identify(Path::new("-")), &file.path);
    relative.filter(|relative| relative.len() < whole.len()).unwrap_or(whole)
}
