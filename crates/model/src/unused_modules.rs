//! What can be checked of a module without an instance: that its names stand for something.

use pnet_source::{Problem, quoted};
use pnet_syntax::ast::{
    Argument, Binders, Expr, Factor, Formula, FormulaKind, Item, ItemView, Module, Name, NodeName,
    ParameterKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ModuleId;
use crate::declared::{declared, stem};
use crate::modules::frames::Frame;
use crate::scope::{Halt, Scope, Value};

/// Checks each module that the text declares or imports, and that is not among `used`.
pub(crate) fn check(scope: &mut Scope, used: &FxHashSet<ModuleId>) {
    for item in scope.own.items() {
        let imported = item.import().into_iter().flat_map(|import| &import.modules);
        let declared = item.module().and_then(|module| module.name);
        for name in imported.map(|one| one.local_name()).chain(declared) {
            let Some(id) = scope.modules.find(0, name.symbol).filter(|id| !used.contains(id))
            else {
                continue;
            };
            let item = scope.modules.item(scope.own, id);
            if let Some(module) = item.module().filter(|_| !item.broken) {
                let _ = scope.within(Frame::bare(id.file, 1, name.span), |scope| {
                    Checker::module(scope, module)
                });
            }
        }
    }
}

/// Two parameters of one name are an error whether the module has an instance or not.
pub(crate) fn refuse_repeated_parameters(scope: &mut Scope, module: &Module) {
    let mut firsts = FxHashMap::default();
    for name in module.parameters.iter().map(|parameter| parameter.name) {
        let first = *firsts.entry(name.symbol).or_insert(name.span);
        if first != name.span {
            scope.fail(name.span, |scope| {
                let message =
                    format!("there is a parameter {} already", quoted(scope.text_of(name)));
                Problem::error("duplicate-name", name.span, message)
                    .with_related(first, "it is declared here")
            });
        }
    }
}

struct Checker<'c, 'a> {
    scope: &'c mut Scope<'a>,
    /// Without indices, which only an instance gives values.
    stems: FxHashSet<&'a str>,
}

impl<'a> Checker<'_, 'a> {
    fn module(scope: &mut Scope<'a>, module: &'a Module) -> Result<(), Halt> {
        let mut stems = FxHashSet::default();
        for parameter in &module.parameters {
            match parameter.kind {
                ParameterKind::Const => scope.declare_parameter(parameter.name, Value::Failed),
                _ => _ = stems.insert(stem(scope.text_of(parameter.name))),
            }
        }
        for item in &module.body.items {
            item.walk(&mut |item| {
                stems.extend(declared(item).map(|name| stem(scope.text_of(name.base))))
            });
        }
        Checker { scope, stems }.block(&module.body.items);
        Ok(())
    }

    fn enclosed(&mut self, work: impl FnOnce(&mut Self)) {
        let outer = self.scope.height();
        work(self);
        self.scope.forget_from(outer);
    }

    fn block(&mut self, items: &'a [Item]) {
        self.enclosed(|this| {
            for item in items {
                if let ItemView::Const(Some(name), _) = item.view() {
                    let _ = this.scope.declare(name, Value::Failed, false);
                }
            }
            items
                .iter()
                .filter(|item| !item.broken)
                .for_each(|item| this.enclosed(|this| this.item(item)));
        });
    }

    fn item(&mut self, item: &'a Item) {
        declared(item).for_each(|name| self.exprs(&name.indices));
        for (pin, position) in item.pins() {
            self.exprs(
                pin.node.iter().flat_map(|name| name.segments()).flat_map(|one| &one.indices),
            );
            self.exprs(position.iter().filter_map(|part| part.expr()));
        }
        match item.view() {
            ItemView::Places(places) => self.exprs(places.iter().flat_map(|place| &place.tokens)),
            ItemView::Const(_, value) => self.exprs([value]),
            ItemView::For(binders, _) => self.binders(binders),
            ItemView::If(branches) => {
                self.exprs(branches.iter().flat_map(|branch| &branch.condition))
            }
            _ => item.condition.iter().for_each(|condition| self.formula(condition)),
        }
        if let Some(arcs) = item.arcs() {
            arcs.name.iter().for_each(|name| self.node(name, "transition"));
            for term in arcs.terms() {
                self.enclosed(|this| {
                    term.factors.iter().for_each(|factor| match factor {
                        Factor::Sum(binders, _) => this.binders(binders),
                        Factor::Weight(weight) => this.exprs([weight]),
                    });
                    term.place.iter().for_each(|name| this.node(name, "place"));
                });
            }
        }
        if let Some(instance) = item.instance()
            && let Ok((_, module)) = self.scope.module_of(instance)
        {
            for (parameter, argument) in module.parameters.iter().zip(&instance.arguments) {
                match (self.scope.node_argument(parameter, argument), argument) {
                    (Ok(Some(name)), _) => self.node(name, parameter.kind.as_str()),
                    (Ok(None), Argument::Name(name)) => self.value(name.base),
                    (Ok(None), Argument::Number(expr)) => self.exprs([expr]),
                    _ => {}
                }
            }
        }
        item.blocks()
            .filter(|_| item.module().is_none())
            .for_each(|block| self.block(&block.items));
    }

    fn formula(&mut self, formula: &Formula) {
        match &formula.kind {
            FormulaKind::Name(name) if name.is_plain() && self.scope.has_value(name.base) => {}
            FormulaKind::Name(name) => self.node(name, "place"),
            FormulaKind::Enabled(name) => {
                name.iter().for_each(|name| self.node(name, "transition"))
            }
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
            let _ = self.scope.declare(binder.name, Value::Failed, true);
        }
        self.exprs(&binders.filter);
    }

    fn node(&mut self, name: &NodeName, noun: &str) {
        self.exprs(name.segments().flat_map(|segment| &segment.indices));
        let first = name.path.first().unwrap_or(name).base;
        let (text, stems) = (self.scope.text_of(first), &self.stems);
        if !stems.contains(stem(text)) && !self.scope.is_doubtful(first) {
            self.scope.fail(name.span, |scope| {
                let noun = if name.path.is_empty() { noun } else { "instance" };
                let hint = match scope.suggest(text, stems.iter().copied()) {
                    Some(near) => format!("did you mean {}?", quoted(near)),
                    None => crate::undeclared::NOTHING_FROM_OUTSIDE.into(),
                };
                Problem::error(
                    "undefined-name",
                    name.span,
                    format!("there is no {noun} {}", quoted(text)),
                )
                .with_hint(hint)
            });
        }
    }

    fn value(&mut self, name: Name) {
        let _ = self.scope.value(name);
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| expr.for_each_variable(&mut |name| self.value(name)));
    }
}
