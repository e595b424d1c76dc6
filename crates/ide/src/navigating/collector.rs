//! Walks a file's tree, and notes what each name in it refers to.

use pnet_model::ModuleId;
use pnet_source::Span;
use pnet_syntax::Parse;
use pnet_syntax::ast::{
    Argument, Binders, Coordinate, Expr, Factor, Formula, FormulaKind, Import, Instance, Item,
    ItemView, Module, Name, NodeName, Parameter, ParameterKind, Symbol, Transition,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::members::Members;
use super::occurrences::{Entity, Family, Occurrence, Role};
use crate::Document;

impl Document {
    /// In the order of writing.
    pub(crate) fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| Collector::collect(self, 0))
    }

    /// The name at the cursor, or else the indexed name whose brackets it is in.
    pub(crate) fn occurrence_at(&self, offset: usize) -> Option<&Occurrence> {
        let all = self.occurrences();
        let before = &all[..all.partition_point(|occurrence| occurrence.name.span.start <= offset)];
        let last = before.last().filter(|last| offset <= last.name.span.end);
        let node = || before.iter().rfind(|occurrence| occurrence.role != Role::Evaluated);
        last.or_else(|| node().filter(|node| offset <= node.whole.end))
    }
}

pub(super) struct Collector<'a> {
    members: Members<'a>,
    file: usize,
    parse: &'a Parse,
    /// The module that the item at hand lies in.
    module: Option<ModuleId>,
    aliases: FxHashSet<Symbol>,
    found: Vec<Occurrence>,
    values: FxHashMap<Symbol, Span>,
    undo: Vec<(Symbol, Option<Span>)>,
}

impl<'a> Collector<'a> {
    /// The names in a file, by its number among the document's, in the order of writing.
    pub(super) fn collect(document: &'a Document, file: usize) -> Vec<Occurrence> {
        let parse = document.modules.parse(&document.parse, file);
        let imported =
            parse.items().iter().filter_map(Item::import).flat_map(|import| &import.modules);
        let mut collector = Self {
            members: Members::new(document),
            file,
            parse,
            module: None,
            aliases: imported.filter_map(|one| Some(one.alias?.symbol)).collect(),
            found: Vec::new(),
            values: FxHashMap::default(),
            undo: Vec::new(),
        };
        collector.block(parse.items());
        collector.found.sort_by_key(|occurrence| occurrence.name.span);
        collector.found
    }

    fn add(&mut self, name: Name, entity: Entity, role: Role) {
        self.found.push(Occurrence {
            name,
            whole: name.span,
            segment: name.span,
            is_parameter: false,
            entity,
            role,
        });
    }

    fn declare(&mut self, name: Name, role: Role) {
        self.undo.push((name.symbol, self.values.insert(name.symbol, name.span)));
        self.add(name, Entity::Value(name.span), role);
    }

    fn enclosed(&mut self, work: impl FnOnce(&mut Self)) {
        let outer = self.undo.len();
        work(self);
        for (symbol, hidden) in self.undo.drain(outer..).rev() {
            match hidden {
                Some(span) => self.values.insert(symbol, span),
                None => self.values.remove(&symbol),
            };
        }
    }

    fn block(&mut self, items: &[Item]) {
        self.enclosed(|this| {
            for item in items {
                if let ItemView::Const(Some(name), _) = item.view() {
                    this.declare(name, Role::Constant);
                }
            }
            items.iter().for_each(|item| this.enclosed(|this| this.item(item)));
        });
    }

    fn item(&mut self, item: &Item) {
        for (pin, position) in item.pins() {
            self.node(pin.node.as_deref(), Role::Pinned);
            self.exprs(position.iter().filter_map(Coordinate::expr));
        }
        let outer = self.module;
        match item.view() {
            ItemView::Net(name) => {
                name.iter().for_each(|&name| self.add(name, Entity::Net, Role::Net))
            }
            ItemView::Places(places) => {
                for place in places {
                    self.node(Some(&place.name), Role::Place);
                    self.exprs(&place.tokens);
                }
            }
            ItemView::Transition(transition) => self.arcs(transition, Role::Transition),
            ItemView::Const(_, value) => self.exprs([value]),
            ItemView::For(binders, _) => self.binders(binders),
            ItemView::If(branches) => {
                self.exprs(branches.iter().flat_map(|branch| &branch.condition))
            }
            ItemView::Expect(_, Some(condition)) | ItemView::Final(condition) => {
                self.formula(condition)
            }
            ItemView::Module(module) => self.module_head(item, module),
            ItemView::Instance(instance) => self.instance(instance),
            ItemView::Extend(arcs) => self.arcs(arcs, Role::Extended),
            ItemView::Import(import) => self.import(import),
            _ => {}
        }
        item.blocks().for_each(|block| self.block(&block.items));
        self.module = outer;
    }

    fn arcs(&mut self, transition: &Transition, role: Role) {
        self.node(transition.name.as_ref(), role);
        for (at, term) in transition.terms().enumerate() {
            let is_input = at < transition.inputs.terms.len();
            self.enclosed(|this| {
                term.factors.iter().for_each(|factor| match factor {
                    Factor::Sum(binders, _) => this.binders(binders),
                    Factor::Weight(weight) => this.exprs([weight]),
                });
                this.node(
                    term.place.as_ref(),
                    if is_input { Role::Consumed } else { Role::Produced },
                );
            });
        }
    }

    fn module_head(&mut self, item: &Item, module: &Module) {
        let declared =
            module.name.and_then(|name| self.members.document.modules.find(self.file, name.symbol));
        self.module =
            declared.filter(|&id| std::ptr::eq(self.members.document.module_item(id), item));
        if let Some((name, id)) = module.name.zip(self.module) {
            let entity = Entity::Module(self.members.key(id));
            self.add(name, entity, Role::Module);
        }
        for &Parameter { kind, name, .. } in &module.parameters {
            if kind == ParameterKind::Const {
                self.declare(name, Role::Constant);
                continue;
            }
            self.undo.push((name.symbol, self.values.remove(&name.symbol)));
            let owner = self.module.map(|id| self.members.key(id));
            let entity =
                Entity::Nodes(Family { owner, ..Family::of(self.parse.text_of(name.symbol)) });
            let role = if kind == ParameterKind::Place { Role::Place } else { Role::Transition };
            self.found.push(Occurrence {
                name,
                whole: name.span,
                segment: name.span,
                is_parameter: true,
                entity,
                role,
            });
        }
    }

    fn instance(&mut self, instance: &Instance) {
        let document = self.members.document;
        self.node(instance.name.as_ref(), Role::Instance);
        let id = instance.module.and_then(|name| document.modules.find(self.file, name.symbol));
        if let Some(name) = instance.module {
            let entity = match id {
                _ if self.aliases.contains(&name.symbol) => Entity::Alias(name.symbol),
                Some(id) => Entity::Module(self.members.key(id)),
                None => Entity::Undeclared(name.symbol),
            };
            self.add(name, entity, Role::Used);
        }
        let parameters = id
            .and_then(|id| document.module_item(id).module())
            .map_or(&[][..], |module| &module.parameters);
        for (at, argument) in instance.arguments.iter().enumerate() {
            match (argument, parameters.get(at).map(|parameter| parameter.kind)) {
                (Argument::Name(name), Some(ParameterKind::Transition)) => {
                    self.node(Some(name), Role::Extended)
                }
                (Argument::Name(name), Some(ParameterKind::Place)) => {
                    self.node(Some(name), Role::Shared)
                }
                (Argument::Name(name), Some(_)) if name.is_plain() => self.variable(name.base),
                (Argument::Name(name), _) => self.value_or_node(name, Role::Shared),
                (Argument::Number(expr), _) => self.exprs([expr]),
                _ => {}
            }
        }
    }

    fn import(&mut self, import: &Import) {
        for imported in &import.modules {
            let entity =
                match self.members.document.modules.find(self.file, imported.local_name().symbol) {
                    Some(id) => Entity::Module(self.members.key(id)),
                    None => Entity::Undeclared(imported.name.symbol),
                };
            self.add(imported.name, entity, Role::Used);
            imported
                .alias
                .into_iter()
                .for_each(|alias| self.add(alias, Entity::Alias(alias.symbol), Role::Module));
        }
    }

    fn value_or_node(&mut self, name: &NodeName, role: Role) {
        match name.is_plain() && self.values.contains_key(&name.base.symbol) {
            true => self.variable(name.base),
            false => self.node(Some(name), role),
        }
    }

    fn formula(&mut self, formula: &Formula) {
        match &formula.kind {
            FormulaKind::Name(name) => self.value_or_node(name, Role::Counted),
            FormulaKind::Enabled(name) => self.node(name.as_ref(), Role::Tested),
            FormulaKind::Quantified(_, binders, body) => self.enclosed(|this| {
                this.binders(binders);
                this.formula(body);
            }),
            _ => formula.parts().for_each(|part| self.formula(part)),
        }
    }

    fn binders(&mut self, binders: &Binders) {
        for binder in &binders.list {
            self.exprs([&binder.from, &binder.to]);
            self.declare(binder.name, Role::Variable);
        }
        self.exprs(&binders.filter);
    }

    fn node(&mut self, name: Option<&NodeName>, role: Role) {
        let Some(name) = name else { return };
        let mut before: Option<Family> = None;
        for (at, part) in name.segments().enumerate() {
            let own = Family::written(self.parse, part, None);
            let owner = match before.take() {
                _ if at == 0 => Some(self.module),
                Some(instance) => self.members.module_with(self.file, &instance, &own).map(Some),
                None => None,
            };
            before =
                owner.map(|owner| Family { owner: owner.map(|id| self.members.key(id)), ..own });
            let entity = before.clone().map_or(Entity::Undeclared(part.base.symbol), Entity::Nodes);
            let role = if at == name.path.len() { role } else { Role::Entered };
            let (whole, segment) = (part.span, part.base.span.to(part.span));
            self.found.push(Occurrence {
                name: part.base,
                whole,
                segment,
                is_parameter: false,
                entity,
                role,
            });
            self.exprs(&part.indices);
        }
    }

    fn variable(&mut self, name: Name) {
        let declared = self.values.get(&name.symbol).copied();
        self.add(
            name,
            declared.map_or(Entity::Undeclared(name.symbol), Entity::Value),
            Role::Evaluated,
        );
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| expr.for_each_variable(&mut |name| self.variable(name)));
    }
}
