//! Follows imports, and names the modules of each file.

use std::path::{Path, PathBuf};

use pnet_source::{FILE_LIMIT, Files, Problem, Span, imported_path, is_pnet_path, nearest, quoted};
use pnet_syntax::ast::Name;
use pnet_syntax::{Parse, parse};
use rustc_hash::FxHashMap;

use super::{Library, ModuleId, Modules, Site};

/// The most files that a text may import, directly or not.
pub const IMPORT_LIMIT: usize = 1000;
const INVALID_IMPORT: &str = "invalid-import";

impl Modules {
    /// Reads all that a text imports. `place` has the text's own path and where files come from.
    /// Without it, each `import` is an error.
    pub fn load(own: &Parse, place: Option<(&Path, &dyn Files)>) -> Self {
        let bytes = own.tokens().last().map_or(0, |last| last.span.end as u64);
        let (files, numbers) = (place.map(|place| place.1), FxHashMap::default());
        let mut loader = Loader { own, files, bytes, numbers, modules: Self::default() };
        loader.follow_all(place.map(|place| place.0.to_owned()).unwrap_or_default());
        let mut modules = loader.modules;
        for file in 0..=modules.libraries.len() {
            modules.name_modules(own, file);
        }
        modules
    }

    fn report(&mut self, file: usize, mut problem: Problem) {
        if let Some(library) = self.library(file) {
            problem.message = format!("in {}: {}", quoted(&library.file.name()), problem.message);
            problem = self.relocate(file, library.seat, problem);
        }
        self.problems.push(problem);
    }

    fn name_modules(&mut self, own: &Parse, file: usize) {
        let (parse, mut problems) = (self.parse(own, file), Vec::new());
        let mut table = FxHashMap::default();
        let mut add = |name: Name, module, problems: &mut Vec<Problem>| {
            let (first, _) = *table.entry(name.symbol).or_insert((name.span, module));
            problems.extend((first != name.span).then(|| {
                let message =
                    format!("there is a module {} already", quoted(parse.text_of(name.symbol)));
                Problem::error("duplicate-name", name.span, message)
                    .with_hint("rename one; an import does that with `as`")
                    .with_related(first, "it is named here")
            }));
        };
        for (at, item) in parse.items().iter().enumerate() {
            if let Some(name) = item.module().and_then(|module| module.name) {
                add(name, Some(ModuleId { file, item: at }), &mut problems);
            }
            let Some(import) = item.import() else { continue };
            let target = import.path.and_then(|path| self.target(Site::new(file, path.span)));
            for imported in &import.modules {
                let (text, span) = (parse.text_of(imported.name.symbol), imported.name.span);
                let found = target.and_then(|target| {
                    let found = self.declared_in(target, text, span);
                    found.map_err(|problem| problems.extend(problem.map(|boxed| *boxed))).ok()
                });
                add(imported.local_name(), found, &mut problems);
            }
        }
        self.tables.push(table.into_iter().map(|(symbol, entry)| (symbol, entry.1)).collect());
        problems.into_iter().for_each(|problem| self.report(file, problem));
    }

    /// There is no problem to report if a syntax error may hide the module.
    fn declared_in(
        &self,
        file: usize,
        name: &str,
        at: Span,
    ) -> Result<ModuleId, Option<Box<Problem>>> {
        let Library { parse, file: source, .. } = &self.libraries[file - 1];
        let declared = || {
            let items = parse.items().iter().enumerate();
            items.filter_map(|(at, item)| Some((at, parse.text_of(item.module()?.name?.symbol))))
        };
        if let Some((item, _)) = declared().find(|entry| entry.1 == name) {
            return Ok(ModuleId { file, item });
        }
        let message = format!("{} declares no module {}", quoted(&source.name()), quoted(name));
        let known: Vec<_> = declared().take(8).map(|entry| quoted(entry.1)).collect();
        let hint = match nearest(name, declared().map(|entry| entry.1)) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None if known.is_empty() => "it has none, and an import brings modules only".into(),
            None => format!("it has {}", known.join(", ")),
        };
        let problem = Problem::error("undefined-name", at, message).with_hint(hint);
        Err(parse.problems().is_empty().then(|| problem.into()))
    }
}

struct Loader<'a> {
    own: &'a Parse,
    files: Option<&'a dyn Files>,
    /// Of all the files so far.
    bytes: u64,
    /// The number of each file so far, by its one path.
    numbers: FxHashMap<PathBuf, usize>,
    modules: Modules,
}

/// A file whose imports are being followed.
struct Visit {
    file: usize,
    path: PathBuf,
    /// The paths that are left, last first.
    pending: Vec<(String, Span)>,
}

impl Loader<'_> {
    fn visit(&self, file: usize, path: PathBuf) -> Visit {
        let parse = self.modules.parse(self.own, file);
        let paths = parse.items().iter().rev().filter_map(|item| item.import()?.path);
        Visit {
            file,
            path,
            pending: paths.map(|path| (parse.text_of(path.symbol).into(), path.span)).collect(),
        }
    }

    fn follow_all(&mut self, own_path: PathBuf) {
        const MOST_SYNTAX_ERRORS: usize = 3;
        self.numbers.insert(own_path.clone(), 0);
        let mut chain = vec![self.visit(0, own_path)];
        while let Some(last) = chain.last_mut() {
            let (file, Some((written, span))) = (last.file, last.pending.pop()) else {
                chain.pop();
                continue;
            };
            let known = self.modules.libraries.len();
            match self.follow(&chain, &written, span) {
                Ok(target) => {
                    self.modules.targets.insert(Site::new(file, span), target);
                    if let Some(new) = self.modules.library(target).filter(|_| target > known) {
                        let errors: Vec<_> =
                            new.parse.problems().iter().take(MOST_SYNTAX_ERRORS).cloned().collect();
                        chain.push(self.visit(target, new.file.path.clone()));
                        errors.into_iter().for_each(|error| self.modules.report(target, error));
                    }
                }
                Err(problem) => self.modules.report(file, *problem),
            }
        }
    }

    /// The number of the file that the last of the chain imports.
    fn follow(
        &mut self,
        chain: &[Visit],
        written: &str,
        span: Span,
    ) -> Result<usize, Box<Problem>> {
        let refusal = |cause: &str| {
            Problem::error(
                INVALID_IMPORT,
                span,
                format!("{} cannot be imported: {cause}", quoted(written)),
            )
        };
        let refuse = |cause, hint: &str| Err(refusal(cause).with_hint(hint).into());
        let Some(files) = self.files else {
            return refuse(
                "this text is in no file on a disk",
                "paths start from the file's own folder, so keep both files in a folder on a disk",
            );
        };
        if written.contains('\\') {
            return refuse("its path has a backslash", "write `/` on every system");
        } else if written.starts_with('/') || written.contains(':') {
            return refuse("its path is absolute", "give the path from this file's folder");
        } else if !is_pnet_path(Path::new(written)) || written.ends_with('/') {
            return refuse("its name does not end in `.pnet`", "only `.pnet` files have modules");
        }
        let (importer, libraries) = (&chain[chain.len() - 1], &self.modules.libraries);
        let path = imported_path(&importer.path, written);
        let again = |file: usize| {
            let Some(start) = chain.iter().position(|visit| visit.file == file) else {
                return Ok(file);
            };
            let name = |visit: &Visit| {
                quoted(&visit.path.file_name().unwrap_or_default().to_string_lossy())
            };
            let names: Vec<_> = chain[start..].iter().chain([&chain[start]]).map(name).collect();
            let cause = format!("that closes the cycle {}", names.join(" → "));
            Err(refusal(&cause).with_hint("move what they share into a file of its own").into())
        };
        if let Some(&known) = self.numbers.get(&path) {
            return again(known);
        }
        let file = files.read(&path).map_err(|cause| refusal(&cause))?;
        if let Some(&known) = self.numbers.get(&file.path) {
            return again(known);
        }
        self.bytes += file.text.len() as u64;
        if self.bytes > FILE_LIMIT || libraries.len() == IMPORT_LIMIT {
            let message = format!(
                "the imports come to more than {} MiB or {IMPORT_LIMIT} files",
                FILE_LIMIT >> 20
            );
            return Err(Problem::error("limit-exceeded", span, message).into());
        }
        self.numbers.insert(file.path.clone(), libraries.len() + 1);
        let seat = self.modules.library(importer.file).map_or(span, |library| library.seat);
        self.modules.libraries.push(Library { parse: file.parsed(parse), file, seat });
        Ok(self.modules.libraries.len())
    }
}

#[cfg(test)]
mod tests {
    use pnet_source::SourceFile;

    use super::*;

    #[test]
    fn the_files_of_a_chain_share_the_trees_of_their_libraries() {
        let link = |at: usize| {
            let import = format!("import M{} from \"{0}.pnet\"", at + 1);
            let import = if at < 9 { &import } else { "" };
            SourceFile::new(format!("/{at}.pnet"), format!("{import} module M{at}() {{}}"))
        };
        let files: Vec<_> = (0..10).map(link).collect();
        let load =
            |at: usize| Modules::load(&parse(&files[at].text), Some((&files[at].path, &files)));
        assert_eq!(load(0).libraries().len(), 9);
        for file in &files[1..] {
            file.clone().parsed::<Parse>(|_| panic!("{} is parsed again", file.name()));
        }

        // A tree that is not the text's shows that the loader does not parse the text.
        let planted = SourceFile::new("/1.pnet", "module M1() {}");
        planted.clone().parsed(|_| parse("module M1() {} module Planted() {}"));
        let modules = Modules::load(&parse(&files[0].text), Some((&files[0].path, &vec![planted])));
        assert_eq!(modules.libraries()[0].parse.items().len(), 2);
    }
}
