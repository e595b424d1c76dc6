//! The verdict beside each claim.

use std::collections::BTreeMap;

use pnet_analysis::{Analysis, Verdict};
use pnet_source::Span;
use rustc_hash::FxHashMap;

use crate::claims::{strength, verdict_of};
use crate::{Analysed, Document, Hint};

/// The verdict on one `expect`, with all its instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The claim.
    pub span: Span,
    /// Whether it holds.
    pub verdict: Verdict,
    /// Whether that is the verdict on an older text, because this one has none yet.
    pub is_stale: bool,
}

impl Document {
    /// The marks of the claims. One that is yet to be judged keeps its verdict from `earlier`.
    pub fn marks(&self, analysis: Option<&Analysis>, earlier: Option<Analysed>) -> Vec<Mark> {
        let known = analysis.and_then(|analysis| Analysed::new(self, analysis));
        let is_over = known.is_some_and(|known| known.analysis.is_finished());
        let [now, before] = [known, earlier.filter(|_| !is_over)].map(|known| {
            known.map_or_else(FxHashMap::default, |Analysed { document, analysis }| {
                let verdict = |one: (_, _)| (one.0, verdict_of(analysis, one));
                let verdicts = document.judgements(analysis).map(verdict);
                verdicts.map(|(stated, verdict)| (&*stated.text, verdict)).collect()
            })
        });
        let mut verdicts = BTreeMap::new();
        for stated in self.claims() {
            let both = verdicts.entry(stated.span).or_insert([Verdict::Yes; 2]);
            for (so_far, verdicts) in both.iter_mut().zip([&now, &before]) {
                let verdict = verdicts.get(&*stated.text).copied().unwrap_or(Verdict::Unknown);
                *so_far = std::cmp::min_by_key(*so_far, verdict, |&one| strength(one));
            }
        }
        let mark = |(span, [now, before]): (Span, [Verdict; 2])| match (now, before) {
            (Verdict::Unknown, Verdict::Unknown) if !is_over => None,
            (Verdict::Unknown, verdict) => Some(Mark { span, verdict, is_stale: !is_over }),
            (verdict, _) => Some(Mark { span, verdict, is_stale: false }),
        };
        verdicts.into_iter().filter_map(mark).collect()
    }
}

impl Mark {
    /// The mark as an inlay hint. A hint cannot fade, so brackets stand for that.
    pub fn to_hint(self) -> Hint {
        const STALE: &str = "The verdict on an older text. This one is not checked yet";
        let (sign, tooltip) = match self.verdict {
            Verdict::Yes => ("✓", "Proved. Hover over the claim for the reason"),
            Verdict::No => ("✗", "The claim is broken"),
            Verdict::Unknown => ("?", "The claim is neither proved nor refuted"),
        };
        let (label, tooltip) =
            if self.is_stale { (format!("({sign})"), STALE) } else { (sign.into(), tooltip) };
        Hint { offset: self.span.end, label, tooltip }
    }
}
