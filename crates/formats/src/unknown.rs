//! The one warning that names all that a reader did not understand.

use pnet_source::{Problem, Severity, Span, clipped};

const MOST_NAMED: usize = 24;

/// How something is written in a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Attribute,
    Element,
    /// An element that gives its key in an attribute.
    Property,
    /// Loose text, in the element of that name.
    Text,
    Option,
}

/// Each name, where it first stands.
#[derive(Default)]
pub(crate) struct Unknown {
    named: Vec<(Form, String, Span)>,
    has_more: bool,
}

impl Unknown {
    pub(crate) fn add(&mut self, form: Form, name: &str, span: Span) {
        if self.named.iter().any(|known| known.0 == form && known.1 == name) {
            return;
        }
        match self.named.len() {
            MOST_NAMED => self.has_more = true,
            _ => self.named.push((form, name.to_owned(), span)),
        }
    }

    pub(crate) fn warning(&self) -> Option<Problem> {
        let ((_, _, span), others) = self.named.split_first()?;
        let mut names: Vec<_> = self.named.iter().map(|one| describe(one.0, &one.1)).collect();
        names.extend(self.has_more.then(|| "others".to_owned()));
        let last = names.pop()?;
        let message = match names.join(", ") {
            _ if others.is_empty() => {
                format!("the unknown {last} is left out: the findings are about the net without it")
            }
            list => format!(
                "the unknown {list} and {last} are left out: the findings are about the net without them"
            ),
        };
        let problem = Problem::new("ignored-feature", Severity::Warning, *span, message);
        Some(others.iter().fold(problem, |problem, (form, name, span)| {
            problem.with_related(*span, format!("the {}", describe(*form, name)))
        }))
    }
}

fn describe(form: Form, name: &str) -> String {
    let name = clipped(name);
    match form {
        Form::Attribute => format!("attribute `{name}`"),
        Form::Element => format!("element `<{name}>`"),
        Form::Property => format!("property `{name}`"),
        Form::Text => format!("text in `<{name}>`"),
        Form::Option => format!("option `{name}`"),
    }
}
