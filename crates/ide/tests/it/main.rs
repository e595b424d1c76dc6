//! Diagnostics, hovers and fixes, as their users read them.

mod claims;
mod completion;
mod deadlocks;
mod diagnostics;
mod dragging;
mod fixes;
mod graph;
mod hover;
mod legibility;
mod libraries;
mod module_editing;
mod modules;
mod navigation;
mod pins;
mod preview;
mod reasons;
mod refactoring;
mod rename;
mod scenarios;
mod slips;
mod starting;
mod statements;
mod titles;
mod vacuous;

use std::sync::Arc;
use std::time::Duration;

use pnet_analysis::{Analysis, Effort, Options, analyse};
use pnet_ide::Document;
use pnet_source::SourceFile;

/// No test may depend on the speed of the machine.
fn patient() -> Options {
    Options::default().with_budget(Duration::from_secs(300))
}

fn analysed(text: &str) -> (Document, Option<Analysis>) {
    with_analysis(Document::new(text))
}

/// The file of this name, among others in one folder.
fn among(name: &str, files: &[(&str, &str)]) -> Document {
    let file = |&(name, text): &(&str, &str)| SourceFile::new(format!("/nets/{name}"), text);
    let (text, all) = (
        files.iter().find(|file| file.0 == name).unwrap().1,
        Vec::from_iter(files.iter().map(file)),
    );
    Document::in_file(text, &[], format!("/nets/{name}").into(), Arc::new(all)).unwrap()
}

/// A text beside `parts.pnet`.
fn importing(text: &str, library: &str) -> Document {
    among("main.pnet", &[("main.pnet", text), ("parts.pnet", library)])
}

fn with_analysis(document: Document) -> (Document, Option<Analysis>) {
    let thorough = patient().with_deadlocks(Effort::Full).with_boundedness(Effort::Full);
    let analysis = document.net().map(|net| analyse(net, &document.ask(thorough)));
    (document, analysis)
}

/// Each diagnostic as its code, and the text that it sits on.
fn squiggles(text: &str) -> Vec<(&'static str, &str)> {
    let (document, analysis) = analysed(text);
    let diagnostics = document.diagnostics(analysis.as_ref());
    diagnostics.iter().map(|problem| (problem.code, &text[problem.span.range()])).collect()
}

/// The messages of the diagnostics with this code.
fn messages(text: &str, code: &str) -> Vec<String> {
    let (document, analysis) = analysed(text);
    let all = document.diagnostics(analysis.as_ref()).into_iter();
    all.filter(|problem| problem.code == code).map(|problem| problem.message).collect()
}

/// The text without its `$`, and where that stood.
fn with_cursor(marked: &str) -> (String, usize) {
    (marked.replacen('$', "", 1), marked.find('$').expect("the text should have a cursor"))
}
