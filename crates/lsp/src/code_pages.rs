//! A page of the manual for each code, as a file, so that its link works offline and in any editor.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Mutex;

use pnet_ide::Code;
use tower_lsp::lsp_types::Url;

use crate::lock::lock;

#[derive(Default)]
pub(crate) struct CodePages(Mutex<HashMap<&'static str, Option<Url>>>);

impl CodePages {
    /// None if the user has no cache folder that can be written to.
    pub(crate) fn link(&self, code: &'static str) -> Option<Url> {
        lock(&self.0).entry(code).or_insert_with(|| write(Code::named(code)?)).clone()
    }
}

fn write(code: Code) -> Option<Url> {
    let folder = dirs::cache_dir()?.join("pnet").join(env!("CARGO_PKG_VERSION"));
    let path = folder.join(format!("{}.md", code.name));
    let page = format!("# {}\n\n{}\n", code.name, code.manual());
    if !fs::read_to_string(&path).is_ok_and(|written| written == page) {
        replace(&folder, &path, &page).ok()?;
    }
    Url::from_file_path(path).ok()
}

/// Several servers may write the same page at once.
fn replace(folder: &Path, path: &Path, page: &str) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(page.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
