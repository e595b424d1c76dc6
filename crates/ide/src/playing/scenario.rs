//! The traces that can be played in the picture, and the links that lead to them.

use std::sync::Arc;

use pnet_analysis::{Cause, Judgement, Verdict};
use pnet_model::StatedClaim;
use pnet_net::{Claim, FindingKind, Net, Trace, Witness};
use pnet_source::Span;

use super::notes::Ending;
use crate::claims::weakest;
use crate::diagnostics::codes::UNBOUNDED_PLACE;
use crate::phrasing::rich_text::{code, plain};
use crate::{Analysed, Document};

/// Something that a trace shows. It goes by names, so it outlasts an edit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenario {
    /// A finding at the place of this name.
    Finding(FindingKind, String),
    /// A deadlock.
    Deadlock,
    /// How the place of this name grows without end.
    Growth(String),
    /// The counterexample to the claim with this [text](StatedClaim::text), or its example.
    Claim(String),
}

/// Leads to a scenario.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScenarioLink {
    /// What it belongs to.
    pub span: Span,
    /// What it says, as plain text.
    pub title: String,
    /// What it shows.
    pub scenario: Scenario,
}

/// Leads to the witness of a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WitnessLink {
    /// What it belongs to.
    pub span: Span,
    /// What it says, as plain text.
    pub title: String,
    /// The finding's kind.
    pub kind: FindingKind,
    /// The name of the finding's place.
    pub place: String,
}

impl From<WitnessLink> for ScenarioLink {
    fn from(WitnessLink { span, title, kind, place }: WitnessLink) -> Self {
        Self { span, title, scenario: Scenario::Finding(kind, place) }
    }
}

/// A scenario in one net.
pub(super) struct Script<'a> {
    pub(super) net: Arc<Net>,
    pub(super) trace: &'a Trace,
    pub(super) ending: Ending<'a>,
    /// All that it shows.
    pub(super) line: String,
    /// What is so at its end.
    pub(super) upshot: String,
}

impl Document {
    /// The example or counterexample of a claim, if it has one.
    pub(super) fn script_of_claim<'a>(
        &self,
        (text, claim): (&str, &'a Claim),
        judged: &'a Judgement,
    ) -> Option<Script<'a>> {
        let trace = judged.trace.as_deref()?;
        let ending = match (claim, &judged.pump) {
            (_, Some(pump)) => Ending::Pump(pump),
            (Claim::Always(met) | Claim::Never(met) | Claim::Reachable(met), _) => {
                Ending::Condition(met)
            }
            (Claim::Safe, _) => Ending::Crowded,
            (&Claim::FreeOf(kind), _) => Ending::Contest(kind),
            _ if judged.cause == Some(Cause::ImproperCompletion) => Ending::Leftovers,
            _ if self.shows_an_end(claim, judged) => Ending::Rest,
            _ => judged.transition.map_or(Ending::Halt, Ending::Starved),
        };
        let upshot = match &judged.pump {
            Some(pump) => self.say_round(pump),
            None => self.say_end(claim, judged, trace)?,
        };
        let outcome = if judged.verdict == Verdict::Yes { "holds" } else { "fails" };
        let line = format!("{} {outcome}: {}", code(text), self.say_evidence(claim, judged));
        Some(Script { net: self.net_for(claim), trace, ending, line, upshot })
    }

    fn say_round(&self, pump: &Trace) -> String {
        format!(
            "{} can repeat for ever, adding {} each time",
            self.say_trace(pump),
            self.say_gains(pump)
        )
    }
}

impl<'a> Analysed<'a> {
    /// None if the scenario is gone, or not decided yet.
    pub(super) fn script(self, scenario: &Scenario) -> Option<Script<'a>> {
        let Self { document, analysis } = self;
        let net = analysis.net().clone();
        let (trace, ending, line, upshot) = match scenario {
            Scenario::Finding(kind, place) => {
                return Some(
                    self.script_of(analysis.answer(net.find_place(place)?, *kind).witness()?),
                );
            }
            Scenario::Deadlock => return Some(self.script_of_deadlock(self.deadlock()?)),
            Scenario::Growth(place) => {
                let place = net.find_place(place)?;
                let growth = analysis.growths().iter().find(|one| one.places.contains(&place))?;
                let line = document.say_pump(&growth.trace, &growth.pump);
                (&*growth.trace, Ending::Pump(&growth.pump), line, document.say_round(&growth.pump))
            }
            Scenario::Claim(text) => {
                let (stated, judged) =
                    document.judgements(analysis).find(|one| one.0.text == *text)?;
                return self.script_of_claim(stated, judged);
            }
        };
        Some(Script { net, trace, ending, line, upshot })
    }

    fn script_of_deadlock(self, trace: &'a Trace) -> Script<'a> {
        let (line, upshot) = self.document.say_deadlock(trace);
        Script { net: self.analysis.net().clone(), trace, ending: Ending::Halt, line, upshot }
    }

    pub(super) fn script_of(self, witness: &'a Witness) -> Script<'a> {
        let (document, net) = (self.document, self.analysis.net().clone());
        let upshot =
            document.say_contest(witness.kind(), witness.place(), witness.step(), witness.held());
        let (trace, line) = (witness.trace(), document.say_finding(witness));
        Script { net, trace, ending: Ending::Finding(witness), line, upshot }
    }

    pub(super) fn script_of_claim(
        self,
        stated: &'a StatedClaim,
        judged: &'a Judgement,
    ) -> Option<Script<'a>> {
        if let Some(witness) = self.counterexample(&stated.claim) {
            return Some(self.script_of(witness));
        }
        if let Some(trace) = self.faulty_stop(&stated.claim, judged) {
            let script = self.script_of_deadlock(trace);
            return Some(Script {
                line: format!("{} fails: {}", code(&stated.text), script.line),
                ..script
            });
        }
        self.document.script_of_claim((&stated.text, &stated.claim), judged)
    }

    /// What the scenario shows, as a sentence, if it is still there.
    pub fn describe(self, scenario: &Scenario) -> Option<String> {
        self.script(scenario).map(|script| plain(&script.line))
    }

    pub(crate) fn claim_link(
        self,
        (stated, judged): (&StatedClaim, &Judgement),
    ) -> Option<ScenarioLink> {
        let has_trace = judged.trace.is_some() || self.counterexample(&stated.claim).is_some();
        let is_example = judged.verdict == Verdict::Yes;
        has_trace.then(|| ScenarioLink {
            span: stated.span,
            title: if is_example { "Show example" } else { "Show counterexample" }.into(),
            scenario: Scenario::Claim(stated.text.clone()),
        })
    }

    /// One for each deadlock, unbounded place and broken claim that has a diagnostic and a trace.
    pub fn scenario_links(self) -> Vec<ScenarioLink> {
        let Self { document, analysis } = self;
        let link =
            |span, title: &str, scenario| ScenarioLink { span, title: plain(title), scenario };
        let deadlock = self.deadlock_problem();
        let mut links =
            Vec::from_iter(deadlock.map(|at| link(at.span, "Show deadlock", Scenario::Deadlock)));
        let mut growing: Vec<_> = self.growing().map(|entry| entry.0).collect();
        growing.retain(|&place| !document.is_allowed(UNBOUNDED_PLACE, place));
        growing.sort_by_key(|&place| document.span(place));
        growing.dedup_by_key(|place| document.span(*place));
        links.extend(growing.into_iter().map(|place| {
            let title = format!("Show how {} grows", document.say(place));
            link(document.span(place), &title, Scenario::Growth(document.name(place).into()))
        }));
        let expectations = document.expectations(analysis);
        let weakest = expectations.iter().map(|instances| weakest(analysis, instances));
        let broken = weakest.filter(|one| one.1.verdict == Verdict::No);
        links.extend(broken.filter_map(|one| self.claim_link(one)));
        links
    }
}
