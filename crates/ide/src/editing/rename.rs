//! Gives a name, or a whole indexed family, another name.

use pnet_source::{Span, quoted};
use pnet_syntax::ast::Name;
use pnet_syntax::{TokenKind, normalize, parse, spell_name, split_indices};
use rustc_hash::FxHashMap;

use super::edit::in_order;
use super::safety::{Change, changes};
use crate::navigating::occurrences::{Entity, Occurrence, Role};
use crate::{Document, Edit};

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
        self.rename_among(offset, new, &[]).map(|mut edits| edits.remove(0))
    }

    /// The same, with the edits of this text and then those of each other file. `others` must have
    /// the file that the name is [shared in](Self::shared_in), and all that may use it.
    ///
    /// # Errors
    /// A message for the user, when there is no name there, or some net would not stay the same.
    pub fn rename_among(
        &self,
        offset: usize,
        new: &str,
        others: &[&Self],
    ) -> Result<Vec<Vec<Edit>>, String> {
        let here = self.occurrence_at(offset).ok_or("there is no name here to rename")?;
        let (old, new) = (self.base_of(here), unquoted(new)?);
        if matches!(here.entity, Entity::Nodes(_)) && !split_indices(&new).1.is_empty() {
            return Err("give the name without indices".into());
        }
        let is_elsewhere = |one: &Occurrence| one.role != Role::Evaluated;
        if matches!(here.entity, Entity::Undeclared(_))
            && self.mentions(&here.entity).any(is_elsewhere)
        {
            return Err(format!(
                "the declaration of {} cannot be found; mend the import or the instance first",
                quoted(old)
            ));
        }
        let (home, all) =
            (self.shared_in(offset), || [self].into_iter().chain(others.iter().copied()));
        if let Some(home) = home.filter(|&home| all().all(|document| document.path() != Some(home)))
        {
            return Err(format!(
                "it is declared in {}, which cannot be edited",
                quoted(&home.to_string_lossy())
            ));
        }
        let documents: Vec<_> = all().take(if home.is_some() { usize::MAX } else { 1 }).collect();
        let mut edits: Vec<_> =
            documents.iter().map(|document| document.renaming(&here.entity, old, &new)).collect();
        for change in changes(&documents, &edits) {
            let change = change?;
            let Change { before, after, .. } = &change;
            let duplicates = |document: &Self| {
                document
                    .reading_problems()
                    .iter()
                    .filter(|one| one.code == "duplicate-name")
                    .count()
            };
            if let Some(doubt) =
                before.doubt_about([&here.entity], |span| before.always_reads(span))
            {
                return Err(doubt);
            } else if duplicates(after) > duplicates(before)
                || after.bindings() != before.bindings()
            {
                return Err(format!("{} is already in use", quoted(&new)));
            }
            change
                .keeps_meaning()
                .map_err(|harm| before.doubt_about([&here.entity], |_| false).unwrap_or(harm))?;
        }
        edits.resize(1 + others.len(), Vec::new());
        Ok(edits)
    }

    fn renaming(&self, entity: &Entity, old: &str, new: &str) -> Vec<Edit> {
        // A quoted `"fork[0]"` holds its indices.
        let edit = |name: Name| {
            let indices = &self.parse.text_of(name.symbol)[old.len()..];
            Edit::replace(name.span, spell_name(&format!("{new}{indices}")))
        };
        let mut edits: Vec<_> = self.mentions(entity).map(|mention| edit(mention.name)).collect();
        // What the parser passed over is renamed too, unless something else has the same name.
        if !edits.is_empty()
            && self
                .occurrences()
                .iter()
                .all(|other| other.entity == *entity || self.base_of(other) != old)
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
        in_order(edits)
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
