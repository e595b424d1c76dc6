use std::io::{self, Write};

use pnet_analysis::{Limit, Verdict};
use pnet_ide::{count, say_limit, say_run_count};
use pnet_net::{Claim, FindingKind};
use pnet_source::printable;

use super::Report;
use crate::advice::advice;
use crate::claims;
use crate::excerpt::Excerpts;
use crate::output::{Output, STRONG, Status, complain};

pub(super) fn write(report: &Report, output: &mut Output) -> io::Result<()> {
    let excerpts = |colored| {
        Excerpts::new(&report.file, report.document.text(), colored).render(&report.diagnostics)
    };
    if report.status == Status::BadCall {
        complain(excerpts(true).trim_end());
        return Ok(());
    }
    let file = output.paint(STRONG, printable(&report.file));
    output.write_all(excerpts(output.colored).as_bytes())?;
    let Some(analysis) = &report.analysis else {
        let library = report.broken_library.as_ref().filter(|_| report.diagnostics.is_empty());
        let culprit =
            library.map_or("it".into(), |library| format!("its import {}", printable(library)));
        return writeln!(output, "{file}: not analysed, because {culprit} has errors");
    };
    output.headline(&report.file, analysis.net())?;
    for (kind, property, finding) in [
        (FindingKind::Violation, "structural conflict net:", "a violation"),
        (FindingKind::Conflict, "conflict-free:", "a conflict"),
    ] {
        let found = analysis.findings().filter(|witness| witness.kind() == kind).count();
        let open = analysis.undecided().filter(|open| open.1 == kind).count();
        let detail = match (report.verdict(kind), open) {
            (Verdict::Yes, _) => String::new(),
            (Verdict::Unknown, _) => format!(" ({} undecided)", count(open, "place")),
            (Verdict::No, 0) => format!(" ({finding} at {})", count(found, "place")),
            (Verdict::No, _) => {
                format!(" ({finding} at {}, {open} undecided)", count(found, "place"))
            }
        };
        let verdict = output.paint(STRONG, report.verdict(kind).as_str());
        writeln!(output, "  {property:24} {verdict}{detail}")?;
    }
    for (claim, judgement) in
        [(Claim::DeadlockFree, analysis.deadlock_free()), (Claim::Bounded, analysis.bounded())]
    {
        let detail = match (judgement.verdict, &judgement.trace) {
            (Verdict::Unknown, _) if !report.had_full_effort(&claim) => {
                format!(" (`pnet verify FILE {}` tries longer)", claim.keyword())
            }
            (Verdict::No, Some(trace)) if claim == Claim::DeadlockFree => match trace.len() {
                0 => " (nothing can fire)".into(),
                u64::MAX => String::new(),
                firings => format!(" (it can stop after {})", count(firings, "firing")),
            },
            _ => String::new(),
        };
        let verdict = output.paint(STRONG, judgement.verdict.as_str());
        writeln!(output, "  {:24} {verdict}{detail}", format!("{}:", claim.keyword()))?;
    }
    if !analysis.claims().is_empty() {
        writeln!(output, "  {:24} {}", "claims:", claims::tally(analysis.claims(), None))?;
    }
    if let Some(runs) = say_run_count(report.runs) {
        writeln!(output, "  {runs}")?;
    }
    for &code in &report.undecided_codes {
        let limit = match code {
            "deadlock" => analysis.deadlock_free().limit,
            "unbounded-place" => analysis.bounded().limit,
            _ => analysis.limit(),
        };
        let limit = limit.unwrap_or(Limit::Time);
        let (cause, advice) = (say_limit(limit), advice(limit));
        writeln!(output, "  `{code}` is denied, and undecided: {cause}; {advice}")?;
    }
    Ok(())
}
