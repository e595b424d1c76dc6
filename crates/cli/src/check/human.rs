use std::io::{self, Write};

use pnet_analysis::{Limit, Verdict};
use pnet_ide::{Analysed, count, say_limit, say_run_count};
use pnet_net::{Claim, FindingKind};
use pnet_source::{Problem, most_severe, printable};

use super::Report;
use crate::advice::advice;
use crate::excerpt::{Excerpts, MOST_SHOWN, say_left_out};
use crate::output::{Output, STRONG, Status, complain};
use crate::{claims, steps};

/// The most severe come last, where the eye is when the command ends.
fn excerpts(report: &Report, known: Option<Analysed>, with_steps: bool, colored: bool) -> String {
    let mut groups: Vec<Vec<&Problem>> = Vec::new();
    for problem in most_severe(&report.diagnostics, MOST_SHOWN) {
        let item = report.document.folding_item(problem).filter(|_| !with_steps);
        let is_alike = |group: &&mut Vec<&Problem>| {
            let first = group[0];
            (first.code, first.severity) == (problem.code, problem.severity)
                && item.is_some_and(|item| item.contains(first.span))
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => group.push(problem),
            None => groups.push(vec![problem]),
        }
    }
    groups.sort_by_key(|group| group[0].severity);
    let excerpts = Excerpts::new(&report.file, report.document.text(), colored);
    let render = |group: &Vec<&Problem>| {
        let table = known.filter(|_| with_steps).and_then(|known| known.trace_table(group[0]));
        let table = table.map_or(String::new(), |table| steps::render(&table, 2));
        format!("{}{table}\n", excerpts.one(group[0], &group[1..]))
    };
    groups.iter().map(render).collect::<String>() + &say_left_out(report.diagnostics.len())
}

pub(super) fn write(report: &Report, with_steps: bool, output: &mut Output) -> io::Result<()> {
    let known = report.analysis.as_ref().and_then(|known| Analysed::new(&report.document, known));
    let excerpts = |colored| excerpts(report, known, with_steps, colored);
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
    if report.document.has_only_modules() {
        return writeln!(
            output,
            "{file}: only modules, which are analysed where they have an instance"
        );
    }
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
        let detail = match judgement.verdict {
            Verdict::Unknown if !report.had_full_effort(&claim) => {
                Some(format!("`pnet verify FILE {}` tries longer", claim.keyword()))
            }
            Verdict::No if claim == Claim::DeadlockFree => known.and_then(Analysed::stop_in_brief),
            _ => None,
        };
        let detail = detail.map_or(String::new(), |words| format!(" ({words})"));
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
