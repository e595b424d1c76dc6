//! Quick fixes. Each is tried on a copy of the text before it is offered.

mod allow;
mod alternate;
mod copies;
mod ends;
mod imports;
mod lock;
mod missing;
mod model;
mod names;
mod paths;
mod signs;
mod spelling;
mod start;
mod tokens;
mod trial;
mod unused;

use pnet_analysis::{Analysis, Options};
use pnet_net::{FindingKind, TransitionId, Witness};
use pnet_source::Span;
use pnet_syntax::ast::NodeName;
use pnet_syntax::{spell_name, split_indices};

use self::trial::Bench;
use crate::diagnostics::Group;
use crate::editing::edit::in_order;
use crate::phrasing::rich_text::{code, plain};
use crate::phrasing::wording::list;
use crate::{Analysed, Document, Edit, Node, finding_code};

/// A change to the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does to the net, side effects included.
    pub title: String,
    /// The edits, in order and apart.
    pub edits: Vec<Edit>,
    /// The code of the diagnostic that it ends or hides.
    pub code: &'static str,
    /// The span of that diagnostic.
    pub span: Span,
    /// Whether it is the obvious one.
    pub preferred: bool,
    /// It adds a deadlock or may do so, or it may break a claim.
    is_risky: bool,
}

impl Fix {
    /// Whether it adds a deadlock or may do so, or may break a claim. Its title says which.
    pub fn is_risky(&self) -> bool {
        self.is_risky
    }

    pub(crate) fn new(line: &str, edits: Vec<Edit>, code: &'static str, span: Span) -> Self {
        Self {
            title: plain(line),
            edits: in_order(edits),
            code,
            span,
            preferred: false,
            is_risky: false,
        }
    }

    fn of(group: &Group, line: &str, edits: Vec<Edit>) -> Self {
        Self::new(line, edits, finding_code(group.kind), group.span)
    }
}

impl Document {
    /// The fixes for the diagnostics at a span, and for the findings of the nodes named there.
    ///
    /// All the trials together keep to the budget of `options`. A fix that is not proved by then
    /// is left out, and so is one that breaks a claim. Those that may add a deadlock come last.
    pub fn fixes(&self, span: Span, analysis: Option<&Analysis>, options: &Options) -> Vec<Fix> {
        self.find_fixes(span, analysis, options)
            .into_iter()
            .map(|fix| self.with_reach(fix))
            .collect()
    }

    /// Says in the title which modules the fix edits.
    fn with_reach(&self, mut fix: Fix) -> Fix {
        let edited = |edit: &Edit| {
            let module = self.module_around(edit.span)?.module()?;
            let is_inside =
                module.body.span.start < edit.span.start && edit.span.end < module.body.span.end;
            module.name.filter(|_| is_inside).map(|name| code(self.parse.text_of(name.symbol)))
        };
        let mut modules: Vec<_> = fix.edits.iter().filter_map(edited).collect();
        modules.dedup();
        if !modules.is_empty() {
            fix.title += &plain(&format!(
                "; this changes every instance of {}",
                list(modules.into_iter(), 2)
            ));
        }
        fix
    }

    fn find_fixes(&self, span: Span, analysis: Option<&Analysis>, options: &Options) -> Vec<Fix> {
        const MOST_DIAGNOSTICS: usize = 6;
        let mut fixes = Vec::new();
        let diagnostics = self.diagnostics(analysis);
        let here = diagnostics.iter().filter(|problem| problem.span.touches(span));
        let here: Vec<_> = here.take(MOST_DIAGNOSTICS).collect();
        for problem in &here {
            fixes.extend(names::fixes(self, problem));
            fixes.extend(spelling::fix(self, problem).or_else(|| signs::fix(self, problem)));
            fixes.extend(unused::fix(self, problem));
            fixes.extend(allow::warning(self, problem, &diagnostics));
            fixes.extend(allow::vacuous_claim(self, problem));
        }
        let Some(known) = analysis.and_then(|analysis| Analysed::new(self, analysis)) else {
            missing::offer(self, &here, &mut fixes);
            return fixes;
        };
        let (groups, bench) = (known.groups(), Bench::new(known, options));
        for problem in here {
            fixes.splice(0..0, start::fix(&bench, problem));
            fixes.extend(ends::fix(&bench, problem));
            fixes.extend(allow::deadlock(self, problem));
        }
        let named =
            self.occurrence_at(span.start).map_or(Vec::new(), |name| self.instances(name.whole));
        let mut near: Vec<_> =
            groups.iter().filter(|g| g.span.touches(span) || self.involves(g, &named)).collect();
        near.sort_by_key(|group| !group.span.touches(span));
        near.truncate(MOST_DIAGNOSTICS);
        for group in &near {
            match group.kind {
                FindingKind::Violation => fixes.extend(lock::fix(&bench, group)),
                FindingKind::Conflict => {
                    fixes.extend(tokens::fix(&bench, group));
                    fixes.extend(copies::fix(&bench, group));
                    fixes.extend(alternate::fix(&bench, group));
                }
            }
        }
        let is_violation = |kind| kind == FindingKind::Violation;
        if let Some(group) = near.iter().find(|group| is_violation(group.kind))
            && known.analysis.findings().filter(|w| is_violation(w.kind())).count()
                > group.witnesses.len()
        {
            fixes.extend(lock::fix_all(&bench, group.span));
        }
        fixes.extend(near.iter().filter_map(|group| allow::finding(known, group)));
        let mut titles = std::collections::HashSet::new();
        fixes.retain(|fix| titles.insert(fix.title.clone()));
        fixes.sort_by_key(|fix| fix.is_risky);
        fixes
    }

    /// Adds the locks that make the whole net a structural conflict net, if it is not one.
    pub fn fix_all(&self, analysis: &Analysis, options: &Options) -> Option<Fix> {
        let known = Analysed::new(self, analysis)?;
        let first = known.groups().into_iter().find(|group| group.kind == FindingKind::Violation);
        lock::fix_all(
            &Bench::new(known, options),
            first.map_or_else(Span::default, |group| group.span),
        )
        .map(|fix| self.with_reach(fix))
    }

    /// Whether one of the sorted nodes is a place of the group, or takes from one.
    fn involves(&self, group: &Group, nodes: &[Node]) -> bool {
        let is_named = |node: Node| nodes.binary_search(&node).is_ok();
        group.places().into_iter().any(|place| {
            is_named(place.into())
                || self.partial_net().consumers(place).iter().any(|arc| is_named(arc.0.into()))
        })
    }

    /// Another base name with the indices of `like`, as they are written.
    fn indexed_like(&self, base: &str, like: &NodeName) -> String {
        let indices = match like.indices[..] {
            [] => split_indices(self.parse.text_of(like.base.symbol)).1,
            _ => self.slice(Span::new(like.base.span.end, like.span.end)),
        };
        format!("{}{indices}", spell_name(base))
    }

    /// A node's name with its indices run in, as the stem of a new name: `fork_0`.
    fn stem(&self, node: impl Into<Node>) -> String {
        run_in(self.local_name(node))
    }

    /// Adds an item at the end of the file, where it sees every node by its whole name.
    fn append(&self, item: &str) -> Option<Edit> {
        Some(self.insert_after(self.parse.items().last()?, item))
    }

    /// Adds arcs to one transition, whichever module declares it.
    fn extension(&self, transition: TransitionId, input: &str, output: &str) -> Option<Edit> {
        self.append(&format!("extend {}: {input} -> {output}", self.reference(transition)))
    }

    /// The first witness, if the others are only those of other instances of its module.
    fn one_for_each_instance<'g>(&self, group: &Group<'g>) -> Option<&'g Witness> {
        let first = *group.witnesses.first()?;
        let is_alike = |other: &&Witness| {
            self.span(other.place()) == self.span(first.place())
                && self.local_name(other.place()) == self.local_name(first.place())
        };
        group.witnesses.iter().all(is_alike).then_some(first)
    }

    /// Whether a declaration makes this node and no other, within its instance.
    fn is_alone(&self, node: impl Into<Node>) -> bool {
        let node = node.into();
        let (span, owner) = (self.span(node), self.owner(node));
        self.nodes()
            .filter(|&other| self.span(other) == span && self.owner(other) == owner)
            .nth(1)
            .is_none()
    }
}

/// A name without its brackets and dots.
fn run_in(name: &str) -> String {
    let segment = |segment| {
        let (base, indices) = split_indices(segment);
        format!("{base}{}", indices.replace(['[', ','], "_").replace(']', ""))
    };
    name.split('.').map(segment).collect::<Vec<_>>().join("_")
}
