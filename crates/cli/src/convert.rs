//! `pnet convert`.

use std::io::Write;
use std::path::Path;

use clap::ValueEnum;
use pnet_formats::{Format, Written};
use pnet_ide::{Document, count};
use pnet_picture::Layout;
use pnet_source::quoted;

use crate::args::{Convert, PictureFormat, Target};
use crate::figure::figure;
use crate::output::{Failure, Output, Status, warn};
use crate::save::save;
use crate::{input, paths};

pub(crate) fn run(args: &Convert, output: &mut Output) -> Result<Status, Failure> {
    let target = args.to.or_else(|| target_of(&args.output)).ok_or_else(|| {
        const ADVICE: &str = "give --to pnet, pnml, tina, lola, apt, dot, svg or tikz";
        match paths::is_stdin(&args.output) {
            true => Failure::new(format!("to write to standard output, {ADVICE}")),
            false => {
                input::failure(&args.output, format!("its extension names no format; {ADVICE}"))
            }
        }
    })?;
    if is_same_file(&args.input, &args.output) {
        return Err(input::failure(
            &args.output,
            "this is the input, whose comments and layout would be lost",
        ));
    }
    let (document, _) = input::load_valid(&args.input, &args.reading)?;
    if document.libraries().any(|library| is_same_file(&library.path, &args.output)) {
        return Err(input::failure(
            &args.output,
            "the input imports this file, whose modules would be lost",
        ));
    }
    let text = match target.format() {
        Some(format) => {
            let positions = if format == Format::Pnml { positions(&document) } else { Vec::new() };
            let written = format.convert(document.loaded(), &positions);
            report_changes(format, &written).map_err(|cause| input::failure(&args.input, cause))?;
            report_losses(&document, &written);
            written.text
        }
        None => {
            let format = match target {
                Target::Dot => PictureFormat::Dot,
                Target::Tikz => PictureFormat::Tikz,
                _ => PictureFormat::Svg,
            };
            figure(&document.scene(), format).map_err(|cause| input::failure(&args.input, cause))?
        }
    };
    if paths::is_stdin(&args.output) {
        output.write_all(text.as_bytes())?
    } else {
        save(&args.output, text.as_bytes())?
    }
    Ok(Status::Clean)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    // Opening a named pipe to compare it would wait for a writer.
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

fn target_of(path: &Path) -> Option<Target> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "svg" => Some(Target::Svg),
        "dot" | "gv" => Some(Target::Dot),
        "tex" | "tikz" => Some(Target::Tikz),
        "xml" => Some(Target::Pnml),
        "tapn" => None,
        _ => {
            let format = Format::from_extension(path)?;
            Target::value_variants().iter().copied().find(|target| target.format() == Some(format))
        }
    }
}

/// Graphical editors pile up the nodes of a file that has no positions.
fn positions(document: &Document) -> Vec<(f64, f64)> {
    const QUICK_UP_TO: usize = 1000;
    let nodes = document.nodes().count();
    let is_small = document.net().is_some_and(|net| nodes + net.arc_count() <= QUICK_UP_TO);
    let layout = is_small.then(|| Layout::new(&document.scene(), None).ok()).flatten();
    // The writer adds a margin, and the nodes that have positions of their own get none.
    let has_pins = document.map().nodes().any(|node| node.position.is_some());
    let position = |layout: &Layout, node| match layout.pin(node, (0.0, 0.0)) {
        (x, y) if has_pins => (x - 40.0, y - 40.0),
        _ => layout.position(node),
    };
    layout.map_or(Vec::new(), |layout| (0..nodes).map(|node| position(&layout, node)).collect())
}

fn report_losses(document: &Document, written: &Written) {
    // Another tool's queries are among its details.
    let has_items = document.has_expectations() && document.loaded().queries.is_empty();
    let claims = has_items.then_some("`expect` items");
    let lost: Vec<_> = claims.into_iter().chain(written.lost.iter().copied()).collect();
    if !lost.is_empty() {
        warn(format!("not carried over: {}", lost.join("; ")));
    }
}

fn report_changes(format: Format, written: &Written) -> Result<(), String> {
    const MOST_SHOWN: usize = 5;
    if let Some(cause) = written.refusal {
        return Err(cause.to_owned());
    }
    match written.too_large {
        Some(number) if format == Format::Pnet => {
            return Err(format!("{number} is past the numbers of .pnet, which end at 2^63 - 1"));
        }
        Some(number) => {
            warn(format!("{number} needs more than the 32 bits that this format's own tool reads"))
        }
        None => {}
    }
    // PNML keeps each name beside its id.
    if format != Format::Pnml && !written.renamed.is_empty() {
        let shown = written
            .renamed
            .iter()
            .take(MOST_SHOWN)
            .map(|(old, new)| format!("{} to {}", quoted(old), quoted(new)));
        let more = if written.renamed.len() > MOST_SHOWN { ", …" } else { "" };
        let shown = shown.collect::<Vec<_>>().join(", ");
        warn(format!(
            "renamed {} that clashed or did not fit the format: {shown}{more}",
            count(written.renamed.len(), "node")
        ));
    }
    Ok(())
}
