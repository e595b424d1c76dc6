//! What the analysis left open.

use pnet_analysis::{Limit, Verdict};
use pnet_net::{Claim, FindingKind};
use pnet_source::{Problem, Span};

use super::problem;
use crate::Analysed;
use crate::claims::Instances;
use crate::diagnostics::allow::WHOLE_FILE;
use crate::diagnostics::codes::INCOMPLETE;
use crate::phrasing::rich_text::code;
use crate::phrasing::wording::{list, noun, say_limit};

/// One for the findings, and one for each `expect` that is open.
pub(super) fn report(known: Analysed) -> Vec<Problem> {
    if known.document.allows.cover(INCOMPLETE, WHOLE_FILE) {
        return Vec::new();
    }
    let expectations = known.document.expectations(known.analysis);
    let claims = expectations.iter().filter_map(|instances| open_claim(known, instances));
    open_findings(known).into_iter().chain(claims).collect()
}

fn incomplete(span: Span, limit: Limit, question: &str) -> Problem {
    let line = format!("{}, so it is unknown whether {question}", say_limit(limit));
    let hint = match limit {
        Limit::Time => "raise the budget with `--budget`, or the setting `pnet.analysis.budget`",
        Limit::Memory => "raise the cap with `--memory`, or the setting `pnet.analysis.memoryMiB`",
        Limit::Overflow | Limit::TraceLength => {
            "a larger budget cannot help: use smaller weights and markings"
        }
        _ => return problem(INCOMPLETE, span, &line),
    };
    problem(INCOMPLETE, span, &line).with_hint(hint)
}

fn open_findings(Analysed { document, analysis }: Analysed) -> Option<Problem> {
    let limit = analysis.limit()?;
    let is_hidden = |place| document.is_allowed(INCOMPLETE, place);
    let (first, _) = analysis.undecided().find(|&(place, _)| !is_hidden(place))?;
    let open = FindingKind::ALL.into_iter().filter_map(|kind| {
        let places: Vec<_> =
            analysis.undecided().filter(|open| open.1 == kind).map(|open| open.0).collect();
        (!places.is_empty())
            .then(|| format!("a {} at {}", noun(kind), document.say_all(&places, 3)))
    });
    let open = open.collect::<Vec<_>>().join(", or ");
    let span = document.map().name.as_ref().map_or(document.span(first), |name| name.1);
    let mut problem = incomplete(span, limit, &format!("there is {open}"));
    for &(kind, span) in &document.model.expectations {
        if analysis.verdict(kind) == Verdict::Unknown {
            problem.related.push((span, "this expectation is undecided".into()));
        }
    }
    Some(problem)
}

/// The claims about findings are named beside the places that are open.
fn open_claim(Analysed { document, .. }: Analysed, instances: &Instances) -> Option<Problem> {
    let mut open = instances.clone();
    open.retain(|(stated, judged)| {
        judged.verdict == Verdict::Unknown && !matches!(stated.claim, Claim::FreeOf(_))
    });
    let (first, judged) =
        open.first().filter(|one| !document.allows.cover(INCOMPLETE, one.0.span))?;
    if let Some(cause) = first.claim.obstacle() {
        let mut problem =
            problem(INCOMPLETE, first.span, &format!("{} stays unknown: ", code(&first.text)));
        problem.message += cause;
        return Some(problem);
    }
    let claims = list(open.iter().map(|one| code(&one.0.text)), 1);
    let verb = if open.len() == 1 { "holds" } else { "hold" };
    Some(
        incomplete(first.span, judged.limit?, &format!("{claims} {verb}"))
            .with_origin(first.origin.clone()),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget_can_help;

    #[test]
    fn a_larger_budget_is_advised_only_where_it_can_help() {
        for limit in [Limit::Time, Limit::Memory, Limit::Overflow, Limit::TraceLength] {
            let hint = incomplete(Span::at(0), limit, "it holds").hint.unwrap();
            assert_eq!(hint.starts_with("raise"), budget_can_help(limit), "{hint}");
        }
        let message = incomplete(Span::at(0), Limit::TraceLength, "it holds").message;
        assert!(message.contains("too long to keep"), "{message}");
    }
}
