//! `pnet states`.

use std::io::Write;
use std::time::Instant;

use pnet_analysis::count_states;
use pnet_ide::{count, say_limit};
use serde::Serialize;

use crate::advice::advice;
use crate::args::{AnswerFormat, States};
use crate::input;
use crate::json::{Count, write_line};
use crate::output::{Failure, Output, Status};
use crate::progress::Progress;

#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    complete: bool,
    infinite: bool,
    markings: Count,
    edges: Count,
}

pub(crate) fn run(States { query }: &States, output: &mut Output) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), input::name(&query.file));
    let (_document, net) = input::load_valid(&query.file, &query.reading)?;
    let options = query.limits.left_since(start);
    let states =
        Progress::new().during(&file, "counting markings", || count_states(&net, &options));
    let (markings, edges) = (count(&states.markings, "marking"), count(&states.edges, "edge"));
    match (query.format, states.limit) {
        (AnswerFormat::Json, limit) => {
            let (markings, edges) = (Count::new(states.markings), Count::new(states.edges));
            let (complete, infinite) = (limit.is_none() && !states.is_infinite, states.is_infinite);
            write_line(output, &Json { file: &file, complete, infinite, markings, edges })?;
        }
        (AnswerFormat::Human, _) if states.is_infinite => {
            writeln!(output, "infinitely many markings, because the net is unbounded")?;
        }
        (AnswerFormat::Human, None) => writeln!(output, "{markings}, {edges}")?,
        (AnswerFormat::Human, Some(limit)) => {
            writeln!(
                output,
                "at least {markings} and {edges}: {}; {}",
                say_limit(limit),
                advice(limit)
            )?;
        }
    }
    Ok(Status::Clean)
}
