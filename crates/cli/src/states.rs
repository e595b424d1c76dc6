//! `pnet states`.

use std::io::Write;
use std::time::Instant;

use pnet_analysis::{Options, count_states};
use pnet_ide::{Document, count, say_limit};
use serde::Serialize;

use crate::advice::advice;
use crate::args::{PictureFormat, States};
use crate::figure::figure;
use crate::json::{Count, write_line};
use crate::output::{Failure, Output, Status, warn};
use crate::progress::Progress;
use crate::{input, paths};

#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    complete: bool,
    infinite: bool,
    markings: Count,
    edges: Count,
}

pub(crate) fn run(query: &States, output: &mut Output) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), paths::name(&query.file));
    let (document, net) = input::load_valid(&query.file, &query.reading)?;
    let options = query.limits.left_since(start);
    if !matches!(query.format, PictureFormat::Human | PictureFormat::Json) {
        return draw(&document, query, &options, output);
    }
    let states =
        Progress::new().during(&file, "counting markings", || count_states(&net, &options));
    let (markings, edges) = (count(&states.markings, "marking"), count(&states.edges, "edge"));
    match (query.format, states.limit) {
        (PictureFormat::Json, limit) => {
            let (markings, edges) = (Count::new(states.markings), Count::new(states.edges));
            let (complete, infinite) = (limit.is_none() && !states.is_infinite, states.is_infinite);
            write_line(output, &Json { file: &file, complete, infinite, markings, edges })?;
        }
        (_, _) if states.is_infinite => {
            writeln!(output, "infinitely many markings, because the net is unbounded")?;
        }
        (_, None) => writeln!(output, "{markings}, {edges}")?,
        (_, Some(limit)) => {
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

fn draw(
    document: &Document,
    args: &States,
    options: &Options,
    output: &mut Output,
) -> Result<Status, Failure> {
    let most =
        args.limit.unwrap_or(if args.format == PictureFormat::Dot { 10_000 } else { 100 }) as usize;
    let graph = document.marking_graph(most, options);
    let text = figure(&graph.clone().into_figure(), args.format)
        .map_err(|cause| input::failure(&args.file, format!("{cause}, or lower --limit")))?;
    if let Some(notice) = graph.notice {
        let advice = match graph.is_whole {
            true => "",
            false if graph.nodes.len() == most => " A larger --limit shows more.",
            false => " A larger --limit, --budget or --memory shows more.",
        };
        warn(notice + advice);
    }
    output.write_all(text.as_bytes())?;
    Ok(Status::Clean)
}
