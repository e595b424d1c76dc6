//! `pnet compare`.

use std::time::Instant;

use pnet_runs::{Chain, Relation, compare};
use serde::Serialize;

use crate::args::{AnswerFormat, Compare};
use crate::json::{List, names, write_line};
use crate::output::{Failure, Output, Status};
use crate::{input, paths, sequence};

/// The most firings, over all its sequences, of a chain that is written out.
const LARGEST_CHAIN: usize = 20_000_000;

#[derive(Serialize)]
struct Json<'a, C> {
    file: &'a str,
    relation: &'static str,
    chain: Option<C>,
    exchanges: Option<&'a [usize]>,
}

pub(crate) fn run(
    Compare { query, first, second }: &Compare,
    output: &mut Output,
) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), paths::name(&query.file));
    let (document, net) = input::load_valid(&query.file, &query.reading)?;
    let mut read = |which, text: &str| {
        sequence::read(&document, &net, &[text]).map_err(|refusal| {
            let json = (query.format == AnswerFormat::Json).then_some(&mut *output);
            refusal.of(which).fail(&query.file, json)
        })
    };
    let (first, second) = (read("first", first)?, read("second", second)?);
    let relation = compare(&net, &first, &second, &query.limits.left_since(start));
    let relation =
        relation.map_err(|error| input::failure(&query.file, document.say_error(&error)))?;
    if query.format == AnswerFormat::Human {
        output.rich(&document.describe_relation(&relation))?;
        return Ok(Status::Clean);
    }
    let (name, chain) = match &relation {
        Relation::Same(chain) => ("same", Some(chain)),
        Relation::Prefix(chain) => ("prefix", Some(chain)),
        Relation::Extension(chain) => ("extension", Some(chain)),
        Relation::Unrelated => ("unrelated", None),
        Relation::Unknown(_) => ("unknown", None),
    };
    let fits = |chain: &&Chain| {
        chain.exchanges().len().saturating_mul(first.len().max(second.len())) <= LARGEST_CHAIN
    };
    let links = chain
        .filter(fits)
        .map(|chain| List(|| chain.sequences().map(|sequence| names(&net, &sequence))));
    write_line(
        output,
        &Json { file: &file, relation: name, chain: links, exchanges: chain.map(Chain::exchanges) },
    )?;
    Ok(Status::Clean)
}
