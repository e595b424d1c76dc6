//! What a refactoring must keep, in each file that it can affect.

use pnet_net::Net;
use pnet_source::{SourceFile, Span, quoted};
use pnet_syntax::ast::{Item, ItemView, ParameterKind};
use pnet_syntax::split_indices;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::navigating::members::Members;
use crate::navigating::occurrences::{Entity, Family, Role};
use crate::{Document, Edit, apply};

/// What all constant parameters are in turn, when a module is tried by itself.
const TRIAL_VALUES: [u8; 4] = [2, 0, 1, 3];
const MOST_TRIED_MODULES: usize = 16;

/// One file, before and after its edits.
pub(super) struct Change<'a> {
    pub(super) before: &'a Document,
    pub(super) after: Document,
    edits: &'a [Edit],
}

/// Reads each file anew, among the others as they will be.
pub(super) fn changes<'a>(
    documents: &[&'a Document],
    edits: &'a [Vec<Edit>],
) -> impl Iterator<Item = Result<Change<'a>, String>> {
    let texts: Vec<_> =
        documents.iter().zip(edits).map(|(one, edits)| apply(one.text(), edits)).collect();
    let files = documents.iter().zip(&texts);
    let files: Vec<_> =
        files.filter_map(|(one, text)| Some(SourceFile::new(one.path()?, text))).collect();
    documents.iter().zip(edits).zip(texts).map(move |((&before, edits), text)| {
        let after = before.sibling_among(text, &files);
        let lost = || format!("a constant of {} is set from outside", before.say_file());
        Ok(Change { before, after: after.ok_or_else(lost)?, edits })
    })
}

impl Change<'_> {
    /// Whether the file's net stays the same but for names, and so do those of its modules.
    ///
    /// # Errors
    /// What would happen instead, for the user.
    pub(super) fn keeps_meaning(&self) -> Result<(), String> {
        let Self { before, after, edits } = self;
        compare(before, after, &before.say_file())?;
        if after.unresolved() > before.unresolved() {
            return Err(format!("a name in {} would no longer be declared", before.say_file()));
        }
        let is_edited = |item: &Item| edits.iter().any(|edit| item.span.contains(edit.span));
        let is_constant = |item: &&Item| matches!(item.view(), ItemView::Const(..));
        let affects_all = before.parse.items().iter().filter(is_constant).any(is_edited);
        // A new module comes before the one that it is taken from.
        let pairs = before.own_modules().rev().zip(after.own_modules().rev());
        let pairs = pairs.filter(|pair| affects_all || is_edited(pair.0));
        for (old, new) in pairs.take(MOST_TRIED_MODULES) {
            let name = old.module().and_then(|module| module.name);
            let what = format!(
                "an instance of {}",
                quoted(name.map_or("", |name| before.slice(name.span)))
            );
            for (old, new) in before.trials(old).zip(after.trials(new)) {
                compare(&old, &new, &what)?;
            }
        }
        Ok(())
    }
}

/// A text that has errors has no net to keep.
fn compare(before: &Document, after: &Document, what: &str) -> Result<(), String> {
    let Some(net) = before.net() else { return Ok(()) };
    if let Some(error) = after.reading_problems().first().filter(|_| after.net().is_none()) {
        return Err(format!("{what} would get an error: {}", error.message));
    }
    let [old, new] = [before, after].map(|one| one.claims().iter().map(|stated| &stated.claim));
    match are_alike(net, after.partial_net()) && old.eq(new) && before.finals() == after.finals() {
        true => Ok(()),
        false => Err(format!("the net or the claims of {what} would change")),
    }
}

/// The nodes keep their order, because an instance stands where its items stood.
fn are_alike(a: &Net, b: &Net) -> bool {
    a.initial() == b.initial()
        && a.transition_count() == b.transition_count()
        && a.transitions().all(|t| a.pre(t) == b.pre(t) && a.post(t) == b.post(t))
}

impl Document {
    pub(super) fn say_file(&self) -> String {
        let name = self.path().and_then(|path| path.file_name());
        name.map_or("the file".into(), |name| quoted(&name.to_string_lossy()))
    }

    fn own_modules(&self) -> impl DoubleEndedIterator<Item = &Item> {
        self.parse.items().iter().filter(|item| item.module().is_some())
    }

    /// Texts whose whole net is one instance of a module of this one.
    fn trials<'a>(&'a self, item: &'a Item) -> impl Iterator<Item = Self> + 'a {
        let is_seen = |item: &&Item| {
            matches!(item.view(), ItemView::Const(..) | ItemView::Module(_) | ItemView::Import(_))
        };
        let seen = self.parse.items().iter().filter(is_seen);
        let seen: String = seen.flat_map(|item| [self.slice(item.span), "\n"]).collect();
        let stem = self.fresh_name("trial", &mut Vec::new());
        let trial = move |value: u8| {
            let (module, mut text, mut arguments) = (item.module()?, seen.clone(), Vec::new());
            for (at, parameter) in module.parameters.iter().enumerate() {
                let node = format!("{stem}[{at}]");
                match parameter.kind {
                    ParameterKind::Place => text += &format!("place {node}\n"),
                    ParameterKind::Transition => text += &format!("transition {node}: () -> ()\n"),
                    _ => {}
                }
                let is_constant = parameter.kind == ParameterKind::Const;
                arguments.push(if is_constant { value.to_string() } else { node });
            }
            let name = self.slice(module.name?.span);
            self.sibling(text + &format!("instance {stem} = {name}({})", arguments.join(", ")))
        };
        let mut parameters = item.module().into_iter().flat_map(|module| &module.parameters);
        let varies = parameters.any(|parameter| parameter.kind == ParameterKind::Const);
        TRIAL_VALUES.into_iter().take(if varies { TRIAL_VALUES.len() } else { 1 }).filter_map(trial)
    }

    /// How many mentions have no declaration. Those in branches that are off count, too.
    fn unresolved(&self) -> usize {
        let (all, mut members) = (self.occurrences(), Members::new(self));
        let mut known: FxHashMap<_, _> =
            all.iter().filter(|one| one.role.declares()).map(|one| (&one.entity, true)).collect();
        let mut is_foreign = |entity: &Entity| match entity {
            Entity::Nodes(family) => members.declaring(family).is_some(),
            Entity::Undeclared(_) => false,
            _ => true,
        };
        let entities = all.iter().map(|one| &one.entity);
        entities.filter(|&one| !*known.entry(one).or_insert_with(|| is_foreign(one))).count()
    }

    /// Why some mention of these nodes may be missed. `is_tried` picks the places where reading the
    /// edited text will show whether it was.
    pub(super) fn doubt_about<'f>(
        &self,
        entities: impl IntoIterator<Item = &'f Entity>,
        is_tried: impl Fn(Span) -> bool,
    ) -> Option<String> {
        let mut by_base: FxHashMap<&str, Vec<&Family>> = FxHashMap::default();
        for entity in entities {
            if let Entity::Nodes(family) = entity {
                by_base.entry(&family.base).or_default().push(family);
            }
        }
        let (all, mut members) = (self.occurrences(), Members::new(self));
        let declared: FxHashSet<_> =
            all.iter().filter(|one| one.role.declares()).map(|one| &one.entity).collect();
        let (file, mut entered) = (self.say_file(), None);
        for one in all.iter().filter(|one| one.role != Role::Evaluated) {
            let Entity::Nodes(named) = &one.entity else {
                entered = None;
                continue;
            };
            let instance =
                std::mem::replace(&mut entered, (one.role == Role::Entered).then_some(named));
            if is_tried(one.whole) {
                continue;
            }
            let mut parts = named.base.split('.').map(|part| split_indices(part).0);
            if named.base.contains('.')
                && !declared.contains(&one.entity)
                && let Some(part) = parts.find(|part| by_base.contains_key(part))
            {
                return Some(format!(
                    "{file} has {} within quotes and with dots; write that without the quotes first",
                    quoted(part)
                ));
            }
            let Some((instance, families)) = instance.zip(by_base.get(&*named.base)) else {
                continue;
            };
            let mut modules = members.modules_of(0, instance);
            let own = Family { owner: None, ..named.clone() };
            modules.retain(|&id| members.of(0, Some(id)).contains_key(&own));
            if modules.iter().any(|&id| id != modules[0])
                && families
                    .iter()
                    .filter_map(|family| members.declaring(family))
                    .any(|id| modules.contains(&id))
            {
                return Some(format!(
                    "in {file}, {} may be an instance of several modules that declare {}",
                    quoted(&instance.base),
                    quoted(&named.base)
                ));
            }
        }
        None
    }

    /// Whether the file's own net takes in the text at a span, whatever its constants are.
    pub(super) fn always_reads(&self, span: Span) -> bool {
        self.net().is_some() && self.items_around(span).len() == 1
    }
}
