//! What stands after a dot: the names that the module of an instance declares.

use std::sync::Arc;

use pnet_model::ModuleId;
use pnet_syntax::ast::{Item, ItemView, NodeName};
use rustc_hash::FxHashMap;

use super::occurrences::{Family, ModuleKey, Role};
use crate::Document;

/// One declaration in a module's body, or outside all modules.
pub(crate) struct Member<'a> {
    pub(crate) role: Role,
    pub(crate) name: &'a NodeName,
    /// That of an instance.
    module: Option<ModuleId>,
}

type Table<'a> = FxHashMap<Family, Vec<Member<'a>>>;

pub(crate) struct Members<'a> {
    pub(super) document: &'a Document,
    keys: FxHashMap<ModuleId, ModuleKey>,
    ids: FxHashMap<ModuleKey, ModuleId>,
    /// By file and module. Their families have no owner.
    tables: FxHashMap<(usize, Option<ModuleId>), Table<'a>>,
}

impl Document {
    /// The path of a file by its number. It is empty for a text that is in no file.
    pub(crate) fn path_of(&self, file: usize) -> &std::path::Path {
        self.modules
            .library(file)
            .map(|library| &*library.file.path)
            .or(self.path())
            .unwrap_or("".as_ref())
    }

    /// The module of this key, if this text or one of its libraries declares it.
    pub(crate) fn module_by(&self, key: &ModuleKey) -> Option<ModuleId> {
        let file =
            (0..=self.modules.libraries().len()).find(|&file| self.path_of(file) == key.0)?;
        let parse = self.modules.parse(&self.parse, file);
        self.modules
            .find(file, self.modules.names(file).find(|&name| parse.text_of(name) == key.1)?)
    }
}

impl<'a> Members<'a> {
    pub(crate) fn new(document: &'a Document) -> Self {
        Self {
            document,
            keys: FxHashMap::default(),
            ids: FxHashMap::default(),
            tables: FxHashMap::default(),
        }
    }

    pub(crate) fn key(&mut self, id: ModuleId) -> ModuleKey {
        let Self { document, keys, ids, .. } = self;
        let make = || {
            let name = document.module_item(id).module().and_then(|module| module.name);
            let parse = document.modules.parse(&document.parse, id.file);
            let name = name.map_or("", |name| parse.text_of(name.symbol));
            let key = Arc::new((document.path_of(id.file).to_owned(), name.to_owned()));
            ids.insert(key.clone(), id);
            key
        };
        keys.entry(id).or_insert_with(make).clone()
    }

    /// The declarations of a module, or without one, those of the file's own net.
    pub(crate) fn of(&mut self, file: usize, module: Option<ModuleId>) -> &Table<'a> {
        let (document, file) = (self.document, module.map_or(file, |id| id.file));
        self.tables.entry((file, module)).or_insert_with(|| {
            let (parse, mut table) =
                (document.modules.parse(&document.parse, file), Table::default());
            let mut add = |role, name: &'a NodeName, module| {
                table.entry(Family::written(parse, name, None)).or_default().push(Member {
                    role,
                    name,
                    module,
                });
            };
            let body = module.and_then(|id| document.module_item(id).module());
            let items = body.map_or(parse.items(), |module| &module.body.items);
            for item in items.iter().filter(|item| item.module().is_none()) {
                item.walk(&mut |item: &'a Item| match item.view() {
                    ItemView::Instance(instance) => {
                        let id = instance
                            .module
                            .and_then(|name| document.modules.find(file, name.symbol));
                        instance.name.iter().for_each(|name| add(Role::Instance, name, id));
                    }
                    ItemView::Places(places) => {
                        places.iter().for_each(|place| add(Role::Place, &place.name, None))
                    }
                    ItemView::Transition(arcs) => {
                        arcs.name.iter().for_each(|name| add(Role::Transition, name, None))
                    }
                    _ => {}
                });
            }
            table
        })
    }

    /// The modules of the instances that a file mentions by this name.
    pub(crate) fn modules_of(&mut self, file: usize, instances: &Family) -> Vec<ModuleId> {
        let owner = instances
            .owner
            .as_ref()
            .and_then(|key| self.ids.get(key).copied().or_else(|| self.document.module_by(key)));
        let members = self.of(file, owner).get(&Family { owner: None, ..instances.clone() });
        let mut modules: Vec<_> =
            members.into_iter().flatten().filter_map(|member| member.module).collect();
        modules.dedup();
        modules
    }

    /// The module that owns some nodes, if it does declare them.
    pub(crate) fn declaring(&mut self, family: &Family) -> Option<ModuleId> {
        let id = self.document.module_by(family.owner.as_ref()?)?;
        self.of(0, Some(id)).contains_key(&Family { owner: None, ..family.clone() }).then_some(id)
    }

    /// The first of those modules that declares `member`, or else the first.
    pub(super) fn module_with(
        &mut self,
        file: usize,
        instances: &Family,
        member: &Family,
    ) -> Option<ModuleId> {
        let modules = self.modules_of(file, instances);
        modules
            .iter()
            .find(|&&id| self.of(file, Some(id)).contains_key(member))
            .or(modules.first())
            .copied()
    }
}
