//! Which files of a crate use which, by the paths that they name.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

/// Segments. That of a file starts below the crate, so `lib.rs` has none.
pub(crate) type Path = Vec<String>;

/// What one file names, outside its tests.
#[derive(Default)]
struct Names {
    /// What each name that `use` brings in stands for.
    aliases: BTreeMap<String, Path>,
    paths: Vec<Path>,
    /// How many inline modules are open.
    depth: usize,
}

impl Names {
    fn add(&mut self, mut path: Path) -> Path {
        let inline = path.iter().take(self.depth).take_while(|part| *part == "super").count();
        path.drain(..inline);
        self.paths.push(path.clone());
        path
    }

    fn add_tree(&mut self, mut path: Path, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_tree(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_tree(path.clone(), tree));
            }
            UseTree::Glob(_) => return drop(self.add(path)),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        let alias = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        let path = self.add(path);
        self.aliases.insert(alias, path);
    }

    /// The arguments of a macro have no grammar, so any `a::b` in them counts.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Path::new(), 0);
        for token in tokens.into_iter().map(Some).chain([None]) {
            match &token {
                Some(TokenTree::Punct(sign)) if sign.as_char() == ':' => colons += 1,
                _ => {
                    let is_next = colons == 2 && matches!(token, Some(TokenTree::Ident(_)));
                    let ended = if is_next { Path::new() } else { std::mem::take(&mut path) };
                    if ended.len() > 1 {
                        self.add(ended);
                    }
                    colons = 0;
                }
            }
            match token {
                Some(TokenTree::Ident(name)) => path.push(name.to_string()),
                Some(TokenTree::Group(group)) => self.add_tokens(group.stream()),
                _ => {}
            }
        }
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    let list = attribute.meta.require_list();
    list.is_ok_and(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Visit<'_> for Names {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(module) if module.attrs.iter().any(is_for_tests) => {}
            Item::Mod(module) => {
                self.depth += 1;
                visit::visit_item_mod(self, module);
                self.depth -= 1;
            }
            Item::Use(import) => self.add_tree(Path::new(), &import.tree),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.add(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.add_tokens(call.tokens.clone());
    }
}

pub(crate) struct Crate(BTreeMap<Path, Names>);

impl Crate {
    /// From each file's path below `src`, with slashes, and its text.
    pub(crate) fn new(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let read = |(name, text): (&str, &str)| {
            let mut path: Path = name.trim_end_matches(".rs").split('/').map(Into::into).collect();
            if matches!(name, "lib.rs" | "main.rs") || name.ends_with("/mod.rs") {
                path.pop();
            }
            let mut names = Names::default();
            names.visit_file(&syn::parse_file(text).unwrap());
            (path, names)
        };
        Self(files.iter().map(|file| read((file.0.as_ref(), file.1.as_ref()))).collect())
    }

    pub(crate) fn is_folder(&self, path: &[String]) -> bool {
        self.0.keys().any(|file| file.len() > path.len() && file.starts_with(path))
    }

    /// Each file with each other that defines something that it names.
    pub(crate) fn uses(&self) -> BTreeSet<(Path, Path)> {
        let named = self.0.iter().flat_map(|(file, names)| {
            names.paths.iter().map(move |path| (file.clone(), self.home(file, path)))
        });
        named.filter(|(user, home)| user != home).collect()
    }

    /// The files that name a path with these segments in a row, by whatever alias.
    pub(crate) fn naming(&self, wanted: &[&str]) -> BTreeSet<String> {
        let has_it = |names: &Names| {
            names.paths.iter().any(|path| {
                let start = names.aliases.get(&path[0]).map_or(&path[..1], |full| full);
                [start, &path[1..]].concat().windows(wanted.len()).any(|part| part == wanted)
            })
        };
        self.0.iter().filter(|file| has_it(file.1)).map(|file| file.0.join("/")).collect()
    }

    /// The file that a path leads to from a file, or the last before it leaves the crate.
    fn home(&self, file: &[String], path: &[String]) -> Path {
        let Some((first, rest)) = path.split_first() else { return file.to_vec() };
        let child = [file, &path[..1]].concat();
        match (first.as_str(), self.0[file].aliases.get(first)) {
            ("crate", _) => self.home(&[], rest),
            ("self", _) => self.home(file, rest),
            ("super", _) => self.home(&file[..file.len() - 1], rest),
            // A function may have the name of the file that it comes from, and then the same home.
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            (_, Some(full)) if full[0] != *first => self.home(file, &[full, rest].concat()),
            _ => file.to_vec(),
        }
    }
}
