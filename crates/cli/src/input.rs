//! From paths to documents.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pnet_formats::{Disk, Format};
use pnet_ide::Document;
use pnet_net::{Net, NetBuilder};
use pnet_source::{
    FILE_LIMIT, Files, Loaded, Problem, Severity, SourceMap, Span, printable, quoted,
};

use crate::args::Reading;
use crate::excerpt::Excerpts;
use crate::output::{Failure, Status, complain};
use crate::paths::{is_stdin, name};

const UNREADABLE: &str = "unreadable-file";
const UNKNOWN_DEFINE: &str = "unknown-define";

/// A failure that names its file.
pub(crate) fn failure(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::new(format!("{}: {cause}", printable(&name(path))))
}

/// The paths, with each folder replaced by the wanted files in it that no ignore file excludes.
/// A folder that cannot be searched is reported, and costs only itself.
pub(crate) fn search(paths: &[PathBuf], wanted: fn(&Path) -> bool) -> (Vec<PathBuf>, Status) {
    let (mut files, mut status) = (Vec::new(), Status::Clean);
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        let mut walk = ignore::WalkBuilder::new(path);
        for entry in walk.require_git(false).sort_by_file_name(Ord::cmp).build() {
            match entry {
                Ok(entry) if entry.path().is_file() && wanted(entry.path()) => {
                    files.push(entry.into_path());
                }
                Ok(_) => {}
                Err(cause) => status = Failure::new(printable(&cause.to_string())).report(),
            }
        }
        if files.len() == before {
            status = failure(path, "there are no nets in this folder").report();
        }
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|file| seen.insert(file.clone()));
    (files, status)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let too_large = || format!("the file is larger than the limit of {} MiB", FILE_LIMIT >> 20);
    let describe = |cause: io::Error| match cause.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => format!("the file cannot be read: {cause}"),
    };
    let (source, size): (Box<dyn Read>, _) = if is_stdin(path) {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path).map_err(describe)?;
        let size = file.metadata().map_err(describe)?.len();
        (Box::new(file), size)
    };
    if size > FILE_LIMIT {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    let read = source.take(FILE_LIMIT + 1).read_to_end(&mut bytes).map_err(describe)?;
    if read as u64 > FILE_LIMIT { Err(too_large()) } else { Ok(bytes) }
}

/// The error comes with the text before it.
pub(crate) fn read_text(path: &Path) -> Result<String, (String, Box<Problem>)> {
    let (before, cause) = match read_bytes(path).map(pnet_formats::decode) {
        Ok(Ok(text)) => return Ok(text),
        Ok(Err(fault)) => (fault.before, fault.message),
        Err(cause) => (String::new(), cause),
    };
    let problem = Problem::error(UNREADABLE, Span::at(before.len()), cause);
    Err((before, problem.into()))
}

/// A file that cannot be read becomes a document with that one error.
pub(crate) fn load(path: &Path, reading: &Reading, libraries: Arc<dyn Files>) -> Document {
    let text = match read_text(path) {
        Ok(text) => text,
        Err((before, problem)) => return refused(before, *problem),
    };
    let format = reading.from.unwrap_or_else(|| Format::detect(path, &text));
    if let Some(refusal) = (format == Format::Pnet).then(|| pnet_formats::foreign(&text)).flatten()
    {
        return refused(text, refusal);
    }
    let bad_define = |cause: String| {
        let problem = Problem::error(UNKNOWN_DEFINE, Span::at(0), format!("--define: {cause}"));
        refused(String::new(), problem)
    };
    match (format.read(&text), reading.defines.first()) {
        (Some(loaded), None) => Document::imported(text, loaded),
        (Some(_), Some((name, _))) => {
            bad_define(format!("there is no constant {}; only .pnet files have any", quoted(name)))
        }
        (None, _) => Document::in_file(text, &reading.defines, home(path, reading), libraries)
            .unwrap_or_else(|bad| {
                let known: Vec<_> = bad.known.iter().take(8).map(|name| quoted(name)).collect();
                bad_define(format!(
                    "{bad}; the file has {}",
                    if known.is_empty() { "none".into() } else { known.join(", ") }
                ))
            }),
    }
}

/// The path that a file's imports start from.
fn home(path: &Path, reading: &Reading) -> PathBuf {
    Disk::identify(reading.stdin_path.as_deref().filter(|_| is_stdin(path)).unwrap_or(path))
}

pub(crate) fn disk(reading: &Reading) -> Disk {
    let mut disk = Disk::default();
    disk.confined_to = Some(reading.imports_within.clone()).filter(|folders| !folders.is_empty());
    disk
}

/// Whether a search of a folder takes the file.
pub(crate) fn is_net(path: &Path) -> bool {
    pnet_formats::may_be_net(path, || {
        let mut head = Vec::new();
        File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut head)).ok()?;
        Some(head)
    })
}

fn refused(text: String, problem: Problem) -> Document {
    let loaded = Loaded::new(NetBuilder::new().build(), SourceMap::default(), vec![problem]);
    Document::imported(text, loaded)
}

/// The status that a diagnostic gives by itself.
pub(crate) fn status_of(problem: &Problem) -> Status {
    match (problem.code, problem.severity) {
        (UNREADABLE | UNKNOWN_DEFINE, _) => Status::BadCall,
        (_, Severity::Error) => Status::Errors,
        _ => Status::Clean,
    }
}

/// For commands that need a net. The reader's errors and warnings go to standard error.
pub(crate) fn load_valid(path: &Path, reading: &Reading) -> Result<(Document, Arc<Net>), Failure> {
    let document = load(path, reading, Arc::new(disk(reading)));
    let status = report(&name(path), document.text(), document.reading_problems());
    let net = document.net().cloned().ok_or(Failure::Reported(status))?;
    Ok((document, net))
}

/// Shows problems on standard error, and gives their status.
pub(crate) fn report(name: &str, text: &str, problems: &[Problem]) -> Status {
    if !problems.is_empty() {
        complain(Excerpts::new(name, text, true).render(problems).trim_end());
    }
    problems.iter().map(status_of).max().unwrap_or_default()
}
