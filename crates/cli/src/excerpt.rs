//! Diagnostics for people, with the lines that they are about.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use pnet_source::{Problem, Severity, Span, most_severe, printable};

use crate::lines::Lines;

/// The most diagnostics of one file that people are shown.
pub(crate) const MOST_SHOWN: usize = 100;
/// In bytes. Of a longer line, only the part around a span is shown.
const LONGEST_LINE: usize = 120;
const CONTEXT: usize = 30;

pub(crate) struct Excerpts<'a> {
    file: String,
    text: &'a str,
    lines: Lines<'a>,
    renderer: Renderer,
}

impl<'a> Excerpts<'a> {
    pub(crate) fn new(file: &str, text: &'a str, colored: bool) -> Self {
        let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
        Self { file: printable(file).into_owned(), text, lines: Lines::new(text), renderer }
    }

    /// Each diagnostic ends in an empty line.
    pub(crate) fn render(&self, problems: &[Problem]) -> String {
        let mut text: String =
            most_severe(problems, MOST_SHOWN).iter().map(|one| self.one(one) + "\n\n").collect();
        if problems.len() > MOST_SHOWN {
            let more = problems.len() - MOST_SHOWN;
            text += &format!("… and {more} more; `pnet check --format json` lists them all\n\n");
        }
        text
    }

    fn one(&self, problem: &Problem) -> String {
        let level = match problem.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
        };
        let title = level.primary_title(printable(&problem.message)).id(problem.code);
        let mut origin = Origin::path(&self.file);
        if !self.text.is_empty() {
            let at = self.lines.position(problem.span.start);
            origin = origin.line(at.line).char_column(at.column);
        }
        let group = Group::with_title(title)
            .element(origin)
            .elements(self.snippets(problem))
            .elements(problem.hint.as_ref().map(|hint| Level::HELP.message(printable(hint))));
        self.renderer.render(&[group])
    }

    fn snippets<'p>(
        &self,
        problem: &'p Problem,
    ) -> Vec<Snippet<'p, annotate_snippets::Annotation<'p>>> {
        let related = problem.related.iter().map(|(span, role)| (*span, Some(role.as_str())));
        let mut marks: Vec<_> = related.chain([(problem.span, None)]).collect();
        marks.sort();
        let (mut snippets, mut rest) = (Vec::new(), &marks[..]);
        while let Some(first) = rest.first().filter(|_| !self.text.is_empty()) {
            let (line, window) = (self.lines.around(first.0.start), self.window(first.0));
            let together = rest.partition_point(|mark| mark.0.start <= window.end).max(1);
            let lead = if window.start > line.start { "…" } else { "" };
            let tail = if window.end < line.end { "…" } else { "" };
            let up_to = |offset: usize| {
                let part = &self.text[window.start..offset.clamp(window.start, window.end)];
                format!("{lead}{}", printable(&part.replace('\t', "    ")))
            };
            let annotations = rest[..together].iter().map(|&(span, role)| {
                let kind = role.map_or(AnnotationKind::Primary, |_| AnnotationKind::Context);
                kind.span(up_to(span.start).len()..up_to(span.end).len()).label(role.map(printable))
            });
            let source = Snippet::source(up_to(window.end) + tail);
            snippets
                .push(source.line_start(self.lines.number(line.start)).annotations(annotations));
            rest = &rest[together..];
        }
        snippets
    }

    fn window(&self, span: Span) -> Range<usize> {
        let line = self.lines.around(span.start);
        if line.len() <= LONGEST_LINE {
            return line;
        }
        let start = span.start.min(line.end).saturating_sub(CONTEXT).max(line.start);
        let end = line.end.min(start + LONGEST_LINE);
        self.text.floor_char_boundary(start)..self.text.floor_char_boundary(end)
    }
}
