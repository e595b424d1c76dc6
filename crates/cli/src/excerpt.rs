//! Diagnostics for people, with the lines that they are about.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use pnet_source::{Problem, Severity, Span, most_severe, printable};

use crate::lines::Lines;
use crate::paths::library_name;

/// The most diagnostics of one file that people are shown.
pub(crate) const MOST_SHOWN: usize = 100;
/// In bytes. Of a longer line, only the parts around its marks are shown.
const LONGEST_LINE: usize = 120;
const CONTEXT: usize = 30;
/// Marks that are more lines apart than this get excerpts of their own.
const WIDEST_GAP: usize = 100;
/// Stands for the path until it is replaced, because the renderer would count columns in the
/// clipped and escaped lines. No printable text has this character.
const LOCATION: &str = "\u{ffff}";

/// A span and its role. The diagnostic's own has none.
type Mark<'p> = (Span, Option<&'p str>);

/// A last paragraph, if that many diagnostics are more than are shown.
pub(crate) fn say_left_out(diagnostics: usize) -> String {
    match diagnostics.saturating_sub(MOST_SHOWN) {
        0 => String::new(),
        more => format!("… and {more} more; `pnet check --format json` lists them all\n\n"),
    }
}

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
        let shown = most_severe(problems, MOST_SHOWN);
        let text: String = shown.iter().map(|one| self.one(one, &[]) + "\n").collect();
        text + &say_left_out(problems.len())
    }

    /// Each of `alike` gets a line below the excerpt.
    pub(crate) fn one(&self, problem: &Problem, alike: &[&Problem]) -> String {
        let level = match problem.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
        };
        let related = problem.related.iter().map(|(span, role)| (*span, Some(role.as_str())));
        let mut marks: Vec<Mark> = related.chain([(problem.span, None)]).collect();
        marks.sort();
        let line = |mark: &Mark| self.lines.number(mark.0.start);
        let mut clusters: Vec<_> = marks.chunk_by(|a, b| line(b) - line(a) <= WIDEST_GAP).collect();
        clusters.sort_by_key(|cluster| cluster.iter().all(|mark| mark.1.is_some()));

        let title =
            Group::with_title(level.primary_title(printable(&problem.message)).id(problem.code));
        let group = match self.text {
            "" => title.element(Origin::path(&self.file)),
            _ => title.elements(clusters.iter().map(|cluster| self.snippet(cluster))),
        };
        let library = problem.origin.as_ref().map(|origin| {
            (Excerpts::new(&library_name(&origin.file), &origin.file.text, false), origin.span)
        });
        let group = group.elements(
            library
                .iter()
                .map(|(other, span)| other.snippet(&[(*span, Some(Problem::ORIGIN_ROLE))])),
        );
        let also = alike.iter().map(|other| {
            let line = match &other.origin {
                Some(origin) => {
                    Excerpts::new(&library_name(&origin.file), &origin.file.text, false)
                        .place(origin.span)
                }
                None => format!("line {}", self.lines.number(other.span.start)),
            };
            Level::NOTE.with_name("also").message(format!("{line}: {}", printable(&other.message)))
        });
        let group = group.elements(also);
        let help = problem.hint.as_ref().map(|hint| Level::HELP.message(printable(hint)));
        let places = [problem.span].into_iter().chain(clusters[1..].iter().map(|all| all[0].0));
        let mut places = places
            .map(|span| self.place(span))
            .chain(library.iter().map(|(other, span)| other.place(*span)));
        let locate = |line: &str| match line.split_once(LOCATION) {
            Some((arrow, _)) => format!("{arrow}{}\n", places.next().unwrap_or_default()),
            None => format!("{line}\n"),
        };
        self.renderer.render(&[group.elements(help)]).lines().map(locate).collect()
    }

    fn place(&self, span: Span) -> String {
        let at = self.lines.position(span.start);
        format!("{}:{}:{}", self.file, at.line, at.column)
    }

    fn snippet<'p>(&self, mut marks: &[Mark<'p>]) -> Snippet<'p, Annotation<'p>> {
        let first = self.lines.number(marks[0].0.start);
        let (mut source, mut annotations) = (String::new(), Vec::new());
        for number in first..=self.lines.number(marks[marks.len() - 1].0.start) {
            let here;
            let line = self.lines.line(number);
            (here, marks) =
                marks.split_at(marks.partition_point(|m| self.lines.number(m.0.start) == number));
            let (mut pending, mut shown_to) = (here.iter().peekable(), line.start);
            for window in self.windows(&line, here) {
                source += if window.start > shown_to { "…" } else { "" };
                let up_to = |offset: usize| {
                    let part = &self.text[window.start..offset.clamp(window.start, window.end)];
                    printable(&part.replace('\t', "    ")).into_owned()
                };
                while let Some(&(span, role)) =
                    pending.next_if(|mark| mark.0.start.min(line.end) <= window.end)
                {
                    let kind = role.map_or(AnnotationKind::Primary, |_| AnnotationKind::Context);
                    let [start, end] =
                        [span.start, span.end].map(|at| source.len() + up_to(at).len());
                    annotations.push(kind.span(start..end).label(role.map(printable)));
                }
                source += &up_to(window.end);
                shown_to = window.end;
            }
            source += if shown_to < line.end { "…\n" } else { "\n" };
        }
        Snippet::source(source).line_start(first).path(LOCATION).annotations(annotations)
    }

    /// The parts of a line to show, in order and apart.
    fn windows(&self, line: &Range<usize>, marks: &[Mark]) -> Vec<Range<usize>> {
        let within = |start: usize, end: usize| {
            let [start, end] = [start, end].map(|at| at.clamp(line.start, line.end));
            self.text.floor_char_boundary(start)..self.text.floor_char_boundary(end)
        };
        if line.len() <= LONGEST_LINE || marks.is_empty() {
            return vec![within(line.start, line.start + LONGEST_LINE)];
        }
        let mut windows: Vec<Range<usize>> = Vec::new();
        for (span, _) in marks {
            let end = span.end.min(span.start + CONTEXT) + CONTEXT;
            let window = within(span.start.saturating_sub(CONTEXT), end);
            match windows.last_mut() {
                Some(last) if window.start <= last.end => last.end = last.end.max(window.end),
                _ => windows.push(window),
            }
        }
        windows
    }
}
