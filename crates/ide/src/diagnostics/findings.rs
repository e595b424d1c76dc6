//! Violations and conflicts.

use std::collections::BTreeMap;

use pnet_model::Site;
use pnet_net::{FindingKind, PlaceId, TransitionId, Witness};
use pnet_source::{Problem, Severity, Span};

use super::problem;
use crate::phrasing::rich_text::plain;
use crate::phrasing::wording::count;
use crate::{Analysed, Document, finding_code};

/// The findings of one kind that sit on one span, as a loop's instances do.
pub(crate) struct Group<'a> {
    pub(crate) kind: FindingKind,
    pub(crate) span: Span,
    /// The arc, if a library has it.
    site: Option<Site>,
    /// At least one.
    pub(crate) witnesses: Vec<&'a Witness>,
}

impl<'a> Analysed<'a> {
    /// The findings that no `@allow` hides.
    pub(crate) fn groups(self) -> Vec<Group<'a>> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for witness in self.analysis.findings() {
            if !self.document.hides(witness.kind(), witness.place()) {
                groups
                    .entry((seat(self.document, witness), witness.kind()))
                    .or_default()
                    .push(witness);
            }
        }
        groups
            .into_iter()
            .map(|(((span, site), kind), witnesses)| Group { kind, span, site, witnesses })
            .collect()
    }
}

fn arc(document: &Document, place: PlaceId, transition: TransitionId) -> Span {
    let source = document.map().transition(transition);
    source.inputs.iter().find(|input| input.0 == place).map_or(source.node.span, |input| input.1)
}

/// The arc into the last-written transition of the witness.
pub(super) fn seat(document: &Document, witness: &Witness) -> (Span, Option<Site>) {
    let (members, place) = (witness.step().members().iter(), witness.place());
    let written = members.map(|&(t, _)| {
        (document.span(t), (arc(document, place, t), document.model.sites.input(t, place)))
    });
    written.max().unwrap_or_default().1
}

impl Group<'_> {
    pub(crate) fn places(&self) -> Vec<PlaceId> {
        self.witnesses.iter().map(|witness| witness.place()).collect()
    }

    pub(super) fn to_problem(&self, document: &Document) -> Problem {
        const MOST_RELATED: usize = 8;
        let (first, place) = (self.witnesses[0], self.witnesses[0].place());
        let mut line = document.say_finding(first);
        if self.witnesses.len() > 1 {
            line += &format!(" (1 of {} places with this finding)", self.witnesses.len());
        }
        let mut problem = problem(finding_code(self.kind), self.span, &line)
            .with_origin(self.site.and_then(|site| document.modules.origin(site)));
        if self.kind == FindingKind::Violation {
            problem.hint = Some(
                "this is not a structural conflict net, so a conflict can hide inside a single run"
                    .into(),
            );
        }
        if document.expects_none(self.kind) {
            problem.severity = Severity::Error;
        }
        let held = count(first.held(), "token");
        let then = if first.trace().is_empty() { "starts with" } else { "then holds" };
        if document.foreign_site(place).is_none() || document.span(place) != self.span {
            problem.related.push((
                document.span(place),
                plain(&format!("{} {then} {held}", document.say(place))),
            ));
        }
        for &(transition, _) in first.step().members().iter().take(MOST_RELATED) {
            let span = arc(document, place, transition);
            if span != self.span && problem.related.iter().all(|related| related.0 != span) {
                let takes = document.partial_net().takes(transition, place);
                problem
                    .related
                    .push((span, plain(&format!("{} takes {takes}", document.say(transition)))));
            }
        }
        problem
    }
}
