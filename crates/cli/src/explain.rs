//! `pnet explain`.

use std::time::Instant;

use pnet_analysis::{Analysis, Answer, Relations, analyse_streaming};
use pnet_ide::{Analysed, Node, finding_code};
use pnet_net::{FindingKind, Net, PlaceId, TransitionId};
use serde::Serialize;

use crate::args::{AnswerFormat, Explain};
use crate::json::{Undecided, write_line};
use crate::output::{Failure, Output, Status};
use crate::progress::Progress;
use crate::witness::Evidence;
use crate::{input, paths};

pub(crate) fn run(
    Explain { query, name }: &Explain,
    output: &mut Output,
) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), paths::name(&query.file));
    let (document, net) = input::load_valid(&query.file, &query.reading)?;
    let node = document.find(name).map_err(|cause| input::failure(&query.file, cause))?;

    let mut options = query.limits.left_since(start);
    if matches!(node, Node::Transition(_)) {
        options.budget /= 2;
    }
    let progress = Progress::new();
    let analysis =
        analyse_streaming(&net, &options, &mut |part| progress.show_analysis(&file, part));
    drop(progress);

    let options = query.limits.left_since(start);
    match (query.format, node) {
        (AnswerFormat::Human, _) => {
            let known = Analysed::new(&document, &analysis).expect("it is the document's net");
            output.rich(&known.explain(node, &options))?;
        }
        (AnswerFormat::Json, Node::Place(id)) => write_line(output, &place(&file, &analysis, id))?,
        (AnswerFormat::Json, Node::Transition(id)) => {
            write_line(output, &transition(&file, &net, id, &analysis.relations(id, &options)))?;
        }
    }
    Ok(Status::Clean)
}

#[derive(Serialize)]
struct Place<'a> {
    file: &'a str,
    place: &'a str,
    findings: Vec<Evidence<'a>>,
    undecided: Vec<Undecided<'a>>,
}

fn place<'a>(file: &'a str, analysis: &'a Analysis, id: PlaceId) -> Place<'a> {
    let (net, place) = (analysis.net(), analysis.net().place_name(id));
    let mut json = Place { file, place, findings: Vec::new(), undecided: Vec::new() };
    for kind in FindingKind::ALL {
        match analysis.answer(id, kind) {
            Answer::Present(witness) => json.findings.push(Evidence::finding(net, witness)),
            Answer::Absent(_) => {}
            Answer::Unknown => json.undecided.push(Undecided { code: finding_code(kind), place }),
        }
    }
    json
}

#[derive(Serialize)]
struct Transition<'a> {
    file: &'a str,
    transition: &'a str,
    rivals: Vec<Evidence<'a>>,
    concurrent: Vec<Evidence<'a>>,
    undecided: Vec<&'a str>,
}

fn transition<'a>(
    file: &'a str,
    net: &'a Net,
    id: TransitionId,
    relations: &'a Relations,
) -> Transition<'a> {
    let evidence = |(other, answer): (TransitionId, &'a Answer)| {
        let subject = ("transition", net.transition_name(other));
        answer.witness().map(|witness| Evidence { subject, net, witness })
    };
    let others = || relations.neighbours.iter();
    let itself = std::iter::once((id, &relations.self_concurrent));
    let concurrent = itself.chain(others().map(|other| (other.transition, &other.concurrent)));
    let undecided = relations.self_concurrent.is_unknown().then_some(id).into_iter();
    let undecided = undecided.chain(relations.undecided());
    Transition {
        file,
        transition: net.transition_name(id),
        rivals: others()
            .map(|other| (other.transition, &other.rival))
            .filter_map(evidence)
            .collect(),
        concurrent: concurrent.filter_map(evidence).collect(),
        undecided: undecided.map(|other| net.transition_name(other)).collect(),
    }
}
