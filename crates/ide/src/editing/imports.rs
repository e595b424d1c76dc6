//! Writing imports: completing them, adding one that is missing, and keeping up with moved files.

use std::path::{Path, PathBuf};

use pnet_model::Site;
use pnet_source::{Span, imported_path, written_path};
use pnet_syntax::{TokenKind as Kind, parse, spell_name};

use super::head::Head;
use crate::diagnostics::codes::UNDEFINED_NAME;
use crate::{Completion, Document, Edit, Role};

/// A path always has a dot, so it is spelt in quotes.
fn in_quotes(path: &str) -> String {
    spell_name(path).into_owned()
}

/// The edits that keep the imports of the file at `path` right, once files have moved.
/// `moved` gives the new path of any file, which may be the old one.
pub fn follow_moves(text: &str, path: &Path, moved: &dyn Fn(&Path) -> PathBuf) -> Vec<Edit> {
    let (parse, new_path) = (parse(text), moved(path));
    let paths = parse.items().iter().filter_map(|item| item.import()?.path);
    let edit = |name: pnet_syntax::ast::Name| {
        let written = parse.text_of(name.symbol);
        let target = moved(&imported_path(path, written));
        let is_broken = imported_path(&new_path, written) != target && !written.starts_with('/');
        is_broken.then(|| {
            Some(Edit::replace(name.span, in_quotes(&written_path(&new_path, &target)?)))
        })?
    };
    paths.filter_map(edit).collect()
}

/// The names of the modules that a text declares.
#[doc(hidden)]
pub fn module_names(text: &str) -> Vec<String> {
    let tree = parse(text);
    let names = tree.items().iter().filter_map(|item| item.module()?.name);
    names.map(|name| tree.text_of(name.symbol).to_owned()).collect()
}

impl Document {
    /// Within the path of an import: the last part so far, and the files and folders that fit there.
    pub(super) fn path_completions(&self, offset: usize) -> Option<(Span, Vec<Completion>)> {
        let (last, before) = self.tokens_around(offset).0.split_last()?;
        let is_inside =
            last.kind == Kind::Invalid || last.kind == Kind::Quoted && offset < last.span.end;
        let typed =
            self.text().get(last.span.start..offset)?.strip_prefix('"').filter(|_| is_inside)?;
        let head = Head::new(self, before);
        if head.word != Some("import") || self.slice(head.tokens.last()?.span) != "from" {
            return None;
        }
        let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
        let rest = self.text()[offset..last.span.end].find(['/', '"']).unwrap_or(0);
        let replaced = Span::new(last.span.start + 1 + folder.len(), offset + rest);
        let Some((own, files)) = &self.home else { return Some((replaced, Vec::new())) };
        let folder = imported_path(own, folder);
        let mut names = files.list(&folder);
        names.retain(|name| {
            folder.join(name) != *own
                && !name.contains(|c: char| "\"\\".contains(c) || c.is_control())
        });
        Some((replaced, names.iter().map(|name| Completion::of(name, Role::File, None)).collect()))
    }

    /// The modules of the file that the import at hand names.
    pub(super) fn importable_completions(&self, head: &Head) -> Vec<Completion> {
        let is_wanted = head.tokens.len() == 1 || head.back(0) == Some(Kind::Comma);
        let path = self
            .item_at(head.tokens[0].span)
            .and_then(|item| item.import()?.path)
            .filter(|_| is_wanted);
        let Some(file) = path.and_then(|path| self.modules.target(Site::new(0, path.span))) else {
            return Vec::new();
        };
        let parse = self.modules.parse(&self.parse, file);
        let completion = |item: &pnet_syntax::ast::Item| {
            let name = item.module()?.name?.symbol;
            let detail = self.signature_of(self.modules.find(file, name)?).label;
            Some(Completion::of(&spell_name(parse.text_of(name)), Role::Module, Some(detail)))
        };
        parse.items().iter().filter_map(completion).collect()
    }

    /// The name of the module that an instance at a span lacks, or an import whose file is missing.
    pub fn missing_module(&self, span: Span) -> Option<&str> {
        let imported =
            || Some(self.parse.text_of(self.lost_import(span)?.0.modules.first()?.name.symbol));
        self.missing_module_at(span).map(|missing| missing.1).or_else(imported)
    }

    pub(crate) fn missing_module_at(&self, span: Span) -> Option<(Span, &str)> {
        let here = self
            .reading_problems()
            .iter()
            .filter(|one| one.code == UNDEFINED_NAME && one.span.touches(span));
        let name = |at: Span| self.item_at(at)?.instance()?.module.filter(|name| name.span == at);
        here.filter_map(|problem| name(problem.span))
            .map(|name| (name.span, self.parse.text_of(name.symbol)))
            .next()
    }

    /// Adds to an import of that file, or else puts a new one after the others or before all items.
    pub(crate) fn import_edit(&self, module: &str, written: &str, path: &Path) -> Option<Edit> {
        let (items, own) = (self.parse.items(), self.path()?);
        let is_same = |name: pnet_syntax::ast::Name| {
            imported_path(own, self.parse.text_of(name.symbol)) == path
        };
        let same = items
            .iter()
            .filter_map(|item| item.import())
            .find(|import| import.path.is_some_and(is_same));
        if let Some(last) = same.and_then(|import| import.modules.last()) {
            return Some(Edit::insert(last.local_name().span.end, format!(", {module}")));
        }
        let line = format!("import {module} from {}", in_quotes(written));
        let net =
            items.first().filter(|item| matches!(item.view(), pnet_syntax::ast::ItemView::Net(_)));
        Some(match items.iter().rfind(|item| item.import().is_some()).or(net) {
            Some(before) => self.insert_after(before, &line),
            None => self.insert_before(items.first()?, &line),
        })
    }
}
