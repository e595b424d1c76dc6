//! Problems as LSP diagnostics.

use pnet_source::{Problem, Severity, most_severe};
use tower_lsp::lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    NumberOrString,
};

use crate::revision::Revision;
use crate::session::Session;

/// Editors slow down with more, and VS Code shows no more.
const MOST_SHOWN: usize = 1000;

pub(crate) fn convert_all(
    session: &Session,
    revision: &Revision,
    problems: &[Problem],
) -> Vec<Diagnostic> {
    let shown = most_severe(problems, MOST_SHOWN);
    let mut all: Vec<_> = shown.iter().map(|problem| convert(session, revision, problem)).collect();
    if let Some(last) = all.last_mut().filter(|_| problems.len() > MOST_SHOWN) {
        last.message +=
            &format!("\n{} more diagnostics are not shown", problems.len() - MOST_SHOWN);
    }
    all
}

pub(crate) fn convert(session: &Session, revision: &Revision, problem: &Problem) -> Diagnostic {
    let supports = session.supports();
    let related = problem.related.iter().map(|(span, role)| DiagnosticRelatedInformation {
        location: revision.location(*span),
        message: role.clone(),
    });
    let origin = problem.origin.as_ref().and_then(|origin| revision.foreign_location(origin));
    let origin = origin.map(|location| DiagnosticRelatedInformation {
        location,
        message: Problem::ORIGIN_ROLE.into(),
    });
    let related = origin.into_iter().chain(related);
    let page = supports.code_links.then(|| session.code_pages.link(problem.code)).flatten();
    Diagnostic {
        range: revision.text.range(problem.span),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(problem.code.to_owned())),
        code_description: page.map(|href| CodeDescription { href }),
        source: Some("pnet".to_owned()),
        message: problem.message_and_hint(),
        related_information: supports.related_information.then(|| related.collect()),
        tags: (supports.tags && problem.code.starts_with("unused-"))
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: None,
    }
}
