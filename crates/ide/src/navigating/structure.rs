//! The shape of a text: its outline, what folds, and how a selection grows.

use pnet_source::{Span, clipped};
use pnet_syntax::ast::{
    Argument, Binders, Expr, ExprKind, Factor, Formula, FormulaKind, Item, ItemView, NodeName,
    Transition,
};
use pnet_syntax::{TokenKind, parse};

use crate::{Document, Role};

/// An entry of the outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name as it is written, the head of a loop or a branch, or a claim.
    pub name: String,
    /// What it declares. None for a loop or a branch.
    pub role: Option<Role>,
    /// The whole of it.
    pub span: Span,
    /// Its name or head.
    pub name_span: Span,
    /// What a loop, a branch or a module holds.
    pub children: Vec<Symbol>,
}

/// The outline of a text. It evaluates nothing, so it is quick on any file.
pub fn symbols(text: &str) -> Vec<Symbol> {
    outline(text, parse(text).items())
}

fn outline(text: &str, items: &[Item]) -> Vec<Symbol> {
    let symbol = |name_span: Span, role, span: Span| {
        let name =
            clipped(&text[name_span.range()].split_whitespace().collect::<Vec<_>>().join(" "))
                .into_owned();
        Symbol { name, role, span: span.to(name_span), name_span, children: Vec::new() }
    };
    let mut symbols = Vec::new();
    for item in items {
        match item.view() {
            ItemView::Module(module) => symbols.extend(module.name.map(|name| Symbol {
                children: outline(text, &module.body.items),
                ..symbol(name.span, Some(Role::Module), item.span)
            })),
            ItemView::Instance(instance) => symbols.extend(
                instance.name.iter().map(|name| symbol(name.span, Some(Role::Instance), item.span)),
            ),
            ItemView::Net(Some(name)) => {
                symbols.push(symbol(name.span, Some(Role::Net), item.span))
            }
            ItemView::Const(Some(name), _) => {
                symbols.push(symbol(name.span, Some(Role::Constant), item.span))
            }
            ItemView::Places(places) => symbols
                .extend(places.iter().map(|p| symbol(p.name.span, Some(Role::Place), p.span))),
            ItemView::Transition(transition) => {
                symbols.extend(
                    transition
                        .name
                        .iter()
                        .map(|name| symbol(name.span, Some(Role::Transition), item.span)),
                );
            }
            ItemView::Final(condition) => {
                symbols.push(symbol(item.keyword.to(condition.span), Some(Role::Claim), item.span))
            }
            ItemView::Expect(word, condition) => {
                let parts = word.iter().map(|word| word.span).chain(condition.map(|c| c.span));
                symbols.push(symbol(
                    parts.fold(item.keyword, Span::to),
                    Some(Role::Claim),
                    item.span,
                ));
            }
            _ => {
                let mut start = item.keyword.start;
                for block in item.blocks().filter(|block| block.span.start > item.keyword.start) {
                    let head = &text[start..block.span.start.max(start)];
                    let head = Span::new(
                        start + head.len() - head.trim_start().len(),
                        start + head.trim_end().len(),
                    );
                    if head.start < head.end {
                        symbols.push(Symbol {
                            children: outline(text, &block.items),
                            ..symbol(head, None, head.to(block.span))
                        });
                    }
                    start = block.span.end;
                }
            }
        }
    }
    symbols
}

impl Document {
    /// The blocks, items and runs of comments that can be folded, each with whether it is a
    /// comment. A block's span stops before its `}`, which stays in view.
    pub fn folds(&self) -> Vec<(Span, bool)> {
        let mut folds = Vec::new();
        for item in self.parse.items() {
            item.walk(&mut |item| {
                let inner = |span: Span| self.slice(span).trim_end_matches('}').trim_end().len();
                let blocks: Vec<_> = item
                    .blocks()
                    .map(|b| Span::new(b.span.start, b.span.start + inner(b.span)))
                    .collect();
                folds.extend(blocks.is_empty().then_some((item.keyword.to(item.span), false)));
                folds.extend(blocks.into_iter().map(|span| (span, false)));
            });
        }
        let is_gap = |span: Span| self.slice(span).matches(self.line_ending).count() > 1;
        for run in self
            .parse
            .tokens()
            .split(|t| !t.kind.is_trivia() || (t.kind == TokenKind::Space && is_gap(t.span)))
        {
            let mut comments = run
                .iter()
                .filter(|token| token.kind.is_comment() && self.starts_line(token.span.start));
            folds.extend(
                comments
                    .next()
                    .map(|first| (first.span.to(comments.next_back().unwrap_or(first).span), true)),
            );
        }
        folds.retain(|fold| self.slice(fold.0).contains(['\r', '\n']));
        folds.sort();
        folds
    }

    /// The ever larger pieces of syntax around an offset, up to the whole text.
    pub fn selections(&self, offset: usize) -> Vec<Span> {
        let (before, after) = self.tokens_around(offset);
        let near = after
            .first()
            .into_iter()
            .chain(before.last())
            .filter(|token| token.kind != TokenKind::Space);
        let near = near.filter(|token| token.span.contains(Span::at(offset)));
        let here = near
            .min_by_key(|token| !token.kind.is_name())
            .map_or(Span::at(offset), |token| token.span);
        let mut pieces = Pieces(vec![here, Span::new(0, self.text().len())]);
        self.items_around(here).into_iter().for_each(|item| pieces.item(item));
        let mut spans = pieces.0;
        spans.retain(|span| span.contains(here));
        spans.sort_by_key(|span| span.range().len());
        spans.dedup_by(|larger, kept| larger == kept || !larger.contains(*kept));
        spans
    }
}

struct Pieces(Vec<Span>);

impl Pieces {
    fn item(&mut self, item: &Item) {
        self.0.push(item.span);
        self.0.extend(
            item.attributes
                .iter()
                .map(|attribute| attribute.span)
                .chain(item.blocks().map(|block| block.span)),
        );
        match item.view() {
            ItemView::Places(places) => places.iter().for_each(|place| {
                self.0.push(place.span);
                self.node(&place.name);
                place.tokens.iter().for_each(|tokens| self.expr(tokens));
            }),
            ItemView::Const(_, value) => self.expr(value),
            ItemView::For(binders, _) => self.binders(binders),
            ItemView::If(branches) => branches
                .iter()
                .flat_map(|branch| &branch.condition)
                .for_each(|test| self.expr(test)),
            ItemView::Expect(_, Some(condition)) | ItemView::Final(condition) => {
                self.formula(condition)
            }
            ItemView::Transition(arcs) | ItemView::Extend(arcs) => self.arcs(arcs),
            ItemView::Instance(instance) => {
                self.0.push(instance.call);
                instance.name.iter().for_each(|name| self.node(name));
                instance.arguments.iter().for_each(|argument| match argument {
                    Argument::Name(name) => self.node(name),
                    Argument::Number(expr) => self.expr(expr),
                    _ => {}
                });
            }
            _ => {}
        }
    }

    fn arcs(&mut self, transition: &Transition) {
        self.0.extend([transition.inputs.span, transition.outputs.span]);
        transition
            .name
            .iter()
            .chain(transition.terms().flat_map(|term| &term.place))
            .for_each(|name| self.node(name));
        self.0.extend(transition.terms().map(|term| term.span));
        transition.terms().flat_map(|term| &term.factors).for_each(|factor| match factor {
            Factor::Sum(binders, _) => self.binders(binders),
            Factor::Weight(weight) => self.expr(weight),
        });
    }

    fn formula(&mut self, formula: &Formula) {
        formula.walk(&mut |part| {
            self.0.push(part.span);
            match &part.kind {
                FormulaKind::Name(name) | FormulaKind::Enabled(Some(name)) => self.node(name),
                FormulaKind::Quantified(_, binders, _) => self.binders(binders),
                _ => {}
            }
        });
    }

    fn node(&mut self, name: &NodeName) {
        self.0.push(name.span);
        name.path.iter().for_each(|instance| self.node(instance));
        name.indices.iter().for_each(|index| self.expr(index));
    }

    fn binders(&mut self, binders: &Binders) {
        self.0.push(binders.span);
        let bounds = binders.list.iter().flat_map(|binder| [&binder.from, &binder.to]);
        bounds.chain(&binders.filter).for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &Expr) {
        self.0.push(expr.span);
        match &expr.kind {
            ExprKind::Group(inner) | ExprKind::Prefixed(_, inner) => self.expr(inner),
            ExprKind::Chain(first, rest) => {
                rest.iter().map(|link| &link.1).chain([&**first]).for_each(|one| self.expr(one))
            }
            _ => {}
        }
    }
}
