//! A firing sequence that the user gives.

use std::path::Path;

use pnet_ide::Document;
use pnet_net::{FireError, Net, Replay, TransitionId};
use pnet_runs::Error;
use serde::Serialize;

use crate::json::{Count, write_line};
use crate::output::{Failure, Output};
use crate::{input, paths};

/// Why a text is no firing sequence.
#[derive(Serialize)]
pub(crate) struct Refusal<'a> {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    sequence: Option<&'static str>,
    #[serde(flatten)]
    lack: Option<Lack<'a>>,
}

#[derive(Serialize)]
struct Lack<'a> {
    position: u64,
    transition: &'a str,
    place: &'a str,
    needed: Count,
    held: Count,
}

pub(crate) fn read<'a>(
    document: &Document,
    net: &'a Net,
    parts: &[&str],
) -> Result<Vec<TransitionId>, Box<Refusal<'a>>> {
    let refusal = |message, lack| Box::new(Refusal { message, sequence: None, lack });
    let sequence = document.sequence_in_parts(parts).map_err(|cause| refusal(cause, None))?;
    let Err(cause) = Replay::of(net, &sequence.iter().copied().collect()) else {
        return Ok(sequence);
    };
    let lack = match cause {
        FireError::NotEnabled { position, transition, place, needed, held } => Some(Lack {
            position,
            transition: net.transition_name(transition),
            place: net.place_name(place),
            needed: Count::new(needed),
            held: Count::new(held),
        }),
        _ => None,
    };
    Err(refusal(document.say_error(&Error::CannotFire(cause)), lack))
}

impl Refusal<'_> {
    /// Says which of two sequences it is about.
    pub(crate) fn of(self, which: &'static str) -> Self {
        let message = format!("in the {which} sequence, {}", self.message);
        Self { message, sequence: Some(which), ..self }
    }

    /// A caller that asked for JSON gets it too.
    pub(crate) fn fail(&self, path: &Path, json: Option<&mut Output>) -> Failure {
        #[derive(Serialize)]
        struct Json<'a> {
            file: String,
            error: &'a Refusal<'a>,
        }
        let json = json.map(|output| {
            write_line(output, &Json { file: paths::name(path), error: self })?;
            std::io::Write::flush(output)
        });
        match json {
            Some(Err(cause)) => cause.into(),
            _ => input::failure(path, &self.message),
        }
    }
}
