//! A trace step by step: each firing beside the places that it changes.

use pnet_analysis::Judgement;
use pnet_net::{Claim, Net, Replay, Segment, Summary, TokenCounts, Tokens, Trace};
use pnet_source::Problem;

use super::notes::Ending;
use super::scenario::Script;
use crate::diagnostics::codes::{DEADLOCK, FAILED_EXPECTATION, UNBOUNDED_PLACE};
use crate::phrasing::rich_text::plain;
use crate::{Analysed, Document, Scenario, finding_code};

/// Past this many stretches, the rounds of a loop share a row.
const MOST_UNFOLDED: usize = 200;
/// Past this many rows, so do the first steps.
const MOST_ROWS: usize = 10_000;

/// A trace, and what it shows. All its text is printable.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct TraceTable {
    pub steps: Vec<TraceStep>,
    /// What is so at the end, with names in backticks.
    pub upshot: String,
    /// The trace on one line, if a message leaves some of it out.
    pub whole: Option<String>,
}

/// A firing, or several that share a row.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct TraceStep {
    /// Such as `3`, or `3–5`.
    pub number: String,
    pub firing: String,
    /// Each place with its tokens before and after. Those that lose tokens come first.
    pub changes: Vec<(String, Tokens, Tokens)>,
}

impl TraceStep {
    /// `p 1 → 0, q 0 → 1`.
    pub fn spell_changes(&self) -> String {
        let spell = |(place, before, after): &(_, _, _)| format!("{place} {before} → {after}");
        match &self.changes[..] {
            [] => "no change".into(),
            changes => changes.iter().map(spell).collect::<Vec<_>>().join(", "),
        }
    }
}

/// A row for each firing, or for a long stretch of one transition. The editor's game steps alike.
pub(super) fn each_firing(trace: &Trace) -> Vec<Trace> {
    const LONGEST_SINGLY: u64 = 4;
    let rows = |(transition, times)| match times {
        ..=LONGEST_SINGLY => vec![(transition, 1); times as usize],
        _ => vec![(transition, times)],
    };
    trace.unfold().flat_map(rows).map(|row| [row].into_iter().collect()).collect()
}

fn rows(trace: &Trace) -> Vec<Trace> {
    if trace.unfold().nth(MOST_UNFOLDED).is_none() {
        return each_firing(trace);
    }
    let (folded, mut rows) = (trace.folded(), Vec::new());
    let mut segments: Vec<_> = folded.segments().collect();
    // The last round is written out, because the firing that matters is in it.
    while let Some(&Segment::Repeat(body, times)) = segments.last() {
        segments.pop();
        segments.extend((times > 1).then_some(Segment::Repeat(body, times - 1)));
        segments.extend(body.segments());
    }
    let shared = segments.len().saturating_sub(MOST_ROWS);
    for (at, segment) in segments.into_iter().enumerate() {
        rows.extend((at == 0 || at > shared).then(Trace::new));
        match (segment, rows.last_mut()) {
            (Segment::Fire(transition, times), Some(row)) => row.push(transition, times),
            (Segment::Repeat(body, times), Some(row)) => row.push_repeat(body, times),
            _ => {}
        }
    }
    rows
}

impl Document {
    /// The steps of a claim's example or counterexample, if any firing leads to it.
    #[doc(hidden)]
    pub fn trace_table(&self, claim: &Claim, judged: &Judgement) -> Option<TraceTable> {
        self.table_of(&self.script_of_claim(("", claim), judged)?)
    }

    fn table_of(&self, script: &Script) -> Option<TraceTable> {
        let mut parts = rows(script.trace);
        if let Ending::Pump(pump) = script.ending {
            parts.extend(rows(pump));
        }
        let whole = self.spell_long_trace(script.trace);
        let steps = self.tabulate(&script.net, &parts);
        (!steps.is_empty()).then(|| TraceTable { steps, upshot: plain(&script.upshot), whole })
    }

    /// `parts` fire one after another, from the initial marking.
    pub(super) fn tabulate(&self, net: &Net, parts: &[Trace]) -> Vec<TraceStep> {
        let (mut marking, mut fired) = (Replay::new(net), 0_u64);
        let step = |part: &Trace| {
            let touched: Vec<_> = match Summary::of(net, part) {
                Some(summary) => summary.entries().map(|entry| entry.0).collect(),
                None => net.places().collect(),
            };
            let mut changes: Vec<_> = touched.iter().map(|&p| (p, marking.tokens(p), 0)).collect();
            // A round of a pump may put more on a place than can be counted.
            marking.follow(part).ok()?;
            changes.iter_mut().for_each(|change| change.2 = marking.tokens(change.0));
            changes.retain(|change| change.1 != change.2 && !net.is_room(change.0));
            changes.sort_unstable_by_key(|&(place, before, after)| (before < after, place));
            let first = fired.saturating_add(1);
            fired = fired.saturating_add(part.len());
            let named = |(place, before, after)| (self.spell(place), before, after);
            Some(TraceStep {
                number: match fired {
                    u64::MAX => "…".into(),
                    _ if fired == first => first.to_string(),
                    _ => format!("{first}–{fired}"),
                },
                firing: self.spell_trace(part),
                changes: changes.into_iter().map(named).collect(),
            })
        };
        parts.iter().map_while(step).collect()
    }
}

impl<'a> Analysed<'a> {
    /// The steps of the trace that a diagnostic speaks of, if it has any.
    #[doc(hidden)]
    pub fn trace_table(self, problem: &Problem) -> Option<TraceTable> {
        self.document.table_of(&self.script_behind(problem)?)
    }

    /// Several diagnostics can share a code and a span, but not their evidence too.
    fn script_behind(self, problem: &Problem) -> Option<Script<'a>> {
        let Self { document, analysis } = self;
        let says = |evidence: &str| problem.message.contains(&plain(evidence));
        match problem.code {
            DEADLOCK => self.script(&Scenario::Deadlock),
            UNBOUNDED_PLACE => {
                let (place, _) = self.growing().find(|&(place, growth)| {
                    document.span(place) == problem.span
                        && says(&document.say_pump(&growth.trace, &growth.pump))
                })?;
                self.script(&Scenario::Growth(document.name(place).into()))
            }
            FAILED_EXPECTATION => {
                let (stated, judged) = document.judgements(analysis).find(|(stated, judged)| {
                    stated.span == problem.span
                        && stated.origin.as_ref() == problem.origin.as_deref()
                        && says(&self.say_evidence(&stated.claim, judged))
                })?;
                self.script_of_claim(stated, judged)
            }
            code => {
                let group = self.groups().into_iter().find(|group| {
                    (finding_code(group.kind), group.span) == (code, problem.span)
                        && says(&document.say_finding(group.witnesses[0]))
                })?;
                Some(self.script_of(group.witnesses[0]))
            }
        }
    }
}
