//! Gives a name, or a whole indexed family, another name.

use pnet_source::{Span, quoted};
use pnet_syntax::ast::Name;
use pnet_syntax::{TokenKind, normalize, parse, spell_name, split_indices};
use rustc_hash::FxHashMap;

use crate::editing::edit::in_order;
use crate::navigating::occurrences::{Entity, Occurrence};
use crate::{Document, Edit, apply};

impl Document {
    /// The name at an offset, as it would be offered for editing, and where it stands.
    pub fn rename_target(&self, offset: usize) -> Option<(Span, &str)> {
        let here = self.occurrence_at(offset)?;
        Some((here.name.span, self.base_of(here)))
    }

    fn base_of<'a>(&'a self, occurrence: &'a Occurrence) -> &'a str {
        match &occurrence.entity {
            Entity::Nodes(family) => &family.base,
            _ => self.parse.text_of(occurrence.name.symbol),
        }
    }

    /// The edits that rename what is at an offset. The new name may be given with or without quotes.
    ///
    /// # Errors
    /// A message for the user, when there is no name there or the new one would clash.
    pub fn rename(&self, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
        let here = self.occurrence_at(offset).ok_or("there is no name here to rename")?;
        let (old, new) = (self.base_of(here), unquoted(new)?);
        if matches!(here.entity, Entity::Nodes(_)) && !split_indices(&new).1.is_empty() {
            return Err("give the name without indices".into());
        }
        // A quoted `"fork[0]"` holds its indices.
        let edit = |name: Name| {
            let indices = &self.parse.text_of(name.symbol)[old.len()..];
            Edit::replace(name.span, spell_name(&format!("{new}{indices}")))
        };
        let mut edits: Vec<_> =
            self.mentions(&here.entity).map(|mention| edit(mention.name)).collect();
        // What the parser passed over is renamed too, unless something else has the same name.
        if self
            .occurrences()
            .iter()
            .all(|other| other.entity == here.entity || self.base_of(other) != old)
        {
            let skipped = self
                .parse
                .skipped_names()
                .iter()
                .filter(|name| self.parse.text_of(name.symbol) == old);
            edits.extend(skipped.map(|&name| edit(name)));
        }
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        let edits = in_order(edits);
        let duplicates = |document: &Self| {
            document.reading_problems().iter().filter(|p| p.code == "duplicate-name").count()
        };
        match self.sibling(apply(self.text(), &edits)) {
            Some(after)
                if after.bindings() == self.bindings()
                    && duplicates(&after) <= duplicates(self) =>
            {
                Ok(edits)
            }
            _ => Err(format!("{} is already in use", quoted(&new))),
        }
    }

    /// For each mention, the first mention of the same thing.
    fn bindings(&self) -> Vec<usize> {
        let mut firsts = FxHashMap::default();
        self.occurrences()
            .iter()
            .zip(0..)
            .map(|(one, at)| *firsts.entry(&one.entity).or_insert(at))
            .collect()
    }
}

fn unquoted(name: &str) -> Result<String, &'static str> {
    let (name, parsed) = (name.trim(), parse(name.trim()));
    match (parsed.tokens(), parsed.symbols()) {
        ([only], [text]) if only.kind == TokenKind::Quoted && !text.is_empty() => Ok(text.clone()),
        _ if name.is_empty() || name == "\"\"" => Err("a name cannot be empty"),
        _ if name.contains(char::is_control) => Err("a name cannot hold control characters"),
        _ => Ok(normalize(name).into_owned()),
    }
}
