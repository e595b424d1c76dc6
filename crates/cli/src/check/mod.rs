//! `pnet check`.

mod github;
mod human;
mod json;
mod once;
mod parallel;
mod repository;
mod sarif;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use pnet_analysis::{Analysis, Effort, Verdict, analyse_streaming};
use pnet_ide::Document;
use pnet_net::{Claim, FindingKind};
use pnet_runs::{RunCount, run_count};
use pnet_source::{Files, Problem, Severity};

use crate::args::{Check, ReportFormat};
use crate::libraries::Libraries;
use crate::output::{Failure, Output, Status};
use crate::progress::Progress;
use crate::{input, paths};

/// All that was found out about one file.
struct Report {
    file: String,
    document: Document,
    /// None if the file has errors.
    analysis: Option<Analysis>,
    runs: RunCount,
    diagnostics: Vec<Problem>,
    /// An imported file whose error is reported with another file.
    broken_library: Option<String>,
    /// The denied codes that the budget left open.
    undecided_codes: Vec<&'static str>,
    status: Status,
}

impl Report {
    fn verdict(&self, kind: FindingKind) -> Verdict {
        self.analysis.as_ref().map_or(Verdict::Unknown, |analysis| analysis.verdict(kind))
    }

    /// Whether an open `deadlock-free` or `bounded` had the whole budget, and not just a moment.
    fn had_full_effort(&self, claim: &Claim) -> bool {
        let code = if *claim == Claim::Bounded { "unbounded-place" } else { "deadlock" };
        self.undecided_codes.contains(&code)
            || self.document.claims().iter().any(|stated| stated.claim == *claim)
    }
}

pub(crate) fn run(args: &Check, output: &mut Output) -> Result<Status, Failure> {
    if let Some(both) = args.allow.iter().find(|code| args.deny.contains(code)) {
        return Err(Failure::new(format!("`{}` cannot be both allowed and denied", both.name)));
    }
    let (files, mut status) = input::search(&args.paths, input::is_net);
    let cores = args.limits.threads();
    let workers = files.len().clamp(1, cores);
    let (progress, mut log) = (Progress::new(), sarif::Log::default());
    let libraries: Arc<dyn Files> = match input::disk(&args.reading) {
        disk if files.len() == 1 => Arc::new(disk),
        disk => Arc::new(Libraries::new(disk)),
    };
    let work =
        |path: &std::path::PathBuf| check(path, args, &libraries, cores / workers, &progress);
    let (mut reported, mut once) = (0, once::Once::new(&files, libraries.clone()));
    parallel::in_order(&files, workers, work, |mut report| {
        once.drop_repeats(&mut report);
        status = status.max(report.status);
        progress.suspend(|| {
            match args.format {
                ReportFormat::Human => human::write(&report, args.trace, output)?,
                ReportFormat::Json => json::write(&report, output)?,
                ReportFormat::Github => github::write(&report, output)?,
                ReportFormat::Sarif => log.add(&report)?,
            }
            output.flush()
        })?;
        reported += 1;
        if reported == files.len() {
            // The process is about to end, and freeing a large net would only delay that.
            std::mem::forget(report);
        }
        Ok(())
    })?;
    if args.format == ReportFormat::Sarif {
        drop(progress);
        log.write(status, output)?;
    }
    Ok(status)
}

fn check(
    path: &Path,
    args: &Check,
    libraries: &Arc<dyn Files>,
    threads: usize,
    progress: &Progress,
) -> Report {
    let (start, file) = (Instant::now(), paths::name(path));
    let denies = |name: &str| args.deny.iter().any(|code| code.name == name);
    progress.show(&file, || "checking".into());
    let document = input::load(path, &args.reading, libraries.clone());
    let analysis = document.net().map(|net| {
        let options = args.limits.left_after_reading(start).with_threads(threads);
        let effort = |code| if denies(code) { Effort::Full } else { Effort::Little };
        let options = document.ask(
            options
                .with_dead_transitions(denies("dead-transition"))
                .with_deadlocks(effort("deadlock"))
                .with_boundedness(effort("unbounded-place")),
        );
        analyse_streaming(net, &options, &mut |partial| progress.show_analysis(&file, partial))
    });
    let mut diagnostics = document.diagnostics(analysis.as_ref());
    for problem in diagnostics.iter_mut().filter(|problem| denies(problem.code)) {
        problem.severity = Severity::Error;
    }
    diagnostics.retain(|problem| {
        let is_allowed = args.allow.iter().any(|code| code.name == problem.code);
        !(is_allowed || args.quiet && problem.severity == Severity::Information)
    });
    let mut status = diagnostics.iter().map(input::status_of).max().unwrap_or_default();
    let mut undecided_codes = Vec::new();
    if let Some(analysis) = &analysis {
        undecided_codes.extend(args.deny.iter().map(|code| code.name));
        undecided_codes.retain(|code| document.has_undecided(code, analysis));
        if !undecided_codes.is_empty() || document.has_undecided_expectation(analysis) {
            status = status.max(Status::Undecided);
        }
    }
    let mut brief = args.limits.left_since(start);
    brief.budget = brief.budget.min(Duration::from_millis(500));
    let runs = analysis.as_ref().map_or(RunCount::Unknown, |analysis| run_count(analysis, &brief));
    Report {
        file,
        document,
        analysis,
        runs,
        diagnostics,
        broken_library: None,
        undecided_codes,
        status,
    }
}
