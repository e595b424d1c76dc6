//! The Static Analysis Results Interchange Format, version 2.1.0.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use pnet_ide::{Code, count};
use pnet_source::{Problem, Severity, Span};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{Report, repository};
use crate::json::{self, write_line};
use crate::lines::Lines;
use crate::output::{Output, Status, warn};
use crate::paths::library_name;

// GitHub's code scanning refuses a log that passes one of these.
const MOST_RESULTS: usize = 25_000;
const MOST_LOCATIONS: usize = 1000;
const LONGEST_DESCRIPTION: usize = 1000;

#[derive(Default)]
pub(super) struct Log {
    /// By severity and then by turn, so that the first is the one to leave out. They are held as
    /// text, which takes a twentieth of the memory of a tree.
    results: BTreeMap<(Severity, Reverse<usize>), Box<RawValue>>,
    seen: usize,
}

#[derive(Serialize)]
struct Whole {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run {
    tool: Value,
    invocations: Value,
    column_kind: &'static str,
    newline_sequences: [&'static str; 3],
    results: Vec<Box<RawValue>>,
}

impl Log {
    pub(super) fn add(&mut self, report: &Report) -> io::Result<()> {
        let (lines, own) = (Lines::new(report.document.text()), uri(&report.file));
        let location = |(lines, uri): (&Lines, &str), span: Span| {
            let (start, end) = (lines.position(span.start), lines.position(span.end));
            json!({ "physicalLocation": {
                "artifactLocation": { "uri": uri },
                "region": {
                    "startLine": start.line, "startColumn": start.column,
                    "endLine": end.line, "endColumn": end.column,
                },
            }})
        };
        for problem in &report.diagnostics {
            self.seen += 1;
            let rank = (problem.severity, Reverse(self.seen));
            if self.results.len() == MOST_RESULTS {
                match self.results.first_entry() {
                    Some(least) if *least.key() < rank => drop(least.remove()),
                    _ => continue,
                }
            }
            let origin = problem.origin.as_ref().map(|origin| {
                let (lines, uri) =
                    (Lines::new(&origin.file.text), uri(&library_name(&origin.file)));
                (location((&lines, &uri), origin.span), Problem::ORIGIN_ROLE)
            });
            let related = problem
                .related
                .iter()
                .map(|(span, role)| (location((&lines, &own), *span), &**role));
            let related = origin.into_iter().chain(related).take(MOST_LOCATIONS - 1).enumerate();
            let related = related.map(|(id, (mut location, role))| {
                (location["id"], location["message"]) = (id.into(), message(role));
                location
            });
            self.results.insert(
                rank,
                json::raw(&json!({
                    "ruleId": problem.code,
                    "level": level(problem.severity),
                    "message": message(&problem.message_and_hint()),
                    "locations": [location((&lines, &own), problem.span)],
                    "relatedLocations": related.collect::<Value>(),
                }))?,
            );
        }
        Ok(())
    }

    pub(super) fn write(self, status: Status, output: &mut Output) -> io::Result<()> {
        let rules = pnet_ide::codes().iter().map(|code| {
            json!({
                "id": code.name,
                "shortDescription": { "text": literal(code.summary()) },
                "fullDescription": { "text": literal(&description(*code)) },
                "help": { "text": literal(code.manual()), "markdown": literal(code.manual()) },
                "defaultConfiguration": { "level": level(code.severity) },
            })
        });
        let driver = json!({
            "name": "pnet",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": rules.collect::<Value>(),
        });
        let mut invocation = json!({ "executionSuccessful": status != Status::BadCall });
        if let more @ 1.. = self.seen - self.results.len() {
            let text = format!(
                "left out {} of the least severe, because GitHub takes at most {MOST_RESULTS}",
                count(more, "result")
            );
            warn(&text);
            invocation["toolExecutionNotifications"] =
                json!([{ "level": "warning", "message": message(&text) }]);
        }
        let mut results: Vec<_> = self.results.into_iter().collect();
        results.sort_by_key(|((_, Reverse(turn)), _)| *turn);
        let run = Run {
            tool: json!({ "driver": driver }),
            invocations: json!([invocation]),
            column_kind: "unicodeCodePoints",
            newline_sequences: ["\r\n", "\n", "\r"],
            results: results.into_iter().map(|(_, result)| result).collect(),
        };
        let schema = "https://json.schemastore.org/sarif-2.1.0.json";
        write_line(output, &Whole { schema, version: "2.1.0", runs: [run] })
    }
}

/// The paragraphs of the manual that come before its example, as many as fit.
fn description(code: Code) -> String {
    let is_prose =
        |paragraph: &&str| !paragraph.starts_with(['-', '|']) && !paragraph.starts_with("```");
    let mut text = code.summary().to_owned();
    for paragraph in code.manual()[text.len()..].split("\n\n").take_while(is_prose) {
        let longer = format!("{text} {}", paragraph.trim().replace('\n', " "));
        if longer.len() > LONGEST_DESCRIPTION {
            break;
        }
        text = longer.trim_end().to_owned();
    }
    text
}

/// In any text of a log, single braces make a placeholder.
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// In a message, `[text](target)` makes a link.
fn message(text: &str) -> Value {
    json!({ "text": literal(&text.replace("](", "] (")) })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "note",
    }
}

fn uri(file: &str) -> String {
    const RESERVED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    // Code scanning reads a path from the repository's root, and other viewers from where pnet ran.
    let from_root = repository::actions_workspace().and_then(|_| repository::path_from_root(file));
    let file = from_root.as_deref().unwrap_or(file);
    let slashed = file.replace(std::path::MAIN_SEPARATOR, "/");
    let path = utf8_percent_encode(slashed.strip_prefix("./").unwrap_or(&slashed), RESERVED);
    if Path::new(file).is_absolute() {
        format!("file:///{}", path.to_string().trim_start_matches('/'))
    } else {
        path.to_string()
    }
}
