//! Tries a fix on a copy, and finds out what else it does.

use std::cell::OnceCell;
use std::time::Instant;

use pnet_analysis::{Analysis, Answer, Effort, Options, Verdict, analyse};
use pnet_net::{FindingKind, PlaceId, TransitionId};

use super::Fix;
use crate::diagnostics::Group;
use crate::editing::edit::in_order;
use crate::phrasing::wording::noun;
use crate::{Analysed, Document, Edit, apply};

/// The text as it is, and the time that is left for trials.
pub(super) struct Bench<'a> {
    pub(super) document: &'a Document,
    pub(super) analysis: &'a Analysis,
    pub(super) baseline: OnceCell<Analysis>,
    options: &'a Options,
    start: Instant,
}

impl<'a> Bench<'a> {
    pub(super) fn new(Analysed { document, analysis }: Analysed<'a>, options: &'a Options) -> Self {
        Self { document, analysis, baseline: OnceCell::new(), options, start: Instant::now() }
    }

    /// For one search. It gets a part of the time, so that a hard one leaves some to the others.
    pub(super) fn options(&self) -> Options {
        let left = self.options.budget.saturating_sub(self.start.elapsed());
        self.options.clone().with_budget(left / 3).with_previous(Some(self.analysis.clone()))
    }

    pub(super) fn is_over(&self) -> bool {
        self.start.elapsed() >= self.options.budget || self.options.cancel.is_cancelled()
    }

    /// None if the edits break the text, or one of its claims.
    pub(super) fn try_out(&self, edits: &[Edit]) -> Option<Trial<'_>> {
        if self.is_over() {
            return None;
        }
        let document =
            self.document.sibling(apply(self.document.text(), &in_order(edits.to_vec())))?;
        let options = thorough(&document, self.options().with_dead_transitions(true));
        let analysis = analyse(document.net()?, &options);
        let trial = Trial { bench: self, document, analysis, risks: OnceCell::new() };
        (!trial.breaks_a_claim()).then_some(trial)
    }

    /// The trial, if it proves every finding of the group gone.
    pub(super) fn prove(&self, group: &Group, edits: &[Edit]) -> Option<Trial<'_>> {
        self.try_out(edits)
            .filter(|trial| group.places().into_iter().all(|place| trial.ends(group.kind, place)))
    }
}

pub(super) fn thorough(document: &Document, options: Options) -> Options {
    document.ask(options.with_deadlocks(Effort::Full)).with_boundedness(Effort::None)
}

pub(super) struct Trial<'a> {
    pub(super) bench: &'a Bench<'a>,
    pub(super) document: Document,
    pub(super) analysis: Analysis,
    risks: OnceCell<Vec<String>>,
}

impl Trial<'_> {
    fn risks(&self) -> &[String] {
        self.risks.get_or_init(|| self.find_risks())
    }

    /// The fix that was tried, with its place in the list.
    pub(super) fn rank(&self, fix: Fix) -> Fix {
        Fix { is_risky: !self.risks().is_empty(), ..fix }
    }

    fn ends(&self, kind: FindingKind, old: PlaceId) -> bool {
        let place = self.analysis.net().find_place(self.bench.document.name(old));
        place.is_none_or(|place| self.analysis.answer(place, kind).reason().is_some())
    }

    fn before(&self, place: PlaceId) -> Option<PlaceId> {
        self.bench.analysis.net().find_place(self.document.name(place))
    }

    /// The places that now have a finding, and had this verdict on being free of it.
    fn found(&self, kind: FindingKind, was_free: Verdict) -> Vec<PlaceId> {
        let was = |place| match self.before(place).map(|old| self.bench.analysis.answer(old, kind))
        {
            None | Some(Answer::Absent(_)) => Verdict::Yes,
            Some(Answer::Present(_)) => Verdict::No,
            Some(Answer::Unknown) => Verdict::Unknown,
        };
        let findings = self.analysis.findings().filter(|witness| witness.kind() == kind);
        findings.map(|witness| witness.place()).filter(|&place| was(place) == was_free).collect()
    }

    /// The places with a finding that was proved absent before, or that are new.
    pub(super) fn added(&self, kind: FindingKind) -> Vec<PlaceId> {
        self.found(kind, Verdict::Yes)
    }

    pub(super) fn is_new(&self, place: PlaceId) -> bool {
        self.before(place).is_none()
    }

    /// What the net gains, with each instance of a loop.
    pub(super) fn new_places(&self) -> Vec<PlaceId> {
        self.analysis.net().places().filter(|&place| self.is_new(place)).collect()
    }

    /// The transitions whose verdict on firing has made one of these changes.
    fn changed(&self, changes: &[(Verdict, Verdict)]) -> Vec<TransitionId> {
        let before = self.bench.analysis;
        let has_changed = |&t: &TransitionId| {
            let old = before.net().find_transition(self.document.name(t));
            old.is_some_and(|old| {
                changes.contains(&(before.can_fire(old), self.analysis.can_fire(t)))
            })
        };
        self.analysis.net().transitions().filter(has_changed).collect()
    }

    /// Whether a transition is now proved dead that was not.
    pub(super) fn kills(&self) -> bool {
        !self.changed(&[(Verdict::Yes, Verdict::No), (Verdict::Unknown, Verdict::No)]).is_empty()
    }

    /// The end of a title. `mentioned` picks the new conflicts that the title has spoken of.
    ///
    /// An effect is stated outright only if both the net before and the net after are decided.
    pub(super) fn side_effects(&self, mentioned: impl Fn(PlaceId) -> bool) -> String {
        use Verdict::{No, Unknown, Yes};
        let mut effects = self.risks().to_vec();
        for (was_free, verb) in [(Yes, "adds"), (Unknown, "may add")] {
            for kind in FindingKind::ALL {
                let mut places = self.found(kind, was_free);
                places.retain(|&place| kind == FindingKind::Violation || !mentioned(place));
                if !places.is_empty() {
                    let places = self.document.say_all(&places, 2);
                    effects.push(format!("{verb} a {} at {places}", noun(kind)));
                }
            }
        }
        for (changes, verb) in
            [(&[(Yes, No)][..], "stops"), (&[(Yes, Unknown), (Unknown, No)], "may stop")]
        {
            let transitions = self.changed(changes);
            if !transitions.is_empty() {
                let transitions = self.document.say_all(&transitions, 2);
                effects.push(format!("{verb} {transitions} from ever firing"));
            }
        }
        if !self.analysis.is_complete() {
            effects.push("may add findings, as some questions are still open".into());
        }
        if effects.is_empty() { String::new() } else { format!(" ({})", effects.join("; ")) }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use pnet_source::Span;

    use super::*;
    use crate::phrasing::rich_text::plain;

    #[test]
    fn only_what_was_decided_before_is_said_to_change() {
        let document = Document::new(
            "place a = 1, b, s, x, y  transition go: a -> b + s + x + y  transition stop: b -> ()
             transition t: s + x -> ()  transition u: s + y -> ()",
        );
        let patient = Options::default().with_budget(Duration::from_secs(300));
        let effects = |options: &Options, (old, new): (&str, &str)| {
            let before = analyse(document.net().unwrap(), options);
            let bench = Bench::new(Analysed::new(&document, &before).unwrap(), &patient);
            let at = document.text().find(old).unwrap();
            let edit = Edit::replace(Span::new(at, at + old.len()), new);
            bench.try_out(&[edit]).unwrap().side_effects(|_| false)
        };
        let (starve, cancelled) = (("stop: b", "stop: 2*b"), Options::default());
        cancelled.cancel.cancel();
        assert_eq!(plain(&effects(&patient, starve)), " (stops `stop` from ever firing)");
        assert_eq!(
            plain(&effects(&cancelled, starve)),
            " (may add a conflict at `s`; may stop `stop` from ever firing)"
        );
    }
}
