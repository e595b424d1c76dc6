//! The claims that a call names: in its arguments, in files of claims, or in the net's own file.

use std::path::{Path, PathBuf};

use pnet_ide::{Claims, Document, StatedClaim, Subject};
use pnet_net::{Claim, Condition};
use pnet_source::{Problem, Span, printable, quoted};

use crate::output::{Failure, Status, warn};
use crate::{input, paths};

pub(crate) struct Given {
    /// What reports call each claim.
    pub(crate) texts: Vec<String>,
    pub(crate) claims: Vec<Claim>,
    pub(crate) finals: Vec<Condition>,
}

impl Given {
    /// Reads claims about a valid document. Every error goes to standard error.
    pub(crate) fn read(
        document: &Document,
        arguments: &[String],
        files: &[PathBuf],
    ) -> Result<Self, Failure> {
        let mut given = Self { texts: Vec::new(), claims: Vec::new(), finals: document.finals() };
        // It indexes every label, which XML and the file's own claims do without.
        let subject = std::cell::LazyCell::new(|| document.subject().expect("it has a net"));
        let mut status = Status::Clean;
        for (at, text) in arguments.iter().enumerate() {
            let problems = given.add_argument(&subject, text, at + 1 < arguments.len());
            if input::report(&format!("<claim {}>", at + 1), text, &problems) != Status::Clean {
                status = Status::BadCall;
                // What follows may be the rest of this claim.
                break;
            }
        }
        for path in files {
            let known = given.claims.len() + given.finals.len();
            let (text, problems) = match input::read_text(path) {
                Ok(text) if is_xml(path, &text) => {
                    let problems = given.add_xml(document, &text);
                    (text, problems)
                }
                Ok(text) => {
                    let problems = given.add(subject.claims(&text));
                    (text, problems)
                }
                Err((before, problem)) => (before, vec![*problem]),
            };
            status = status.max(input::report(&paths::name(path), &text, &problems));
            if problems.is_empty() && given.claims.len() + given.finals.len() == known {
                warn(format_args!(
                    "{}: there are no claims in this file",
                    printable(&paths::name(path))
                ));
            }
        }
        if arguments.iter().all(|text| is_final(text)) && files.is_empty() {
            for problem in document.vacuous_claims() {
                warn(format_args!(
                    "{}: {}",
                    quoted(&document.text()[problem.span.range()]),
                    problem.message
                ));
            }
            document.claims().iter().cloned().for_each(|stated| given.push(stated));
        }
        if status == Status::Clean { Ok(given) } else { Err(Failure::Reported(status)) }
    }

    fn add_argument(&mut self, subject: &Subject, text: &str, has_more: bool) -> Vec<Problem> {
        let read = if is_final(text) { subject.claims(text) } else { subject.claim(text) };
        let mut problems = self.add(read);
        if has_more && ["always", "never", "reachable", "always-reachable", "final"].contains(&text)
        {
            let message = format!("`{text}` needs a condition, in the same argument");
            let problem = Problem::error("syntax-error", Span::new(0, text.len()), message);
            problems = vec![problem.with_hint(format!("quote the whole claim: '{text} p > 0'"))];
        }
        problems
    }

    fn add_xml(&mut self, document: &Document, text: &str) -> Vec<Problem> {
        match pnet_formats::read_each_property(text, document.loaded()) {
            Ok(properties) => {
                for property in properties {
                    self.push(StatedClaim::new(property.claim, property.span, property.id));
                }
                Vec::new()
            }
            Err(problem) => vec![*problem],
        }
    }

    fn add(&mut self, read: Claims) -> Vec<Problem> {
        read.claims.into_iter().for_each(|stated| self.push(stated));
        self.finals.extend(read.finals.into_iter().map(|(condition, _)| condition));
        if read.problems.is_empty() { read.vacuous } else { read.problems }
    }

    fn push(&mut self, stated: StatedClaim) {
        self.texts.push(stated.text);
        self.claims.push(stated.claim);
    }
}

fn is_final(argument: &str) -> bool {
    let rest = argument.trim_start().strip_prefix("final");
    rest.is_some_and(|rest| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '_'))
}

fn is_xml(path: &Path, text: &str) -> bool {
    text.trim_start_matches('\u{feff}').trim_start().starts_with('<')
        || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"))
}
