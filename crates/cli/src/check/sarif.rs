//! The Static Analysis Results Interchange Format, version 2.1.0.

use std::io;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use pnet_source::{Severity, Span};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::Report;
use crate::json::{self, write_line};
use crate::lines::Lines;
use crate::output::{Output, Status};

#[derive(Default)]
pub(super) struct Log {
    /// As text, which takes a twentieth of the memory of a tree.
    results: Vec<Box<RawValue>>,
    has_unreadable_file: bool,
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
    results: Vec<Box<RawValue>>,
}

impl Log {
    pub(super) fn add(&mut self, report: &Report) -> io::Result<()> {
        let (lines, uri) = (Lines::new(report.document.text()), uri(&report.file));
        let location = |span: Span| {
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
            let related = problem.related.iter().enumerate().map(|(id, (span, role))| {
                let mut location = location(*span);
                (location["id"], location["message"]) = (id.into(), message(role));
                location
            });
            self.results.push(json::raw(&json!({
                "ruleId": problem.code,
                "level": level(problem.severity),
                "message": message(&problem.message_and_hint()),
                "locations": [location(problem.span)],
                "relatedLocations": related.collect::<Value>(),
            }))?);
        }
        self.has_unreadable_file |= report.status == Status::BadCall;
        Ok(())
    }

    pub(super) fn write(self, output: &mut Output) -> io::Result<()> {
        let rules = pnet_ide::codes().iter().map(|code| {
            json!({
                "id": code.name,
                "shortDescription": { "text": code.summary() },
                "help": { "text": code.manual(), "markdown": code.manual() },
                "defaultConfiguration": { "level": level(code.severity) },
            })
        });
        let driver = json!({
            "name": "pnet",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": rules.collect::<Value>(),
        });
        let run = Run {
            tool: json!({ "driver": driver }),
            invocations: json!([{ "executionSuccessful": !self.has_unreadable_file }]),
            column_kind: "unicodeCodePoints",
            results: self.results,
        };
        let schema = "https://json.schemastore.org/sarif-2.1.0.json";
        write_line(output, &Whole { schema, version: "2.1.0", runs: [run] })
    }
}

/// In a message, `[text](target)` makes a link, and braces make a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace("](", "] (").replace('{', "{{").replace('}', "}}") })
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
    let slashed = file.replace(std::path::MAIN_SEPARATOR, "/");
    let path = utf8_percent_encode(slashed.strip_prefix("./").unwrap_or(&slashed), RESERVED);
    if Path::new(file).is_absolute() {
        format!("file:///{}", path.to_string().trim_start_matches('/'))
    } else {
        path.to_string()
    }
}
