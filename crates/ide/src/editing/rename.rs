//! Gives a name, or a whole indexed family, another name.

use std::path::Path;

use pnet_source::{SourceFile, Span, quoted};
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
        self.rename_among(offset, new, &[]).map(|mut edits| edits.remove(0))
    }

    /// The same, with the edits of this text and then those of each other file. `others` must have
    /// the file that the name is [shared in](Self::shared_in), and all that may use it.
    ///
    /// # Errors
    /// A message for the user, when there is no name there or the new one would clash.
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
        let (home, all) =
            (self.shared_in(offset), || [self].into_iter().chain(others.iter().copied()));
        if let Some(home) = home.filter(|&home| all().all(|document| document.path() != Some(home)))
        {
            return Err(format!(
                "it is declared in {}, which cannot be edited",
                quoted(&home.to_string_lossy())
            ));
        }
        let takes_part = |document: &Self| home.is_some() || std::ptr::eq(document, self);
        let renamed = |document: &Self| match takes_part(document) {
            true => document.renaming(&here.entity, old, &new),
            false => Vec::new(),
        };
        let edits: Vec<_> = all().map(renamed).collect();
        let texts: Vec<_> =
            all().zip(&edits).map(|(document, edits)| apply(document.text(), edits)).collect();
        let changed: Vec<_> = all()
            .zip(&texts)
            .filter_map(|(document, text)| Some(SourceFile::new(document.path()?, text)))
            .collect();
        for (before, text) in all().zip(texts).filter(|entry| takes_part(entry.0)) {
            let after = before.sibling_among(text, &changed);
            let errors = |document: &Self, code| {
                document.reading_problems().iter().filter(|one| one.code == code).count()
            };
            let gains = |code| {
                after.as_ref().is_none_or(|after| errors(after, code) > errors(before, code))
            };
            if gains("duplicate-name")
                || after.as_ref().map(Self::bindings) != Some(before.bindings())
            {
                return Err(format!("{} is already in use", quoted(&new)));
            } else if gains("undefined-name") && before.net().is_some() {
                let file = before
                    .path()
                    .and_then(Path::file_name)
                    .map_or("the file".into(), |name| quoted(&name.to_string_lossy()));
                return Err(format!(
                    "{file} has this name within quotes and with dots; write that without the quotes first"
                ));
            }
        }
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
