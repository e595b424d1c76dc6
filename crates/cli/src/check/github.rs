//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use pnet_ide::count;
use pnet_source::{Severity, most_severe, printable};

use super::{Report, repository};
use crate::excerpt::MOST_SHOWN;
use crate::lines::Lines;
use crate::output::Output;
use crate::paths::library_name;

pub(super) fn write(report: &Report, output: &mut Output) -> io::Result<()> {
    let path = repository::path_from_root(&report.file).unwrap_or_else(|| report.file.clone());
    let (lines, file) = (Lines::new(report.document.text()), property(&path));
    for problem in most_severe(&report.diagnostics, MOST_SHOWN) {
        let command = match problem.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "notice",
        };
        let (start, end) = (lines.position(problem.span.start), lines.position(problem.span.end));
        write!(output, "::{command} file={file},line={},endLine={}", start.line, end.line)?;
        // GitHub refuses columns on an annotation of several lines.
        if start.line == end.line {
            write!(output, ",col={},endColumn={}", start.column, end.column)?;
        }
        let mut message: Vec<_> = problem.message_and_hint().lines().map(data).collect();
        message.extend(problem.origin.as_ref().map(|origin| {
            let (name, at) = (
                library_name(&origin.file),
                Lines::new(&origin.file.text).position(origin.span.start),
            );
            let name = repository::path_from_root(&name).unwrap_or(name);
            data(&format!("it comes from {name}:{}:{}", at.line, at.column))
        }));
        // The job's log shows the message alone.
        let place = format!("{}:{}:{}", data(&path), start.line, start.column);
        writeln!(output, ",title={0}::{place}: {0}: {1}", problem.code, message.join("%0A"))?;
    }
    if let more @ 1.. = report.diagnostics.len().saturating_sub(MOST_SHOWN) {
        writeln!(output, "{}: {} not shown", property(&path), count(more, "more diagnostic"))?;
    }
    Ok(())
}

fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
