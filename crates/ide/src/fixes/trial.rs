//! Tries a fix on a copy, and finds out what else it does.

use std::time::Instant;

use pnet_analysis::{Analysis, Options, Verdict, analyse};
use pnet_net::{FindingKind, PlaceId, TransitionId};

use crate::diagnostics::Group;
use crate::editing::edit::in_order;
use crate::phrasing::wording::noun;
use crate::{Analysed, Document, Edit, apply};

/// The text as it is, and the time that is left for trials.
pub(super) struct Bench<'a> {
    pub(super) document: &'a Document,
    pub(super) analysis: &'a Analysis,
    options: &'a Options,
    start: Instant,
}

impl<'a> Bench<'a> {
    pub(super) fn new(Analysed { document, analysis }: Analysed<'a>, options: &'a Options) -> Self {
        Self { document, analysis, options, start: Instant::now() }
    }

    /// For one search. It gets a part of the time, so that a hard one leaves some to the others.
    pub(super) fn options(&self) -> Options {
        let left = self.options.budget.saturating_sub(self.start.elapsed());
        self.options.clone().with_budget(left / 3).with_previous(Some(self.analysis.clone()))
    }

    pub(super) fn is_over(&self) -> bool {
        self.start.elapsed() >= self.options.budget || self.options.cancel.is_cancelled()
    }

    /// None if the edits break the text.
    pub(super) fn try_out(&self, edits: &[Edit]) -> Option<Trial<'_>> {
        if self.is_over() {
            return None;
        }
        let document =
            self.document.sibling(apply(self.document.text(), &in_order(edits.to_vec())))?;
        let analysis = analyse(document.net()?, &self.options().with_dead_transitions(true));
        Some(Trial { bench: self, document, analysis })
    }

    /// The trial, if it proves every finding of the group gone.
    pub(super) fn prove(&self, group: &Group, edits: &[Edit]) -> Option<Trial<'_>> {
        self.try_out(edits)
            .filter(|trial| group.places().into_iter().all(|place| trial.ends(group.kind, place)))
    }
}

pub(super) struct Trial<'a> {
    bench: &'a Bench<'a>,
    pub(super) document: Document,
    pub(super) analysis: Analysis,
}

impl Trial<'_> {
    fn ends(&self, kind: FindingKind, old: PlaceId) -> bool {
        let place = self.analysis.net().find_place(self.bench.document.name(old));
        place.is_none_or(|place| self.analysis.answer(place, kind).reason().is_some())
    }

    fn before(&self, place: PlaceId) -> Option<PlaceId> {
        self.bench.analysis.net().find_place(self.document.name(place))
    }

    /// The places with a finding that was not known before.
    pub(super) fn added(&self, kind: FindingKind) -> Vec<PlaceId> {
        let had = |place| {
            self.before(place)
                .is_some_and(|old| self.bench.analysis.answer(old, kind).witness().is_some())
        };
        let findings = self.analysis.findings().filter(|witness| witness.kind() == kind);
        findings.map(|witness| witness.place()).filter(|&place| !had(place)).collect()
    }

    pub(super) fn is_new(&self, place: PlaceId) -> bool {
        self.before(place).is_none()
    }

    /// The transitions that now have this verdict on firing, and had a better one.
    fn worsened(&self, to: Verdict) -> Vec<TransitionId> {
        let was = |t| {
            self.bench
                .analysis
                .net()
                .find_transition(self.document.name(t))
                .map(|t| self.bench.analysis.can_fire(t))
        };
        let is_worse = |&t: &TransitionId| {
            self.analysis.can_fire(t) == to
                && was(t).is_some_and(|was| was != to && was != Verdict::No)
        };
        self.analysis.net().transitions().filter(is_worse).collect()
    }

    pub(super) fn kills(&self) -> bool {
        !self.worsened(Verdict::No).is_empty()
    }

    /// The end of a title. `mentioned` picks the new conflicts that the title has spoken of.
    pub(super) fn side_effects(&self, mentioned: impl Fn(PlaceId) -> bool) -> String {
        let mut effects = Vec::new();
        for kind in FindingKind::ALL {
            let mut places = self.added(kind);
            places.retain(|&place| kind == FindingKind::Violation || !mentioned(place));
            if !places.is_empty() {
                effects.push(format!(
                    "adds a {} at {}",
                    noun(kind),
                    self.document.say_all(&places, 2)
                ));
            }
        }
        for (verdict, verb) in [(Verdict::No, "stops"), (Verdict::Unknown, "may stop")] {
            let transitions = self.worsened(verdict);
            if !transitions.is_empty() {
                effects.push(format!(
                    "{verb} {} from ever firing",
                    self.document.say_all(&transitions, 2)
                ));
            }
        }
        if !self.analysis.is_complete() {
            effects.push("may add findings, as not all is decided".into());
        }
        if effects.is_empty() { String::new() } else { format!(" ({})", effects.join("; ")) }
    }
}
