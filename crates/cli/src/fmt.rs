//! `pnet fmt`.

use std::io::Write;
use std::path::Path;

use pnet_formats::Format;
use pnet_source::printable;

use crate::args::Fmt;
use crate::excerpt::Excerpts;
use crate::output::{Failure, Output, Status, complain};
use crate::save::save;
use crate::{input, paths};

pub(crate) fn run(args: &Fmt, output: &mut Output) -> Result<Status, Failure> {
    let (files, status) =
        input::search(&args.paths, |path| Format::from_extension(path) == Some(Format::Pnet));
    let statuses =
        files.iter().map(|file| format(file, args.check, output).unwrap_or_else(Failure::report));
    Ok(statuses.fold(status, Status::max))
}

fn format(path: &Path, only_check: bool, output: &mut Output) -> Result<Status, Failure> {
    let bytes = input::read_bytes(path).map_err(|cause| input::failure(path, cause))?;
    let text = pnet_formats::decode(bytes.clone()).map_err(|cause| input::failure(path, cause))?;
    if Format::detect(path, &text) != Format::Pnet {
        return Err(input::failure(
            path,
            "only .pnet files are formatted; `pnet convert` makes one",
        ));
    }
    let formatted = pnet_syntax::format(&text);
    if formatted.is_none() {
        let problems = match pnet_formats::foreign(&text) {
            Some(refusal) => vec![refusal],
            None => pnet_syntax::parse(&text).problems().to_vec(),
        };
        let excerpts = Excerpts::new(&paths::name(path), &text, true);
        complain(excerpts.render(&problems).trim_end());
    }
    let changed = formatted
        .as_ref()
        .filter(|&new| *new != text)
        .map(|new| pnet_formats::encode_like(&bytes, new));
    match changed {
        Some(_) if only_check => {
            writeln!(output, "{}: not formatted", printable(&paths::name(path)))?;
            return Ok(Status::Errors);
        }
        // An editor that pipes its buffer through must get it back even when it is broken.
        _ if paths::is_stdin(path) && !only_check => output.write_all(&changed.unwrap_or(bytes))?,
        Some(new) => save(path, &new)?,
        None => {}
    }
    Ok(if formatted.is_some() { Status::Clean } else { Status::Errors })
}
