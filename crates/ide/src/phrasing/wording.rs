//! The phrases that diagnostics, hovers and fixes share. They are lines of [`crate::phrasing::rich_text`].

use std::collections::BTreeSet;
use std::fmt::Display;

use pnet_analysis::Limit;
use pnet_net::{FindingKind, PlaceId, Step, Tokens, TransitionId, Witness};
use pnet_source::printable;
use pnet_syntax::spell_node;

use crate::navigating::occurrences::Family;
use crate::phrasing::rich_text::{code, long_code};
use crate::{Document, Node};

/// `1 token`, `2 tokens`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`; past `most`, `a, b and 7 more`.
pub(crate) fn list(entries: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let total = entries.len();
    let mut shown: Vec<_> = entries.take(if total > most + 1 { most } else { total }).collect();
    if shown.len() < total {
        shown.push(format!("{} more", total - shown.len()));
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Follows a written name that stands for several nodes.
pub(crate) fn in_all(instances: usize) -> String {
    if instances > 1 { format!(" ({instances} in all)") } else { String::new() }
}

/// The least and greatest value of a constant or variable, as `= 3` or `in 0..=4`.
pub(crate) fn values((least, most): (i64, i64)) -> String {
    if least == most { format!("= {least}") } else { format!("in {least}..={most}") }
}

pub(crate) fn noun(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Violation => "violation",
        FindingKind::Conflict => "conflict",
    }
}

/// What ended the work, as a clause.
pub fn say_limit(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "the time budget ran out",
        Limit::Memory => "the memory cap was reached",
        Limit::Overflow => "a place can hold more tokens than 64 bits can count",
        Limit::TraceLength => "the trace that would show it is too long to keep",
        Limit::Unbounded => "there are infinitely many markings",
        Limit::Methods => "the chosen methods cannot decide it",
        _ => "the analysis was cancelled",
    }
}

/// Whether more time or memory could have decided what this left open.
pub fn budget_can_help(limit: Limit) -> bool {
    !matches!(limit, Limit::Overflow | Limit::TraceLength | Limit::Unbounded | Limit::Methods)
}

/// A plain clause with a capital and a full stop.
pub(crate) fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub(crate) fn limit(limit: Option<Limit>) -> &'static str {
    limit.map_or("the analysis is still running", say_limit)
}

impl Document {
    pub(crate) fn say(&self, node: impl Into<Node>) -> String {
        let node = node.into();
        long_code(self.shortened(node).unwrap_or(self.label(node)))
    }

    pub(crate) fn say_all<N: Into<Node> + Copy>(&self, nodes: &[N], most: usize) -> String {
        list(nodes.iter().map(|&node| self.say(node)), most)
    }

    /// Nodes by their names as they are declared, as `fork[i]`, if they make up whole families.
    pub(crate) fn say_declared<N: Into<Node> + Copy>(&self, nodes: &[N], most: usize) -> String {
        let spans: BTreeSet<_> = nodes.iter().map(|&node| self.span(node)).collect();
        if !self.are_whole_families(nodes) {
            return self.say_all(nodes, most);
        }
        list(spans.into_iter().map(|span| code(self.slice(span))), most)
    }

    pub(crate) fn are_whole_families<N: Into<Node> + Copy>(&self, nodes: &[N]) -> bool {
        let families: BTreeSet<_> = nodes.iter().map(|&node| Family::of(self.name(node))).collect();
        let members = self.nodes().filter(|&node| families.contains(&Family::of(self.name(node))));
        members.count() == nodes.len()
            && nodes.iter().all(|&node| self.foreign_site(node).is_none())
    }

    /// A node's label as it would be written in a file, but [printable] and not too long.
    #[doc(hidden)]
    pub fn spell(&self, node: impl Into<Node>) -> String {
        let node = node.into();
        printable(&self.shortened(node).map_or_else(|| self.reference(node), spell_node)).into()
    }

    /// `2*p + q`, with no style.
    pub(crate) fn spell_sum(&self, terms: &[(PlaceId, Tokens)], most: usize) -> String {
        let shown = if terms.len() > most + 1 { &terms[..most] } else { terms };
        let mut parts: Vec<_> = shown
            .iter()
            .map(|&(place, weight)| match weight {
                1 => self.spell(place),
                _ => format!("{weight}*{}", self.spell(place)),
            })
            .collect();
        parts.extend((shown.len() < terms.len()).then(|| format!("… {} more", terms.len() - most)));
        if parts.is_empty() { "()".into() } else { parts.join(" + ") }
    }

    pub(crate) fn say_step(&self, step: &Step) -> String {
        let member = |&(transition, times): &(TransitionId, u64)| match times {
            1 => self.say(transition),
            _ => format!("{} ×{times}", self.say(transition)),
        };
        list(step.members().iter().map(member), 5)
    }

    /// A finding as one sentence, with no full stop.
    pub(crate) fn say_finding(&self, witness: &Witness) -> String {
        let (kind, when) = (witness.kind(), self.say_when(witness.trace()));
        let contest = self.say_contest(kind, witness.place(), witness.step(), witness.held());
        format!("{contest}{} {when}", if kind == FindingKind::Violation { "," } else { "" })
    }

    /// A finding without the way to it.
    pub(crate) fn say_contest(
        &self,
        kind: FindingKind,
        place: PlaceId,
        step: &Step,
        held: Tokens,
    ) -> String {
        let needed = count(step.needs(self.partial_net(), place), "token");
        let (place, who) = (self.say(place), self.say_step(step));
        match (kind, step.members()) {
            (FindingKind::Conflict, _) => {
                format!("{who} need {needed} from {place}, which holds {held}")
            }
            (FindingKind::Violation, &[(only, _)]) => {
                format!("{} can take from {place} twice in one step", self.say(only))
            }
            (FindingKind::Violation, _) => format!("{who} can both take from {place} in one step"),
        }
    }
}
