//! `pnet verify`.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::time::Instant;

use pnet_analysis::{Judgement, Verdict};
use pnet_ide::Document;
use pnet_source::printable;
use serde::Serialize;

use crate::args::{PictureFormat, Verify};
use crate::claims::{self, Entry, Given, Judged};
use crate::figure::figure;
use crate::json::{List, Size, write_line};
use crate::output::{Failure, Output, STRONG, Status, verdict_style, warn};
use crate::progress::Progress;
use crate::{advice, input, paths, steps, wrap};

/// In characters. The contest's conditions fill pages.
const LONGEST_CLAIM: usize = 200;
const EVIDENCE_COLUMN: usize = 9;

#[derive(Serialize)]
struct Json<'a, C> {
    file: &'a str,
    net: Size,
    claims: C,
}

pub(crate) fn run(args: &Verify, output: &mut Output) -> Result<Status, Failure> {
    let (start, file) = (Instant::now(), paths::name(&args.file));
    if args.files.iter().chain([&args.file]).filter(|path| paths::is_stdin(path)).count() > 1 {
        return Err(Failure::new("standard input can be read only once"));
    }
    // The process is about to end, and freeing large values would only delay that.
    let (document, net) = &*ManuallyDrop::new(input::load_valid(&args.file, &args.reading)?);
    let Given { texts, claims, finals } = Given::read(document, &args.claims, &args.files)?;
    let options = args.limits.left_after_reading(start).with_claims(claims).with_finals(finals);
    let options = ManuallyDrop::new(options);
    if texts.is_empty() && args.files.is_empty() {
        warn("there are no claims to decide; give one, such as `deadlock-free`");
    }
    let judgements = ManuallyDrop::new(claims::decide(net, &options, &file, &Progress::new()));

    let judged = || texts.iter().map(String::as_str).zip(&options.claims).zip(judgements.iter());
    match args.format {
        PictureFormat::Json => {
            let claims = List(|| Entry::list(document, judged().collect()));
            write_line(output, &Json { file: &file, net: Size::of(net), claims })?;
        }
        PictureFormat::Human if texts.is_empty() => {}
        PictureFormat::Human => {
            for one @ ((_, claim), judgement) in judged() {
                write_claim(document, one, output)?;
                let table = args.trace.then(|| document.trace_table(claim, judgement)).flatten();
                table.map_or(Ok(()), |table| {
                    write!(output, "{}", steps::render(&table, EVIDENCE_COLUMN))
                })?;
            }
            let file = output.paint(STRONG, printable(&file));
            writeln!(output, "\n{file}: {}", claims::tally(&judgements, Some("claim")))?;
            advice::write(judgements.iter().filter_map(|judgement| judgement.limit), output)?;
        }
        PictureFormat::Dot | PictureFormat::Svg | PictureFormat::Tikz => {
            let mut broken = judged().filter(|one| one.1.verdict == Verdict::No);
            match broken.find_map(|(claim, judgement)| document.claim_figure(claim, judgement)) {
                Some(scene) => {
                    let text = figure(&scene, args.format);
                    output.write_all(
                        text.map_err(|cause| input::failure(&args.file, cause))?.as_bytes(),
                    )?;
                }
                None if texts.is_empty() => {}
                None => {
                    let tally = claims::tally(&judgements, Some("claim"));
                    warn(format!("there is no counterexample to draw: {tally}"));
                }
            }
        }
    }
    let status = |judgement: &Judgement| match judgement.verdict {
        Verdict::Yes => Status::Clean,
        Verdict::No => Status::Errors,
        Verdict::Unknown => Status::Undecided,
    };
    Ok(judgements.iter().map(status).max().unwrap_or_default())
}

fn write_claim(
    document: &Document,
    ((text, claim), judgement): Judged,
    output: &mut Output,
) -> io::Result<()> {
    let word = match judgement.verdict {
        Verdict::Yes => "holds",
        Verdict::No => "fails",
        Verdict::Unknown => "unknown",
    };
    let word = output.paint(verdict_style(judgement.verdict), format!("{word:7}"));
    let end = text.char_indices().nth(LONGEST_CLAIM).map_or(text.len(), |(at, _)| at);
    let rest = if end < text.len() { "…" } else { "" };
    let text = output.paint(STRONG, printable(&text[..end]));
    let evidence = wrap::hanging(&document.evidence(claim, judgement), EVIDENCE_COLUMN);
    writeln!(output, "{word}  {text}{rest}\n{:EVIDENCE_COLUMN$}{evidence}", "")
}
