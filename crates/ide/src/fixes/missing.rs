//! Declares all the places that arcs or instances name and nothing declares: as a fix, and for the picture.

use std::collections::BTreeMap;

use pnet_source::{Problem, Span};
use rustc_hash::FxHashSet;

use super::{Fix, names};
use crate::diagnostics::codes::UNDEFINED_NAME;
use crate::editing::edit::in_order;
use crate::navigating::occurrences::{Occurrence, Role};
use crate::phrasing::wording::count;
use crate::{Document, Edit, apply};

/// The text is read anew for each family of places, so these are limited, and so is the net.
const MOST_FAMILIES: usize = 32;
const MOST_NODES: usize = 20_000;

impl Document {
    /// The document as it would be with its missing places declared, if it has no other errors.
    /// Its pictures show those places faintly.
    pub fn sketch(&self) -> Option<Self> {
        let mut sketch = self.with_missing_places().filter(|sketch| sketch.net().is_some())?;
        let (before, after) = (self.partial_net(), sketch.partial_net().clone());
        let declared: FxHashSet<_> =
            before.places().map(|place| before.place_name(place)).collect();
        sketch.sketched =
            after.places().filter(|&place| !declared.contains(after.place_name(place))).collect();
        Some(sketch)
    }

    fn missing_places(&self) -> impl Iterator<Item = &Occurrence> {
        self.occurrences().iter().filter(|one| {
            matches!(one.role, Role::Consumed | Role::Produced | Role::Shared)
                && self.model.undeclared.contains_key(&one.whole)
        })
    }

    fn with_missing_places(&self) -> Option<Self> {
        if self.model.undeclared.is_empty() || self.nodes().nth(MOST_NODES).is_some() {
            return None;
        }
        let mut document = self.sibling(apply(self.text(), &self.plain_declarations()))?;
        for _ in 0..MOST_FAMILIES {
            let Some(missing) = document.missing_places().next() else { return Some(document) };
            let problem =
                document.reading_problems().iter().find(|one| one.span == missing.whole)?;
            let mut ways = names::declarations(&document, missing)?.into_iter();
            document = ways.find_map(|(_, edit)| names::mended(&document, problem, &edit))?;
        }
        None
    }

    /// One item for the missing places that have no indices, and one more in each module with any.
    fn plain_declarations(&self) -> Vec<Edit> {
        let (mut by_module, mut seen) = (BTreeMap::new(), FxHashSet::default());
        for missing in self.missing_places().filter(|one| one.whole == one.name.span) {
            let module = self.module_around(missing.whole).map(|item| item.span);
            if seen.insert((module, missing.name.symbol)) {
                by_module
                    .entry(module)
                    .or_insert((missing.whole, Vec::new()))
                    .1
                    .push(self.slice(missing.whole));
            }
        }
        let declare = |(first, names): (Span, Vec<&str>)| {
            Some(self.insert_before(
                self.local_items_around(first).first()?,
                &format!("place {}", names.join(", ")),
            ))
        };
        in_order(by_module.into_values().filter_map(declare).collect())
    }
}

/// Adds the fix where several names are missing. It comes first, unless a name looks misspelt.
pub(super) fn offer(document: &Document, here: &[&Problem], fixes: &mut Vec<Fix>) {
    let names: FxHashSet<_> = document.missing_places().map(|one| &one.entity).collect();
    let problem = here.iter().find(|one| one.code == UNDEFINED_NAME && names.len() > 1);
    let Some((problem, after)) =
        problem.and_then(|problem| Some((problem, document.with_missing_places()?)))
    else {
        return;
    };
    let gained =
        after.partial_net().place_count().saturating_sub(document.partial_net().place_count());
    let title = format!("Declare all {}", count(gained, "missing place"));
    let mut fix = Fix::new(
        &title,
        vec![difference(document.text(), after.text())],
        problem.code,
        problem.span,
    );
    let at =
        usize::from(fixes.first().is_some_and(|first| !first.edits[0].span.range().is_empty()));
    if at == 0 {
        fixes.iter_mut().for_each(|other| other.preferred = false);
        fix.preferred = true;
    }
    fixes.insert(at, fix);
}

/// One edit, of the lines from the first that differs to the last.
fn difference(before: &str, after: &str) -> Edit {
    fn shared<'a>(a: impl Iterator<Item = &'a str>, b: impl Iterator<Item = &'a str>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum()
    }
    let start = shared(before.split_inclusive('\n'), after.split_inclusive('\n'));
    let end = shared(
        before[start..].split_inclusive('\n').rev(),
        after[start..].split_inclusive('\n').rev(),
    );
    Edit::replace(Span::new(start, before.len() - end), &after[start..after.len() - end])
}
