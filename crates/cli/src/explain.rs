//! `pnet explain`.

use std::time::Instant;

use pnet_analysis::{Analysis, Answer, Neighbour, Relations, analyse_streaming};
use pnet_ide::{Analysed, Document, Node, finding_code};
use pnet_net::{FindingKind, Net, PlaceId, TransitionId};
use pnet_source::{nearest, quoted};
use serde::Serialize;

use crate::args::{AnswerFormat, Explain};
use crate::input;
use crate::json::{Evidence, Undecided, write_line};
use crate::output::{Failure, Output, Status};
use crate::progress::Progress;

pub(crate) fn run(
    Explain { query, name }: &Explain,
    output: &mut Output,
) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), input::name(&query.file));
    let (document, net) = input::load_valid(&query.file, &query.reading)?;
    let node = find(&document, name).map_err(|cause| input::failure(&query.file, cause))?;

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

/// The one node that a name or label stands for, or else why there is none.
pub(crate) fn find(document: &Document, name: &str) -> Result<Node, String> {
    let found = document.find(name);
    match found[..] {
        [] => {
            let labels = || document.nodes().map(|node| document.label(node));
            let is_instance =
                |label: &&str| label.strip_prefix(name).is_some_and(|s| s.starts_with('['));
            let near = labels().find(is_instance).or_else(|| nearest(name, labels()));
            let hint =
                near.map_or(String::new(), |near| format!("; did you mean {}?", quoted(near)));
            Err(format!("there is no place or transition {}{hint}", quoted(name)))
        }
        [node] => Ok(node),
        [node, other] if document.name(node) == document.name(other) => Ok(node),
        _ => {
            let ids: Vec<_> =
                found.iter().take(5).map(|&node| quoted(document.name(node))).collect();
            let (name, ids) = (quoted(name), ids.join(", "));
            Err(format!("{} nodes have the label {name}; give an id instead: {ids}", found.len()))
        }
    }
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
    let is_open = |other: &&Neighbour| other.rival.is_unknown() || other.concurrent.is_unknown();
    let undecided = relations.self_concurrent.is_unknown().then_some(id).into_iter();
    let undecided = undecided.chain(others().filter(is_open).map(|other| other.transition));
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
