use std::io;

use pnet_analysis::Verdict;
use pnet_ide::finding_code;
use pnet_net::FindingKind;
use pnet_source::{Problem, Severity, Span};
use serde::Serialize;

use super::Report;
use crate::claims::Entry;
use crate::json::{Size, Undecided, run_count, write_line};
use crate::lines::Lines;
use crate::output::Output;
use crate::paths::library_name;
use crate::witness::Evidence;

#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    net: Option<Size>,
    structural_conflict_net: &'static str,
    conflict_free: &'static str,
    maximal_runs: &'static str,
    deadlock_free: &'static str,
    bounded: &'static str,
    claims: Vec<Entry<'a>>,
    findings: Vec<Evidence<'a>>,
    undecided: Vec<Undecided<'a>>,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    code: &'static str,
    severity: &'static str,
    #[serde(flatten)]
    located: Located<'a>,
    hint: Option<&'a str>,
    related: Vec<Located<'a>>,
}

#[derive(Serialize)]
struct Located<'a> {
    /// Only for a place in another file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    message: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

pub(super) fn write(report: &Report, output: &mut Output) -> io::Result<()> {
    let lines = Lines::new(report.document.text());
    let mut file = File {
        file: &report.file,
        net: None,
        structural_conflict_net: report.verdict(FindingKind::Violation).as_str(),
        conflict_free: report.verdict(FindingKind::Conflict).as_str(),
        maximal_runs: run_count(report.runs),
        deadlock_free: Verdict::Unknown.as_str(),
        bounded: Verdict::Unknown.as_str(),
        claims: Vec::new(),
        findings: Vec::new(),
        undecided: Vec::new(),
        diagnostics: report.diagnostics.iter().map(|one| diagnostic(one, &lines)).collect(),
    };
    if let Some(analysis) = &report.analysis {
        let net = analysis.net();
        file.net = Some(Size::of(net));
        file.deadlock_free = analysis.deadlock_free().verdict.as_str();
        file.bounded = analysis.bounded().verdict.as_str();
        let judged = report.document.judgements(analysis);
        let judged = judged.map(|(stated, judgement)| ((&*stated.text, &stated.claim), judgement));
        file.claims.extend(Entry::list(&report.document, judged.collect()));
        file.findings.extend(analysis.findings().map(|witness| Evidence::finding(net, witness)));
        file.undecided.extend(analysis.undecided().map(|(place, kind)| Undecided {
            code: finding_code(kind),
            place: net.place_name(place),
        }));
    }
    write_line(output, &file)
}

fn diagnostic<'a>(problem: &'a Problem, lines: &Lines) -> Diagnostic<'a> {
    let located = |lines: &Lines, span: Span, message| {
        let (start, end) = (lines.position(span.start), lines.position(span.end));
        let (line, column) = (start.line, start.column);
        Located { file: None, message, line, column, end_line: end.line, end_column: end.column }
    };
    let origin = problem.origin.as_ref().map(|origin| Located {
        file: Some(library_name(&origin.file)),
        ..located(&Lines::new(&origin.file.text), origin.span, Problem::ORIGIN_ROLE)
    });
    Diagnostic {
        code: problem.code,
        severity: match problem.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
        },
        located: located(lines, problem.span, &problem.message),
        hint: problem.hint.as_deref(),
        related: origin
            .into_iter()
            .chain(problem.related.iter().map(|(span, role)| located(lines, *span, role)))
            .collect(),
    }
}
