//! Every kind of diagnostic.

use pnet_net::FindingKind;
use pnet_source::Severity::{self, Error, Information, Warning};

/// A kind of diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// Its stable name, such as `semantic-conflict`.
    pub name: &'static str,
    /// Its severity, unless an `expect` or `--deny` makes it an error.
    pub severity: Severity,
}

pub(crate) const VIOLATION: &str = "structural-conflict-violation";
pub(crate) const CONFLICT: &str = "semantic-conflict";
pub(crate) const INCOMPLETE: &str = "analysis-incomplete";
pub(crate) const DEADLOCK: &str = "deadlock";
pub(crate) const UNBOUNDED_PLACE: &str = "unbounded-place";
pub(crate) const DEAD_TRANSITION: &str = "dead-transition";
pub(crate) const SOURCE_TRANSITION: &str = "source-transition";
pub(crate) const UNUSED_PLACE: &str = "unused-place";
pub(crate) const VACUOUS_CLAIM: &str = "vacuous-claim";
pub(crate) const UNUSED_ALLOW: &str = "unused-allow";
pub(crate) const FAILED_EXPECTATION: &str = "failed-expectation";
pub(crate) const INVALID_ATTRIBUTE: &str = "invalid-attribute";
pub(crate) const INVALID_IMPORT: &str = "invalid-import";
pub(crate) const UNDEFINED_NAME: &str = "undefined-name";

const CODES: &[Code] = &[
    code(VIOLATION, Warning),
    code(CONFLICT, Information),
    code(INCOMPLETE, Information),
    code(DEADLOCK, Warning),
    code(UNBOUNDED_PLACE, Information),
    code(DEAD_TRANSITION, Warning),
    code(SOURCE_TRANSITION, Warning),
    code(UNUSED_PLACE, Warning),
    code(VACUOUS_CLAIM, Warning),
    code(UNUSED_ALLOW, Information),
    code(FAILED_EXPECTATION, Error),
    code("syntax-error", Error),
    code(UNDEFINED_NAME, Error),
    code("duplicate-name", Error),
    code("cyclic-constant", Error),
    code("type-mismatch", Error),
    code("arithmetic-error", Error),
    code("negative-number", Error),
    code("misplaced-item", Error),
    code(INVALID_IMPORT, Error),
    code(INVALID_ATTRIBUTE, Error),
    code("limit-exceeded", Error),
    code("unreadable-file", Error),
    code("unknown-define", Error),
    code("invalid-net", Error),
    code("unsupported-feature", Error),
    code("translated-feature", Warning),
    code("ignored-feature", Warning),
];

const fn code(name: &'static str, severity: Severity) -> Code {
    Code { name, severity }
}

/// All the kinds.
pub fn codes() -> &'static [Code] {
    CODES
}

/// The code of a finding.
pub fn finding_code(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Violation => VIOLATION,
        FindingKind::Conflict => CONFLICT,
    }
}

impl Code {
    /// The kind of this name.
    pub fn named(name: &str) -> Option<Self> {
        CODES.iter().copied().find(|code| code.name == name)
    }

    /// Its section of the manual, as Markdown.
    pub fn manual(self) -> &'static str {
        let mut sections = include_str!("../../diagnostics.md").split("\n## ");
        let body = |section: &'static str| section.strip_prefix(self.name)?.strip_prefix('\n');
        sections.find_map(body).unwrap_or_default().trim()
    }

    /// What it means, in one sentence.
    pub fn summary(self) -> &'static str {
        self.manual().lines().next().unwrap_or_default()
    }
}

/// The codes that `@allow` takes.
pub(crate) fn allowable() -> impl Iterator<Item = &'static str> {
    CODES.iter().filter(|code| code.severity != Error).map(|code| code.name)
}
