use std::io::{self, Write};

use pnet_analysis::Verdict;
use pnet_ide::{count, say_run_count};
use pnet_net::FindingKind;
use pnet_source::printable;

use super::Report;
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
        return writeln!(output, "{file}: not analysed, because it has errors");
    };
    let net = analysis.net();
    let (places, transitions) = (net.place_count(), net.transition_count());
    writeln!(output, "{file}: {}, {}", count(places, "place"), count(transitions, "transition"))?;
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
    if let Some(runs) = say_run_count(report.runs) {
        writeln!(output, "  {runs}")?;
    }
    for code in &report.undecided_codes {
        writeln!(output, "  `{code}` is denied, and undecided: raise `--budget`")?;
    }
    Ok(())
}
