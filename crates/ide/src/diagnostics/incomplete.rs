//! What the analysis left open.

use pnet_analysis::{Limit, Verdict};
use pnet_net::FindingKind;
use pnet_source::Problem;

use super::problem;
use crate::Analysed;
use crate::diagnostics::allow::WHOLE_FILE;
use crate::diagnostics::codes::INCOMPLETE;
use crate::phrasing::wording::{self, noun};

pub(super) fn report(Analysed { document, analysis }: Analysed) -> Option<Problem> {
    let limit = analysis.limit()?;
    let is_hidden = |place| document.allows.cover(INCOMPLETE, document.span(place));
    let (first, _) = analysis.undecided().find(|&(place, _)| !is_hidden(place))?;
    let open = FindingKind::ALL.into_iter().filter_map(|kind| {
        let places: Vec<_> =
            analysis.undecided().filter(|open| open.1 == kind).map(|open| open.0).collect();
        (!places.is_empty())
            .then(|| format!("a {} at {}", noun(kind), document.say_all(&places, 3)))
    });
    let open = open.collect::<Vec<_>>().join(", or ");
    let line = format!("{}, so it is unknown whether there is {open}", wording::limit(Some(limit)));
    let span = document.map().name.as_ref().map_or(document.span(first), |name| name.1);
    let mut problem = problem(INCOMPLETE, span, &line);
    problem.hint = match limit {
        Limit::Time => {
            Some("raise the budget with `--budget`, or the setting `pnet.analysis.budget`")
        }
        Limit::Memory => {
            Some("raise the cap with `--memory`, or the setting `pnet.analysis.memoryMiB`")
        }
        Limit::Overflow => Some("use smaller weights and markings"),
        _ => None,
    }
    .map(str::to_owned);
    for &(kind, span) in &document.model.expectations {
        if analysis.verdict(kind) == Verdict::Unknown {
            problem.related.push((span, "this expectation is undecided".into()));
        }
    }
    (!document.allows.cover(INCOMPLETE, WHOLE_FILE)).then_some(problem)
}
