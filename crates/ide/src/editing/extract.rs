//! Turns some items into a module and its instance.

use pnet_net::Net;
use pnet_source::Span;
use pnet_syntax::TokenKind as Kind;
use pnet_syntax::ast::{Item, ItemKind};
use rustc_hash::FxHashSet;

use super::edit::in_order;
use crate::navigating::occurrences::{Entity, Occurrence, Role};
use crate::{Document, Edit, apply};

impl Document {
    /// The edits that move the whole items within a span into a new module, and put an instance in
    /// their place. None unless the net, its claims and its final markings stay the same but for names.
    pub fn extract_module(&self, span: Span) -> Option<Vec<Edit>> {
        let (before, items) = (self.net()?, self.movable_items(span)?);
        let docs =
            self.trivia_before(items.first()?).filter(|token| token.kind == Kind::DocComment);
        let region = docs.last().map_or(items[0].span, |doc| doc.span).to(items.last()?.span);
        let edits = in_order(Extraction::new(self, region)?.edits()?);
        let after = self.sibling(apply(self.text(), &edits))?;
        let claims = |document: &Self| {
            Vec::from_iter(document.claims().iter().map(|stated| stated.claim.clone()))
        };
        let is_same = are_alike(before, after.net()?)
            && claims(self) == claims(&after)
            && self.finals() == after.finals();
        is_same.then_some(edits)
    }

    /// The items that a span holds whole, less those at its ends that belong to the whole file.
    fn movable_items(&self, span: Span) -> Option<&[Item]> {
        let blocks = self.items_around(span).into_iter().flat_map(Item::blocks);
        let block = blocks.filter(|block| block.span.contains(span) && block.span != span).last();
        let items = block.map_or(self.parse.items(), |block| &block.items);
        let stays = |item: &Item| match item.kind {
            ItemKind::Net(_) => true,
            ItemKind::Const(..) => block.is_none(),
            ItemKind::Expect(_) => item.is_final() || item.condition.is_none(),
            _ => item.module().is_some() || item.import().is_some(),
        };
        let moves = |item: &Item| span.contains(item.span) && !stays(item);
        let chosen = &items[items.iter().position(moves)?..=items.iter().rposition(moves)?];
        chosen.iter().all(moves).then_some(chosen)
    }

    /// The text of each index of a name.
    fn indices(&self, name: &Occurrence) -> Vec<Span> {
        let tokens = self.tokens_in(Span::new(name.name.span.end, name.segment.end));
        let tokens: Vec<_> = tokens.filter(|token| !token.kind.is_trivia()).collect();
        let parts = tokens.split(|token| {
            matches!(token.kind, Kind::OpenSquare | Kind::Comma | Kind::CloseSquare)
        });
        parts.filter_map(|part| Some(part.first()?.span.to(part.last()?.span))).collect()
    }
}

/// The nodes keep their order, because the instance stands where its items stood.
fn are_alike(a: &Net, b: &Net) -> bool {
    a.initial() == b.initial()
        && a.transition_count() == b.transition_count()
        && a.transitions().all(|t| a.pre(t) == b.pre(t) && a.post(t) == b.post(t))
}

/// A parameter, and what the instance gives for it.
struct Binding {
    kind: &'static str,
    name: String,
    argument: String,
}

struct Extraction<'a> {
    document: &'a Document,
    region: Span,
    /// The variables of the loops around it. They index the instance, and no longer its nodes.
    rounds: Vec<&'a str>,
    moved: FxHashSet<&'a Entity>,
    instance: String,
    bindings: Vec<Binding>,
    /// What is replaced within the region.
    inner: Vec<Edit>,
}

fn bracketed(indices: &[&str]) -> String {
    if indices.is_empty() { String::new() } else { format!("[{}]", indices.join(", ")) }
}

impl<'a> Extraction<'a> {
    fn new(document: &'a Document, region: Span) -> Option<Self> {
        let mut rounds = Vec::new();
        for item in document
            .local_items_around(region)
            .into_iter()
            .filter(|item| !region.contains(item.span))
        {
            if let ItemKind::For(binders, _) = &item.kind {
                rounds.extend(binders.list.iter().map(|binder| document.slice(binder.name.span)));
            }
        }
        let is_moved = |one: &&Occurrence| {
            region.contains(one.whole)
                && one.role.declares()
                && matches!(one.entity, Entity::Nodes(_))
        };
        let moved: FxHashSet<_> =
            document.occurrences().iter().filter(is_moved).map(|one| &one.entity).collect();
        let instance = document.fresh_name("part", &mut Vec::new());
        (!moved.is_empty()).then_some(Self {
            document,
            region,
            rounds,
            moved,
            instance,
            bindings: Vec::new(),
            inner: Vec::new(),
        })
    }

    /// A moved name as the indices that choose its instance, and what is left of it.
    fn split(&self, name: &Occurrence) -> Option<(Vec<&'a str>, String)> {
        let mut indices: Vec<_> = self
            .document
            .indices(name)
            .into_iter()
            .map(|index| self.document.slice(index))
            .collect();
        let own =
            (indices.len() >= self.rounds.len()).then(|| indices.split_off(self.rounds.len()))?;
        Some((indices, format!("{}{}", self.document.slice(name.name.span), bracketed(&own))))
    }

    fn seen_from_outside(&self, name: &Occurrence) -> Option<String> {
        self.split(name).map(|(lead, rest)| format!("{}{}.{rest}", self.instance, bracketed(&lead)))
    }

    /// `first` and `last` are the ends of one name, which may have dots.
    fn mention(&mut self, first: &Occurrence, last: &Occurrence) -> Option<()> {
        let (document, is_moved) = (self.document, self.moved.contains(&first.entity));
        if let Some((_, own)) = self.split(first).filter(|split| is_moved && split.0 == self.rounds)
        {
            let lead = document
                .indices(first)
                .get(self.rounds.len())
                .map_or(first.segment.end, |index| index.start);
            let kept = document.slice(Span::new(lead, first.segment.end)).len();
            let start =
                if kept == 0 { own } else { format!("{}[", document.slice(first.name.span)) };
            self.inner.push(Edit::replace(Span::new(first.segment.start, lead), start));
            return Some(());
        }
        let argument = match is_moved {
            true => {
                self.seen_from_outside(first)?
                    + document.slice(Span::new(first.segment.end, last.whole.end))
            }
            false => document.slice(last.whole).to_owned(),
        };
        let known = self
            .bindings
            .iter()
            .find(|binding| binding.argument == argument)
            .map(|binding| binding.name.clone());
        let name = known.unwrap_or_else(|| {
            let kind = if matches!(last.role, Role::Tested | Role::Extended) {
                "transition"
            } else {
                "place"
            };
            let (base, text) =
                (document.slice(last.name.span), document.parse.text_of(last.name.symbol));
            let is_own = self
                .moved
                .iter()
                .any(|own| matches!(own, Entity::Nodes(family) if family.base == text));
            let mut taken: Vec<_> =
                self.bindings.iter().map(|binding| binding.name.clone()).collect();
            let name = match is_own || taken.iter().any(|name| name == base) {
                true => {
                    pnet_syntax::spell_name(&document.fresh_name(text, &mut taken)).into_owned()
                }
                false => base.to_owned(),
            };
            self.bindings.push(Binding { kind, name: name.clone(), argument });
            name
        });
        self.inner.push(Edit::replace(last.whole, name));
        Some(())
    }

    /// The constants and variables that the body still uses, and would no longer see.
    fn constants(&self, within: &[&Occurrence]) -> Vec<Binding> {
        let (document, mut seen) = (self.document, FxHashSet::default());
        let is_top_level = |declared| {
            matches!(document.items_around(declared)[..], [Item { kind: ItemKind::Const(..), .. }])
        };
        let is_needed = |one: &&&Occurrence| match one.entity {
            Entity::Value(declared) => {
                !self.region.contains(declared)
                    && !is_top_level(declared)
                    && !self.inner.iter().any(|edit| edit.span.contains(one.whole))
                    && seen.insert(declared)
            }
            _ => false,
        };
        let binding = |one: &&Occurrence| {
            let name = document.slice(one.whole).to_owned();
            Binding { kind: "const", argument: name.clone(), name }
        };
        within.iter().filter(is_needed).map(binding).collect()
    }

    fn edits(mut self) -> Option<Vec<Edit>> {
        let (document, region) = (self.document, self.region);
        let (within, outside): (Vec<_>, Vec<_>) =
            document.occurrences().iter().partition(|one| region.contains(one.whole));
        let mut first = None;
        for &one in within.iter().filter(|one| matches!(one.entity, Entity::Nodes(_))) {
            let start = *first.get_or_insert(one);
            if one.role != Role::Entered {
                self.mention(start, one)?;
                first = None;
            }
        }
        let mut edits = Vec::new();
        for one in outside
            .into_iter()
            .filter(|one| self.moved.contains(&one.entity) && !one.role.declares())
        {
            edits.push(Edit::replace(one.segment, self.seen_from_outside(one)?));
        }
        let mut bindings = self.constants(&within);
        bindings.append(&mut self.bindings);
        let parameters: Vec<_> =
            bindings.iter().map(|one| format!("{} {}", one.kind, one.name)).collect();
        let arguments: Vec<_> = bindings.iter().map(|one| &*one.argument).collect();

        let (name, ending) = (document.fresh_name("Part", &mut Vec::new()), document.line_ending);
        let shifted = |edit: &Edit| {
            Edit::replace(
                Span::new(edit.span.start - region.start, edit.span.end - region.start),
                &*edit.text,
            )
        };
        let body = apply(document.slice(region), &Vec::from_iter(self.inner.iter().map(shifted)));
        let margin = &document.break_like(region.start)[ending.len()..];
        let indented = |line: &str| {
            if line.is_empty() {
                String::new()
            } else {
                format!("  {}", line.strip_prefix(margin).unwrap_or(line))
            }
        };
        let body = Vec::from_iter(body.split(ending).map(indented)).join(ending);
        let module =
            format!("module {name}({}) {{{ending}{body}{ending}}}{ending}", parameters.join(", "));
        let instance = format!(
            "instance {}{} = {name}({})",
            self.instance,
            bracketed(&self.rounds),
            arguments.join(", ")
        );
        match document.items_around(region).first().filter(|item| !region.contains(item.span)) {
            Some(outermost) => edits.extend([
                document.insert_before(outermost, &module),
                Edit::replace(region, instance),
            ]),
            None => edits.push(Edit::replace(region, format!("{module}{ending}{instance}"))),
        }
        Some(edits)
    }
}
