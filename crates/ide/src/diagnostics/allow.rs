//! Which diagnostics `@allow` silences, and where.

use pnet_model::Library;
use pnet_source::{Problem, Span, nearest, quoted};
use pnet_syntax::Parse;
use pnet_syntax::ast::{Attribute, Item, ItemView};

use crate::diagnostics::codes::{self, Code, INVALID_ATTRIBUTE};

/// One code of one attribute.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allow {
    pub(crate) code: &'static str,
    pub(crate) written: Span,
    pub(crate) covers: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Allows {
    pub(crate) all: Vec<Allow>,
    /// Sorted, and with no span inside another of its code.
    outermost: Vec<(&'static str, Span)>,
}

pub(crate) const WHOLE_FILE: Span = Span { start: 0, end: usize::MAX };

impl Allows {
    /// What a library allows for its own net does not reach those that import it.
    pub(crate) fn of_library(Library { parse, .. }: &Library) -> Self {
        Self::read(
            parse,
            parse.items().iter().filter(|item| item.module().is_some()),
            &mut Vec::new(),
        )
    }

    pub(crate) fn read<'a>(
        parse: &Parse,
        items: impl Iterator<Item = &'a Item>,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut all = Vec::new();
        for item in items {
            item.walk(&mut |item| {
                let covers =
                    if matches!(item.view(), ItemView::Net(_)) { WHOLE_FILE } else { item.span };
                for attribute in &item.attributes {
                    let codes = checked_codes(parse, attribute, problems).into_iter();
                    all.extend(codes.map(|(code, written)| Allow { code, written, covers }));
                }
            });
        }
        let mut outermost: Vec<_> = all.iter().map(|allow| (allow.code, allow.covers)).collect();
        outermost
            .sort_unstable_by_key(|&(code, span)| (code, span.start, std::cmp::Reverse(span.end)));
        outermost.dedup_by(|inner, outer| inner.0 == outer.0 && outer.1.contains(inner.1));
        Self { all, outermost }
    }

    pub(crate) fn cover(&self, code: &str, span: Span) -> bool {
        let after =
            self.outermost.partition_point(|entry| (entry.0, entry.1.start) <= (code, span.start));
        self.outermost[..after]
            .last()
            .is_some_and(|entry| entry.0 == code && entry.1.contains(span))
    }
}

fn checked_codes(
    parse: &Parse,
    attribute: &Attribute,
    problems: &mut Vec<Problem>,
) -> Vec<(&'static str, Span)> {
    // A syntax error is enough for a half-typed attribute.
    let errors = parse.problems();
    let next = errors.get(errors.partition_point(|error| error.span.end <= attribute.span.start));
    let is_broken = next.is_some_and(|error| error.span.start < attribute.span.end);
    let mut report = |span, message: String, hint: String| {
        problems.extend(
            (!is_broken).then(|| Problem::error(INVALID_ATTRIBUTE, span, message).with_hint(hint)),
        );
    };
    if let Some(name) =
        attribute.name.filter(|name| !matches!(parse.text_of(name.symbol), "allow" | "at"))
    {
        let message = format!("unknown attribute {}", quoted(parse.text_of(name.symbol)));
        report(name.span, message, "the attributes are `@allow` and `@at`".into());
        return Vec::new();
    }
    let mut found = Vec::new();
    for code in &attribute.codes {
        let text = parse.text_of(code.symbol);
        if let Some(known) = codes::allowable().find(|&known| known == text) {
            found.push((known, code.span));
        } else if Code::named(text).is_some() {
            let message = format!("{} is an error, and errors cannot be allowed", quoted(text));
            report(code.span, message, "mend the error instead".into());
        } else {
            let hint = match nearest(text, codes::allowable()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!(
                    "the codes are {}",
                    codes::allowable().map(quoted).collect::<Vec<_>>().join(", ")
                ),
            };
            report(code.span, format!("no diagnostic has the code {}", quoted(text)), hint);
        }
    }
    found
}
