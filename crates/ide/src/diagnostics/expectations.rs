//! Claims that are broken. These ignore `@allow`.

use pnet_analysis::Verdict;
use pnet_net::{Claim, FindingKind, Replay};
use pnet_source::Problem;

use super::codes::FAILED_EXPECTATION;
use super::{deadlock, findings, problem};
use crate::Analysed;
use crate::claims::{Instances, verdict_of, weakest};
use crate::phrasing::markings::waits;
use crate::phrasing::rich_text::code;
use crate::phrasing::wording::noun;

pub(super) fn failed(known: Analysed) -> Vec<Problem> {
    let expectations = known.document.expectations(known.analysis);
    expectations.iter().filter_map(|instances| failure(known, instances)).collect()
}

fn failure(known: Analysed, instances: &Instances) -> Option<Problem> {
    let Analysed { document, analysis } = known;
    let is_broken = |&&one: &&_| verdict_of(analysis, one) == Verdict::No;
    let broken = instances.iter().filter(is_broken).count();
    let (stated, judged) = (broken > 0).then(|| weakest(analysis, instances))?;
    let head = match stated.claim {
        Claim::FreeOf(FindingKind::Violation) => "the net is not a structural conflict net".into(),
        ref claim if claim.condition().is_none() => format!("the net is not {}", claim.keyword()),
        _ => format!("{} fails", code(&stated.text)),
    };
    let counterexample = known.counterexample(&stated.claim);
    let evidence = match counterexample {
        // The finding's own error tells the rest.
        Some(witness) if !document.hides(witness.kind(), witness.place()) => {
            format!("there is a {} at {}", noun(witness.kind()), document.say(witness.place()))
        }
        _ => known.say_evidence(&stated.claim, judged),
    };
    let mut line = format!("{head}: {evidence}");
    if instances.len() > 1 {
        line += &format!(" (broken in {broken} of {} instances)", instances.len());
    }
    let mut problem =
        problem(FAILED_EXPECTATION, stated.span, &line).with_origin(stated.origin.clone());
    if let Some(witness) = counterexample {
        problem.related.push((findings::seat(document, witness).0, "it fails here".into()));
    }
    problem.related.extend(judged.transition.map(|t| (document.span(t), "this transition".into())));
    if stated.claim == Claim::DeadlockFree
        && known.has_deadlock() == Verdict::Yes
        && let Some(Ok(end)) = judged.trace.as_ref().map(|trace| Replay::of(analysis.net(), trace))
    {
        deadlock::point_at_waits(&mut problem, document, &waits(analysis.net(), &end), &end);
    }
    if stated.claim == Claim::DeadlockFree && document.loaded().finals.is_empty() {
        problem.hint = Some("if the net is meant to end there, say so with `final`".into());
    }
    Some(problem)
}
