//! What the editor shows within and above the text: inlay hints, and lenses.

use std::collections::{BTreeMap, BTreeSet};

use pnet_analysis::Analysis;
use pnet_net::{FindingKind, TokenCounts, Tokens, Witness};
use pnet_source::Span;
use pnet_syntax::ast::{ExprKind, ItemView};

use crate::phrasing::rich_text::plain;
use crate::phrasing::wording::{self, count, noun};
use crate::{Analysed, Document, Scenario, WitnessLink};

/// A few words to show at an offset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// Where.
    pub offset: usize,
    /// The words.
    pub label: String,
    /// What they mean.
    pub tooltip: &'static str,
}

impl Document {
    /// Values of constants, sizes of loops, and with an analysis of this net, proved bounds.
    pub fn hints(&self, analysis: Option<&Analysis>) -> Vec<Hint> {
        let bounds = analysis.map(|analysis| self.bound_hints(analysis)).unwrap_or_default();
        let mut hints = Vec::new();
        let mut add = |span: Span, label: Option<String>, tooltip| {
            hints.extend(label.map(|label| Hint { offset: span.end, label, tooltip }));
        };
        for item in self.parse.items() {
            item.walk(&mut |item| match item.view() {
                ItemView::Const(Some(name), value)
                    if !item.broken && !matches!(value.kind, ExprKind::Number(_)) =>
                {
                    add(
                        value.span,
                        self.model.values.get(&name.span).map(|&values| wording::values(values)),
                        "The constant's value",
                    );
                }
                ItemView::For(binders, _) => {
                    let repeats = self
                        .model
                        .repeats
                        .get(&binders.span)
                        .map(|&rounds| format!("({})", count(rounds, "time")));
                    add(binders.span, repeats, "How often the block repeats, in all");
                }
                ItemView::Places(places) => places.iter().for_each(|place| {
                    if let Some((label, tooltip)) = bounds.get(&place.name.span) {
                        add(place.span, Some(label.clone()), tooltip);
                    }
                }),
                _ => {}
            });
        }
        hints
    }

    /// For each declaration whose instances all have a bound, the highest of those.
    fn bound_hints(&self, analysis: &Analysis) -> BTreeMap<Span, (String, &'static str)> {
        let (net, mut declarations) = (self.partial_net(), BTreeMap::new());
        for (place, bound) in net.places().zip(analysis.bounds()) {
            let (most, at_start) = declarations.entry(self.span(place)).or_insert((Some(0), 0));
            *most = most.zip(bound).map(|(most, bound)| bound.max(most));
            *at_start = net.initial().tokens(place).max(*at_start);
        }
        let hint = |most: Tokens, at_start: Tokens| match analysis.has_exact_bounds()
            || most == at_start
        {
            true => {
                (format!("(at most {most})"), "Proved: it can hold this many tokens, and no more")
            }
            false => (
                format!("(limit {most})"),
                "A proved limit: it never holds more tokens than this, and perhaps always fewer",
            ),
        };
        // In a safe net, or one without tokens, every place would have the same hint.
        if declarations.values().all(|entry| entry.0 == Some(0)) {
            return BTreeMap::new();
        }
        let is_safe = declarations.values().all(|entry| matches!(entry.0, Some(..=1)));
        let hints = declarations.into_iter().filter(|(_, (most, _))| !is_safe || *most == Some(0));
        hints.filter_map(|(span, (most, at_start))| Some((span, hint(most?, at_start)))).collect()
    }
}

impl Analysed<'_> {
    pub(crate) fn link(self, span: Span, witness: &Witness) -> WitnessLink {
        let (kind, place) = (witness.kind(), witness.place());
        let title =
            plain(&format!("Show witness of the {} at {}", noun(kind), self.document.say(place)));
        WitnessLink { span, title, kind, place: self.document.name(place).to_owned() }
    }

    /// One for each declaration of a place with a conflict that no `@allow` hides. It stands on a
    /// transition in that conflict, and if it can, on one that has no other.
    pub fn lenses(self) -> Vec<WitnessLink> {
        let (document, mut lenses) = (self.document, Vec::new());
        let (mut places, mut taken) = (BTreeSet::new(), BTreeSet::new());
        for witness in
            self.analysis.findings().filter(|witness| witness.kind() == FindingKind::Conflict)
        {
            if !document.hides(witness.kind(), witness.place())
                && places.insert(document.span(witness.place()))
            {
                let spans = witness.step().members().iter().map(|member| document.span(member.0));
                let span = spans.min_by_key(|span| (taken.contains(span), *span));
                taken.extend(span);
                lenses.extend(span.map(|span| self.link(span, witness)));
            }
        }
        lenses.sort_by_key(|lens| lens.span);
        lenses
    }

    /// One for each finding whose diagnostic touches a span.
    pub fn witness_links(self, span: Span) -> Vec<WitnessLink> {
        let groups = self.groups().into_iter().filter(|group| group.span.touches(span));
        groups.map(|group| self.link(group.span, group.witnesses[0])).collect()
    }

    /// The finding as a sentence, if the place of this name has one.
    pub fn describe_finding(self, kind: FindingKind, place: &str) -> Option<String> {
        self.describe(&Scenario::Finding(kind, place.into()))
    }
}
