//! Each item as what it is, however the closed [`ItemKind`] has to store it.

use super::{
    Binders, Block, Branch, Composition, Expr, Formula, Import, Instance, Item, ItemKind, Module,
    Name, Place, Transition,
};

/// What an item is. [`Item::view`] gives it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ItemView<'a> {
    /// `net name`
    Net(Option<Name>),
    /// `place p = 2, q`
    Places(&'a [Place]),
    /// `transition t: p -> q`
    Transition(&'a Transition),
    /// `const N = 5`
    Const(Option<Name>, &'a Expr),
    /// `for i in 0..N { … }`
    For(&'a Binders, &'a Block),
    /// `if … { … } else if … { … } else { … }`
    If(&'a [Branch]),
    /// `expect safe` or `expect never p > 1`, with the word after `expect` and any condition.
    Expect(Option<Name>, Option<&'a Formula>),
    /// `final done == 1`
    Final(&'a Formula),
    /// `module Worker(place lock) { … }`
    Module(&'a Module),
    /// `instance worker[i] = Worker(lock)`
    Instance(&'a Instance),
    /// `extend t: p -> q`
    Extend(&'a Transition),
    /// `import Buffer, Worker as W from "parts.pnet"`
    Import(&'a Import),
}

impl Item {
    /// What it is.
    #[inline]
    #[allow(deprecated, reason = "the one place that reads the kind")]
    pub fn view(&self) -> ItemView<'_> {
        match (self.composition.as_deref(), &self.kind, &self.condition) {
            (Some(Composition::Module(module)), ..) => ItemView::Module(module),
            (Some(Composition::Instance(instance)), ..) => ItemView::Instance(instance),
            (Some(Composition::Extend(arcs)), ..) => ItemView::Extend(arcs),
            (Some(Composition::Import(import)), ..) => ItemView::Import(import),
            (_, ItemKind::Net(name), _) => ItemView::Net(*name),
            (_, ItemKind::Places(places), _) => ItemView::Places(places),
            (_, ItemKind::Transition(arcs), _) => ItemView::Transition(arcs),
            (_, ItemKind::Const(name, value), _) => ItemView::Const(*name, value),
            (_, ItemKind::For(binders, body), _) => ItemView::For(binders, body),
            (_, ItemKind::If(branches), _) => ItemView::If(branches),
            (_, ItemKind::Expect(None), Some(condition)) => ItemView::Final(condition),
            (_, ItemKind::Expect(word), condition) => ItemView::Expect(*word, condition.as_ref()),
        }
    }

    /// Whether it is `final …`.
    pub fn is_final(&self) -> bool {
        matches!(self.view(), ItemView::Final(_))
    }

    /// The module, if it declares one.
    pub fn module(&self) -> Option<&Module> {
        if let ItemView::Module(module) = self.view() { Some(module) } else { None }
    }

    /// The instance, if it declares one.
    pub fn instance(&self) -> Option<&Instance> {
        if let ItemView::Instance(instance) = self.view() { Some(instance) } else { None }
    }

    /// The import, if it is one.
    pub fn import(&self) -> Option<&Import> {
        if let ItemView::Import(import) = self.view() { Some(import) } else { None }
    }

    /// The arcs of a `transition` or an `extend`.
    pub fn arcs(&self) -> Option<&Transition> {
        match self.view() {
            ItemView::Transition(arcs) | ItemView::Extend(arcs) => Some(arcs),
            _ => None,
        }
    }

    /// The blocks directly within the item.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (body, branches) = match self.view() {
            ItemView::For(_, body) | ItemView::Module(Module { body, .. }) => (Some(body), &[][..]),
            ItemView::If(branches) => (None, branches),
            _ => (None, &[][..]),
        };
        body.into_iter().chain(branches.iter().map(|branch| &branch.block))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_item_is_seen_as_what_it_is() {
        let parse = crate::parse(
            "net n  place p  transition t: p -> ()  const N = 1  for i in 0..N {}  if N > 0 {}
             expect safe  expect never p > 0
             final p == 0
             module M() {}
             instance m = M()
             extend t: p -> ()
             import W from \"w.pnet\"",
        );
        let views: Vec<_> = parse.items().iter().map(|item| format!("{:?}", item.view())).collect();
        let names: Vec<_> = views.iter().filter_map(|view| view.split('(').next()).collect();
        assert_eq!(
            names.join(" "),
            "Net Places Transition Const For If Expect Expect Final Module Instance Extend Import"
        );
    }
}
