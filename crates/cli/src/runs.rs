//! `pnet runs`.

use std::time::{Duration, Instant};

use pnet_analysis::analyse;
use pnet_net::Net;
use pnet_runs::{Run, RunCount, Scope, maximal_runs, run_count};
use serde::Serialize;

use crate::args::{AnswerFormat, Runs};
use crate::json::{self, Count, StepOf, names, write_line};
use crate::output::{Failure, Output, Status};
use crate::progress::Progress;
use crate::{input, paths};

const SHOWN_TO_PEOPLE: usize = 20;

#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    complete: bool,
    depth: usize,
    maximal: Count,
    cut: Count,
    maximal_runs: &'static str,
    runs: Vec<RunJson<'a>>,
}

#[derive(Serialize)]
struct RunJson<'a> {
    sequence: Vec<&'a str>,
    maximal: bool,
    sequences: Count,
    processes: Option<Count>,
    conflict_free: Option<bool>,
    conflict: Option<ConflictJson<'a>>,
}

#[derive(Serialize)]
struct ConflictJson<'a> {
    place: &'a str,
    trace: Vec<&'a str>,
    step: StepOf<'a>,
}

pub(crate) fn run(
    Runs { query, depth, limit }: &Runs,
    output: &mut Output,
) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), paths::name(&query.file));
    let (document, net) = input::load_valid(&query.file, &query.reading)?;
    let usual =
        if query.format == AnswerFormat::Human { SHOWN_TO_PEOPLE } else { Scope::default().most };
    let scope = Scope::new(*depth, limit.unwrap_or(usual));

    let mut brief = query.limits.left_since(start);
    brief.budget = (brief.budget / 10).min(Duration::from_secs(1));
    let mut theorem = run_count(&analyse(&net, &brief), &brief);
    let options = query.limits.left_since(start);
    let runs =
        Progress::new().during(&file, "following runs", || maximal_runs(&net, scope, &options));
    let runs = runs.map_err(|error| input::failure(&query.file, document.say_error(&error)))?;
    if query.format == AnswerFormat::Human {
        output.rich(&document.describe_runs(&runs, theorem))?;
        return Ok(Status::Clean);
    }
    if runs.maximal > 1_u8.into() {
        theorem = RunCount::Several;
    } else if runs.is_complete() {
        theorem = RunCount::One;
    }
    let json = Json {
        file: &file,
        complete: runs.is_complete(),
        depth: runs.depth,
        maximal: Count::new(runs.maximal.clone()),
        cut: Count::new(runs.cut.clone()),
        maximal_runs: json::run_count(theorem),
        runs: runs.listed.iter().map(|run| run_json(&net, run)).collect(),
    };
    write_line(output, &json)?;
    Ok(Status::Clean)
}

fn run_json<'a>(net: &'a Net, run: &'a Run) -> RunJson<'a> {
    RunJson {
        sequence: names(net, &run.sequence),
        maximal: run.is_maximal,
        sequences: Count::new(run.sequences.clone()),
        processes: run.processes.clone().map(Count::new),
        conflict_free: run.conflict_free,
        conflict: run.conflict.as_ref().map(|conflict| ConflictJson {
            place: net.place_name(conflict.place),
            trace: names(net, &conflict.after),
            step: StepOf(net, &conflict.step),
        }),
    }
}
