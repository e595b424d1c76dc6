//! Turns some items into a module and its instance.

use pnet_source::{Span, quoted};
use pnet_syntax::TokenKind as Kind;
use pnet_syntax::ast::{Item, ItemView};
use rustc_hash::FxHashSet;

use super::edit::in_order;
use super::safety::changes;
use crate::navigating::occurrences::{Entity, Occurrence, Role};
use crate::{Document, Edit, apply};

impl Document {
    /// The edits that move the whole items within a span into a new module, and put an instance in
    /// their place. None unless the net, its claims and its final markings stay the same but for names.
    pub fn extract_module(&self, span: Span) -> Option<Vec<Edit>> {
        self.extract_among(span, &[]).ok().map(|mut edits| edits.remove(0))
    }

    /// The same, with the edits of this text and then those of each other file. `others` must have
    /// all that import this one, directly or not, if the span [is in a module](Self::is_in_module).
    ///
    /// # Errors
    /// The reason why not, for the user.
    #[doc(hidden)]
    pub fn extract_among(&self, span: Span, others: &[&Self]) -> Result<Vec<Vec<Edit>>, String> {
        let region = self.movable_region(span)?;
        self.net().ok_or("the file has errors")?;
        let mut extraction = Extraction::new(self, region)?;
        let mut edits = vec![extraction.edits()?];
        for other in others {
            edits.push(extraction.redirections(other)?);
        }
        let (documents, edits) =
            ([&[self], others].concat(), Vec::from_iter(edits.into_iter().map(in_order)));
        for change in changes(&documents, &edits) {
            let change = change?;
            let before = change.before;
            extraction.doubt(before, |span| before.always_reads(span)).map_or(Ok(()), Err)?;
            change
                .keeps_meaning()
                .map_err(|harm| extraction.doubt(before, |_| false).unwrap_or(harm))?;
        }
        Ok(edits)
    }

    /// Whether a span lies within a module, which other files may use.
    #[doc(hidden)]
    pub fn is_in_module(&self, span: Span) -> bool {
        self.module_around(span).is_some_and(|item| item.span != span)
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
    fn new(document: &'a Document, region: Span) -> Result<Self, String> {
        let mut rounds = Vec::new();
        for item in document
            .local_items_around(region)
            .into_iter()
            .filter(|item| !region.contains(item.span))
        {
            if let ItemView::For(binders, _) = item.view() {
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
        let this = Self {
            document,
            region,
            rounds,
            moved,
            instance,
            bindings: Vec::new(),
            inner: Vec::new(),
        };
        match document.occurrences().iter().find_map(|one| this.obstacle(one)) {
            Some(obstacle) => Err(obstacle),
            None if this.moved.is_empty() => {
                Err("the selection declares no place, transition or instance".into())
            }
            None => Ok(this),
        }
    }

    fn obstacle(&self, one: &Occurrence) -> Option<String> {
        let (is_within, name) =
            (self.region.contains(one.whole), || quoted(self.document.slice(one.whole)));
        let is_moved = one.role.declares() && self.moved.contains(&one.entity);
        match one.entity {
            Entity::Value(declared) if !is_within && self.region.contains(declared) => {
                Some(format!("the constant {} is also used outside the selection", name()))
            }
            _ if is_moved && !is_within => Some(format!(
                "all declarations of a name move together; select that of {} too",
                name()
            )),
            _ if is_moved
                && self.split(self.document, one).is_none_or(|split| split.0 != self.rounds) =>
            {
                Some(self.say_unindexed(name()))
            }
            _ => None,
        }
    }

    fn say_unindexed(&self, name: String) -> String {
        let rounds = quoted(&self.rounds.join(", "));
        format!(
            "each round of the loop gets an instance, so the indices of {name} must start with {rounds}"
        )
    }

    fn doubt(&self, document: &Document, is_tried: impl Fn(Span) -> bool) -> Option<String> {
        let skipped: FxHashSet<_> = document
            .parse
            .skipped_names()
            .iter()
            .map(|name| document.parse.text_of(name.symbol))
            .collect();
        let is_skipped = |entity: &&Entity| matches!(entity, Entity::Nodes(family) if skipped.contains(&*family.base));
        match self.moved.iter().any(is_skipped) {
            true => Some(format!("{} has syntax errors", document.say_file())),
            false => document.doubt_about(self.moved.iter().copied(), is_tried),
        }
    }

    /// A moved name as the indices that choose its instance, and what is left of it.
    fn split<'d>(
        &self,
        document: &'d Document,
        name: &Occurrence,
    ) -> Option<(Vec<&'d str>, String)> {
        let mut indices: Vec<_> =
            document.indices(name).into_iter().map(|index| document.slice(index)).collect();
        let own =
            (indices.len() >= self.rounds.len()).then(|| indices.split_off(self.rounds.len()))?;
        Some((indices, format!("{}{}", document.slice(name.name.span), bracketed(&own))))
    }

    fn seen_from_outside(&self, document: &Document, name: &Occurrence) -> Result<String, String> {
        let unindexed = || self.say_unindexed(quoted(document.slice(name.segment)));
        let (lead, rest) = self.split(document, name).ok_or_else(unindexed)?;
        Ok(format!("{}{}.{rest}", self.instance, bracketed(&lead)))
    }

    /// Leads the mentions outside the region through the new instance.
    fn redirections(&self, document: &Document) -> Result<Vec<Edit>, String> {
        let is_outside = |one: &Occurrence| {
            !std::ptr::eq(document, self.document) || !self.region.contains(one.whole)
        };
        // Other files have top-level nodes of their own.
        let is_shared = |one: &Occurrence| {
            std::ptr::eq(document, self.document) || one.entity.module().is_some()
        };
        let all = document.occurrences().iter();
        all.filter(|one| self.moved.contains(&one.entity) && is_outside(one) && is_shared(one))
            .map(|one| Ok(Edit::replace(one.segment, self.seen_from_outside(document, one)?)))
            .collect()
    }

    /// Whether a node can be an argument, which is evaluated once, and before all within the region.
    fn can_pass(&self, node: Span) -> Result<(), String> {
        let (document, name) = (self.document, quoted(self.document.slice(node)));
        let all = document.occurrences();
        let from = all.partition_point(|one| one.name.span.start < node.start);
        let mut indices = all[from..].iter().take_while(|one| one.name.span.end <= node.end);
        let is_inner = |one: &&Occurrence| matches!(one.entity, Entity::Value(declared) if self.region.contains(declared));
        if let Some(variable) = indices.find(is_inner) {
            return Err(format!(
                "{name} depends on {}, but a parameter is just one node; select its declaration too",
                quoted(document.slice(variable.whole))
            ));
        }
        // No trial can tell what a branch needs that is off.
        let mut around = document.items_around(node).into_iter();
        let is_choice = |item: &Item| matches!(item.view(), ItemView::If(_));
        let is_guarded =
            around.clone().any(|item| is_choice(item) && self.region.contains(item.span));
        let may_be_off = around.any(|item| {
            !self.region.contains(item.span) && (is_choice(item) || item.module().is_some())
        });
        match is_guarded && may_be_off && document.slice(node).contains('[') {
            true => Err(format!(
                "{name} may exist only where its `if` holds, so it cannot be an argument"
            )),
            false => Ok(()),
        }
    }

    /// `first` and `last` are the ends of one name, which may have dots.
    fn mention(&mut self, first: &Occurrence, last: &Occurrence) -> Result<(), String> {
        let (document, is_moved) = (self.document, self.moved.contains(&first.entity));
        if let Some((_, own)) =
            self.split(document, first).filter(|split| is_moved && split.0 == self.rounds)
        {
            let lead = document
                .indices(first)
                .get(self.rounds.len())
                .map_or(first.segment.end, |index| index.start);
            let kept = document.slice(Span::new(lead, first.segment.end)).len();
            let start =
                if kept == 0 { own } else { format!("{}[", document.slice(first.name.span)) };
            self.inner.push(Edit::replace(Span::new(first.segment.start, lead), start));
            return Ok(());
        }
        self.can_pass(last.whole)?;
        let argument = match is_moved {
            true => {
                self.seen_from_outside(document, first)?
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
        Ok(())
    }

    /// The constants and variables that the body still uses, and would no longer see.
    fn constants(&self, within: &[&Occurrence]) -> Vec<Binding> {
        let (document, mut seen) = (self.document, FxHashSet::default());
        let is_top_level = |declared| matches!(document.items_around(declared)[..], [item] if matches!(item.view(), ItemView::Const(..)));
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

    fn edits(&mut self) -> Result<Vec<Edit>, String> {
        let (document, region) = (self.document, self.region);
        let within: Vec<_> =
            document.occurrences().iter().filter(|one| region.contains(one.whole)).collect();
        let mut first = None;
        for &one in within.iter().filter(|one| matches!(one.entity, Entity::Nodes(_))) {
            let start = *first.get_or_insert(one);
            if one.role != Role::Entered {
                self.mention(start, one)?;
                first = None;
            }
        }
        let mut edits = self.redirections(document)?;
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
        Ok(edits)
    }
}
