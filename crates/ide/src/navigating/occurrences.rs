//! What each name in the text refers to. This needs only the syntax, so it works on broken text.

use pnet_source::Span;
use pnet_syntax::ast::{
    Binders, Expr, Factor, Formula, FormulaKind, Item, ItemKind, Name, NodeName, Symbol,
};
use pnet_syntax::{Parse, split_indices};
use rustc_hash::FxHashMap;

use crate::Document;

/// The nodes with one base name: `p` alone, or all of `p[…]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Family {
    pub(crate) base: String,
    pub(crate) indexed: bool,
}

impl Family {
    pub(crate) fn of(name: &str) -> Self {
        let (base, indices) = split_indices(name);
        Self { base: base.to_owned(), indexed: !indices.is_empty() }
    }

    pub(crate) fn written(parse: &Parse, name: &NodeName) -> Self {
        let base = parse.text_of(name.base.symbol);
        if name.indices.is_empty() {
            Self::of(base)
        } else {
            Self { base: base.into(), indexed: true }
        }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        let (base, indices) = split_indices(name);
        base == self.base && indices.is_empty() != self.indexed
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entity {
    Net,
    Nodes(Family),
    /// A constant or loop variable, by the name in its declaration.
    Value(Span),
    Undeclared(Symbol),
}

/// What a mention of a name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It names the net.
    Net,
    /// It declares a place.
    Place,
    /// It declares a transition.
    Transition,
    /// It declares a constant.
    Constant,
    /// It declares a variable of a loop or a sum.
    Variable,
    /// A transition takes from the place.
    Consumed,
    /// A transition gives to the place.
    Produced,
    /// An expression uses the value.
    Evaluated,
    /// A condition counts the place's tokens.
    Counted,
    /// A condition asks whether the transition is enabled.
    Tested,
    /// It states a claim, or which markings are final. Only the outline has these.
    Claim,
}

impl Role {
    /// Whether the mention is a declaration.
    pub fn declares(self) -> bool {
        matches!(self, Self::Net | Self::Place | Self::Transition | Self::Constant | Self::Variable)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub(crate) name: Name,
    /// With its indices.
    pub(crate) whole: Span,
    pub(crate) entity: Entity,
    pub(crate) role: Role,
}

impl Document {
    /// In the order of writing.
    pub(crate) fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| {
            let mut collector = Collector {
                parse: &self.parse,
                found: Vec::new(),
                values: FxHashMap::default(),
                undo: Vec::new(),
            };
            collector.block(self.parse.items());
            collector.found.sort_by_key(|occurrence| occurrence.name.span);
            collector.found
        })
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

struct Collector<'a> {
    parse: &'a Parse,
    found: Vec<Occurrence>,
    values: FxHashMap<Symbol, Span>,
    undo: Vec<(Symbol, Option<Span>)>,
}

impl Collector<'_> {
    fn add(&mut self, name: Name, entity: Entity, role: Role) {
        self.found.push(Occurrence { name, whole: name.span, entity, role });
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
                if let ItemKind::Const(Some(name), _) = item.kind {
                    this.declare(name, Role::Constant);
                }
            }
            items.iter().for_each(|item| this.enclosed(|this| this.item(item)));
        });
    }

    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Net(name) => {
                name.iter().for_each(|&name| self.add(name, Entity::Net, Role::Net))
            }
            ItemKind::Places(places) => {
                for place in places {
                    self.node(Some(&place.name), Role::Place);
                    self.exprs(&place.tokens);
                }
            }
            ItemKind::Transition(transition) => {
                self.node(transition.name.as_ref(), Role::Transition);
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
            ItemKind::Const(_, value) => self.exprs([value]),
            ItemKind::For(binders, _) => self.binders(binders),
            ItemKind::If(branches) => {
                self.exprs(branches.iter().flat_map(|branch| &branch.condition))
            }
            ItemKind::Expect(_) => {
                item.condition.iter().for_each(|condition| self.formula(condition))
            }
        }
        item.blocks().for_each(|block| self.block(&block.items));
    }

    fn formula(&mut self, formula: &Formula) {
        match &formula.kind {
            FormulaKind::Name(name) => match self.values.get(&name.base.symbol) {
                Some(&declared) if name.indices.is_empty() => {
                    self.add(name.base, Entity::Value(declared), Role::Evaluated);
                }
                _ => self.node(Some(name), Role::Counted),
            },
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
        if let Some(name) = name {
            let entity = Entity::Nodes(Family::written(self.parse, name));
            self.found.push(Occurrence { name: name.base, whole: name.span, entity, role });
            self.exprs(&name.indices);
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        for expr in exprs {
            expr.for_each_variable(&mut |name| {
                let declared = self.values.get(&name.symbol).copied();
                self.add(
                    name,
                    declared.map_or(Entity::Undeclared(name.symbol), Entity::Value),
                    Role::Evaluated,
                );
            });
        }
    }
}
