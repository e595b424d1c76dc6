//! `pnet process`.

use std::io::Write;
use std::time::Instant;

use pnet_analysis::Limit;
use pnet_net::Net;
use pnet_picture::stack_svg;
use pnet_runs::{Condition, Error, Process};
use serde::Serialize;

use crate::args::{self, PictureFormat};
use crate::figure::layout;
use crate::json::{List, write_line};
use crate::output::{Failure, Output, Status};
use crate::{input, paths, sequence};

pub(crate) fn run(args: &args::Process, output: &mut Output) -> Result<Status, Failure> {
    let start = Instant::now();
    let (document, net) = input::load_valid(&args.file, &args.reading)?;
    let fail = |cause: String| input::failure(&args.file, cause);
    let parts: Vec<_> = args.sequence.iter().map(String::as_str).collect();
    let sequence = sequence::read(&document, &net, &parts).map_err(|refusal| {
        refusal.fail(&args.file, (args.format == PictureFormat::Json).then_some(&mut *output))
    })?;
    let processes = match args.all {
        true => Process::all_of(&net, &sequence, &args.limits.left_since(start)),
        false => Process::of(&net, &sequence).map(|process| vec![process]),
    };
    let processes = processes.map_err(|error| fail(document.say_error(&error)))?;
    let scenes = processes.iter().map(|process| document.process_scene(process));
    match args.format {
        PictureFormat::Human => output.rich(&document.describe_processes(&processes))?,
        PictureFormat::Json => {
            let processes = List(|| processes.iter().map(|process| to_json(&net, process)));
            write_line(output, &Json { file: paths::name(&args.file), processes })?;
        }
        PictureFormat::Dot => {
            scenes.into_iter().try_for_each(|scene| output.write_all(scene.to_dot().as_bytes()))?
        }
        PictureFormat::Svg | PictureFormat::Tikz => {
            let mut pictures = Vec::new();
            for scene in scenes {
                if !pictures.is_empty() && args.limits.left_since(start).budget.is_zero() {
                    return Err(fail(document.say_error(&Error::Stopped(Limit::Time))));
                }
                let layout = layout(&scene).map_err(fail)?;
                pictures.push((scene, layout));
            }
            let text = match args.format {
                PictureFormat::Svg => stack_svg(&pictures),
                _ => Vec::from_iter(pictures.iter().map(|(scene, layout)| scene.to_tikz(layout)))
                    .join("\n"),
            };
            output.write_all(text.as_bytes())?;
        }
    }
    Ok(Status::Clean)
}

#[derive(Serialize)]
struct Json<P> {
    file: String,
    processes: P,
}

#[derive(Serialize)]
struct ProcessJson<'a> {
    maximal: bool,
    events: Vec<EventJson<'a>>,
    conditions: Vec<ConditionJson<'a>>,
}

#[derive(Serialize)]
struct EventJson<'a> {
    transition: &'a str,
}

#[derive(Serialize)]
struct ConditionJson<'a> {
    place: &'a str,
    producer: Option<usize>,
    consumer: Option<usize>,
}

fn to_json<'a>(net: &'a Net, process: &Process) -> ProcessJson<'a> {
    let event = |&event| EventJson { transition: net.transition_name(event) };
    let condition = |&Condition { place, producer, consumer, .. }: &Condition| ConditionJson {
        place: net.place_name(place),
        producer,
        consumer,
    };
    ProcessJson {
        maximal: process.is_maximal(net),
        events: process.events().iter().map(event).collect(),
        conditions: process.conditions().iter().map(condition).collect(),
    }
}
