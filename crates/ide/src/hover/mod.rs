//! What resting the mouse on a name or a claim shows.

mod claim;
mod module;
mod net;
mod place;
mod transition;
mod written;

use std::time::Instant;

use pnet_analysis::Options;
use pnet_model::Site;
use pnet_net::{FindingKind, Witness};
use pnet_source::Span;

use crate::document::items_around;
use crate::navigating::occurrences::{Entity, Family, Occurrence, Role};
use crate::phrasing::rich_text::{RichText, code, strong};
use crate::phrasing::wording;
use crate::{Analysed, Document, Node, ScenarioLink, WitnessLink};

/// What to show, and for which text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The name or claim that it is about.
    pub span: Span,
    /// What to show.
    pub text: RichText,
    /// The witnesses of the findings that it speaks of.
    pub witnesses: Vec<WitnessLink>,
    /// The other traces that it speaks of.
    pub scenarios: Vec<ScenarioLink>,
}

/// How many entries of a list get a line of their own, and how many names a line holds.
const MOST_LINES: usize = 5;
const MOST_NAMES: usize = 6;

impl Document {
    /// The hover at an offset. `options` limit the search for a transition's rivals.
    ///
    /// While the text has errors, `known` may be about the last text that had none.
    pub fn hover(
        &self,
        offset: usize,
        known: Option<Analysed>,
        options: &Options,
    ) -> Option<Hover> {
        let Some(occurrence) = self.occurrence_at(offset) else {
            return self.hover_claim(offset, known);
        };
        let mut witnesses = Vec::new();
        let text = match &occurrence.entity {
            Entity::Nodes(family) if matches!(occurrence.role, Role::Instance | Role::Entered) => {
                let text;
                (text, witnesses) = self.hover_instance(occurrence, family, known)?;
                text
            }
            Entity::Module(key) => self.hover_module(self.module_by(key)?),
            &Entity::Alias(name) => self.hover_module(self.modules.find(0, name)?),
            Entity::Nodes(family) => {
                let text;
                (text, witnesses) = self
                    .hover_nodes(occurrence, family, known, options)
                    .or_else(|| Some((self.hover_as_written(occurrence)?, Vec::new())))?;
                text
            }
            Entity::Value(declared) => self.hover_value(*declared)?,
            Entity::Net if self.has_only_modules() => self.name_net(),
            Entity::Net => {
                let mut text =
                    known.map_or(self, |known| known.document).describe_net(known, options);
                self.mark_if_stale(&mut text, known);
                text
            }
            Entity::Undeclared(_) => return None,
        };
        Some(Hover { span: occurrence.whole, text, witnesses, scenarios: Vec::new() })
    }

    fn mark_if_stale(&self, text: &mut RichText, known: Option<Analysed>) {
        match (self.net(), known) {
            (None, Some(_)) => text.paragraph(format!(
                "{} this is about the last text that had no errors.",
                strong("Out of date:")
            )),
            (None, None) => text.paragraph("The findings come once the text has no errors."),
            (Some(_), None) => text.paragraph("The analysis is still running."),
            (Some(_), Some(_)) => {}
        }
    }

    fn hover_nodes(
        &self,
        occurrence: &Occurrence,
        family: &Family,
        known: Option<Analysed>,
        options: &Options,
    ) -> Option<(RichText, Vec<WitnessLink>)> {
        let here = self.instances(occurrence.whole);
        let in_known = known.map_or(Vec::new(), |Analysed { document, .. }| match here[..] {
            _ if std::ptr::eq(document, self) => here.clone(),
            [] => document.nodes().filter(|&node| family.has(document.name(node))).collect(),
            _ => here.iter().flat_map(|&node| document.named(self.name(node))).collect(),
        });
        let known = known.filter(|_| !in_known.is_empty());
        let (document, nodes) = known.map_or((self, &here), |known| (known.document, &in_known));
        let has_finding =
            |&&node: &&Node| known.is_some_and(|known| !known.findings_near(node).is_empty());
        let node = *nodes.iter().find(has_finding).or(nodes.first())?;
        let mut text = match known {
            Some(known) => known.explain(node, options),
            None => document.introduce(node),
        };
        if nodes.len() > 1 {
            let name = code(self.slice(occurrence.whole));
            text.paragraph(format!("This is 1 of the {} instances of {name}.", nodes.len()));
        }
        self.mark_if_stale(&mut text, known);
        let links = |known: Analysed| {
            let findings = known.findings_near(node).into_iter().take(MOST_LINES);
            findings.map(|witness| known.link(occurrence.whole, witness)).collect()
        };
        Some((text, known.map(links).unwrap_or_default()))
    }

    fn hover_value(&self, declared: Span) -> Option<RichText> {
        let (mut text, name) = (RichText::default(), self.slice(declared));
        let is_constant = self.occurrence_at(declared.start)?.role == Role::Constant;
        let keyword = if is_constant { "const " } else { "" };
        text.declaration(&match self.model.values.get(&declared) {
            Some(&values) => format!("{keyword}{name} {}", wording::values(values)),
            None => format!("{keyword}{name}"),
        });
        if is_constant {
            self.add_doc(&mut text, declared);
        }
        Some(text)
    }

    fn add_doc(&self, text: &mut RichText, declared: Span) {
        self.add_doc_at(text, Site::new(0, declared));
    }

    /// A module's comment is not about its parameters.
    fn add_doc_at(&self, text: &mut RichText, declared: Site) {
        let item =
            items_around(self.modules.parse(&self.parse, declared.file), declared.span).pop();
        if let Some(doc) =
            item.filter(|item| item.module().is_none()).and_then(|item| item.doc.as_ref())
        {
            text.doc(doc);
        }
    }

    /// What the text alone says about a node.
    fn introduce(&self, node: Node) -> RichText {
        const MOST_TERMS: usize = 8;
        let (mut text, net, name) = (RichText::default(), self.partial_net(), self.spell(node));
        text.declaration(&match node {
            Node::Place(place) => {
                format!("place {name} = {}", net.initial().as_slice()[place.index()])
            }
            Node::Transition(t) => {
                let [pre, post] =
                    [net.pre(t), net.post(t)].map(|side| self.spell_sum(side, MOST_TERMS));
                format!("transition {name}: {pre} -> {post}")
            }
        });
        self.add_doc_at(
            &mut text,
            self.foreign_site(node).unwrap_or(Site::new(0, self.span(node))),
        );
        if let Node::Place(place) = node {
            place::add_arcs(&mut text, self, place);
        }
        text
    }
}

impl<'a> Analysed<'a> {
    /// What hovering a node shows. `options` limit the search for a transition's rivals, and for
    /// a run that hides a conflict.
    pub fn explain(self, node: Node, options: &Options) -> RichText {
        let (mut text, start) = (self.document.introduce(node), Instant::now());
        match node {
            Node::Place(place) => place::add_findings(&mut text, self, place),
            Node::Transition(t) => {
                transition::add_relations(&mut text, self, t, &self.analysis.relations(t, options));
            }
        }
        let rest = options.clone().with_budget(options.budget.saturating_sub(start.elapsed()));
        let conflict =
            self.findings_near(node).into_iter().find(|w| w.kind() == FindingKind::Conflict);
        if let Some(line) = conflict.and_then(|conflict| self.say_separation(conflict, &rest)) {
            text.paragraph(format!("{} {line}", strong("Runs:")));
        }
        text
    }

    fn findings_near(self, node: Node) -> Vec<&'a Witness> {
        let at = |place| {
            FindingKind::ALL
                .into_iter()
                .filter_map(move |kind| self.analysis.answer(place, kind).witness())
        };
        match node {
            Node::Place(place) => at(place).collect(),
            Node::Transition(transition) => {
                let near = self.analysis.net().pre(transition).iter().flat_map(|arc| at(arc.0));
                near.filter(|witness| witness.step().times(transition) > 0).collect()
            }
        }
    }
}
