//! Paths as GitHub wants them: from the root of the repository.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

/// The folder of the job, when GitHub Actions runs the program.
pub(super) fn actions_workspace() -> Option<PathBuf> {
    Path::new(&std::env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()
}

/// None for standard input, and for a file that is in no repository.
pub(super) fn path_from_root(file: &str) -> Option<String> {
    let file = Path::new(file);
    if file == Path::new(&crate::paths::name(Path::new("-"))) {
        return None;
    }
    // The file itself may be missing, or a link.
    let folder = std::path::absolute(file).ok()?.parent()?.canonicalize().ok()?;
    let is_checkout = |folder: &&Path| folder.join(".git").exists();
    let workspace = actions_workspace().filter(|workspace| folder.starts_with(workspace));
    let root = match &workspace {
        // The outermost checkout is the job's own. Without git, the job gets a plain copy.
        Some(workspace) => {
            let within = folder.ancestors().take_while(|folder| folder.starts_with(workspace));
            within.filter(is_checkout).last().unwrap_or(workspace)
        }
        None => folder.ancestors().find(is_checkout)?,
    };
    let path = folder.strip_prefix(root).ok()?.join(file.file_name()?);
    Some(path.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
}
