//! Everything that gets a squiggle.

pub(crate) mod allow;
pub(crate) mod codes;
mod deadlock;
mod expectations;
mod findings;
mod hiding;
mod incomplete;
mod nodes;
mod unused_allow;
mod vacuous;

pub(crate) use findings::Group;
use pnet_analysis::{Analysis, Verdict};
use pnet_net::FindingKind;
use pnet_source::{Problem, Severity, Span};

use self::codes::Code;
use crate::claims::verdict_of;
use crate::phrasing::rich_text::plain;
use crate::{Analysed, Document, finding_code};

/// A diagnostic with its code's usual severity.
fn problem(code: &'static str, span: Span, line: &str) -> Problem {
    let severity = Code::named(code).map_or(Severity::Error, |code| code.severity);
    Problem::new(code, severity, span, plain(line))
}

impl Document {
    /// The diagnostics, in the order of the text. Without an analysis, those that need no search.
    ///
    /// A text with errors gets no findings, because its net is not the one that was meant.
    pub fn diagnostics(&self, analysis: Option<&Analysis>) -> Vec<Problem> {
        let mut problems = self.model.loaded.problems.clone();
        if self.net().is_some() {
            problems.extend(nodes::unused_places(self));
            problems.extend(nodes::source_transitions(self));
            problems.extend(self.vacuous_claims());
        }
        if let Some(analysed) = analysis.and_then(|analysis| Analysed::new(self, analysis)) {
            problems.extend(analysed.groups().iter().map(|group| group.to_problem(self)));
            problems.extend(expectations::failed(analysed));
            problems
                .extend(analysed.deadlock_problem().filter(|_| !analysed.is_deadlock_claimed()));
            problems.extend(nodes::unbounded_places(analysed));
            problems.extend(nodes::dead_transitions(analysed));
            problems.extend(incomplete::report(analysed));
            problems.extend(unused_allow::report(analysed));
        }
        problems.sort_by_key(|problem| problem.span.start);
        problems
    }

    /// Whether the text has an `expect`.
    pub fn has_expectations(&self) -> bool {
        !self.model.claims.is_empty()
    }

    /// Whether the analysis left an `expect` neither kept nor broken.
    pub fn has_undecided_expectation(&self, analysis: &Analysis) -> bool {
        self.judgements(analysis).any(|one| verdict_of(analysis, one) == Verdict::Unknown)
    }

    /// Whether an open question could still give a diagnostic of this code that no `@allow` hides.
    pub fn has_undecided(&self, code: &str, analysis: &Analysis) -> bool {
        let may_be_dead = |transition| {
            analysis.can_fire(transition) == Verdict::Unknown && !self.is_allowed(code, transition)
        };
        let known = Analysed { document: self, analysis };
        match code {
            codes::DEAD_TRANSITION => analysis.net().transitions().any(may_be_dead),
            codes::DEADLOCK => !self.allows_deadlock() && known.has_deadlock() == Verdict::Unknown,
            codes::UNBOUNDED_PLACE => {
                let is_shown = |&place: &_| !self.is_allowed(code, place);
                nodes::unbounded_places(known).next().is_none()
                    && known.may_grow().iter().any(is_shown)
            }
            _ => analysis
                .undecided()
                .any(|(place, kind)| finding_code(kind) == code && !self.hides(kind, place)),
        }
    }

    fn expects_none(&self, kind: FindingKind) -> bool {
        self.model.expectations.iter().any(|expectation| expectation.0 == kind)
    }
}
