use crate::{Origin, Span};

/// How much a problem matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Often intended.
    Information,
    /// Probably not intended.
    Warning,
    /// The text gives no net, or the net breaks an expectation.
    Error,
}

/// Something to tell the user about a place in their text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The stable name of this kind of problem, such as `syntax-error`.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// The smallest span that shows it.
    pub span: Span,
    /// What is wrong, as plain text with names in backticks.
    pub message: String,
    /// What to try.
    pub hint: Option<String>,
    /// Other spans that take part, each with its role.
    pub related: Vec<(Span, String)>,
    /// The line of an imported file that it is about. Its span is then on the `instance` or `import`.
    pub origin: Option<Box<Origin>>,
}

impl Problem {
    /// What reports say at its [`origin`](Self::origin).
    pub const ORIGIN_ROLE: &str = "it comes from here";

    /// A problem with no hint and no related spans.
    pub fn new(
        code: &'static str,
        severity: Severity,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            code,
            severity,
            span,
            message: message.into(),
            hint: None,
            related: Vec::new(),
            origin: None,
        }
    }

    /// An error with no hint and no related spans.
    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self::new(code, Severity::Error, span, message)
    }

    /// The message, with the hint on a line of its own.
    pub fn message_and_hint(&self) -> String {
        match &self.hint {
            Some(hint) => format!("{}\nhelp: {hint}", self.message),
            None => self.message.clone(),
        }
    }

    /// Says what to try.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Says which line of an imported file it is about, if any.
    #[must_use]
    pub fn with_origin(mut self, origin: Option<Origin>) -> Self {
        self.origin = origin.map(Box::new);
        self
    }

    /// Adds a span that takes part.
    #[must_use]
    pub fn with_related(mut self, span: Span, role: impl Into<String>) -> Self {
        self.related.push((span, role.into()));
        self
    }
}

/// At most `most` of the problems, in their order. The less severe ones are left out first.
pub fn most_severe(problems: &[Problem], most: usize) -> Vec<&Problem> {
    let mut kept: Vec<_> = problems.iter().enumerate().collect();
    kept.sort_by_key(|entry| std::cmp::Reverse(entry.1.severity));
    kept.truncate(most);
    kept.sort_by_key(|entry| entry.0);
    kept.into_iter().map(|entry| entry.1).collect()
}
