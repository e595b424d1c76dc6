use pnet_analysis::Verdict;
use pnet_source::Span;

use super::Hover;
use crate::claims::{Instances, verdict_of, weakest};
use crate::phrasing::rich_text::{RichText, strong};
use crate::{Analysed, Document};

impl Document {
    /// The hover on an `expect`, outside the names in it.
    pub(super) fn hover_claim(&self, offset: usize, known: Option<Analysed>) -> Option<Hover> {
        let item = self.item_at(Span::at(offset)).filter(|item| item.blocks().next().is_none())?;
        let here: Vec<_> =
            self.claims().iter().filter(|one| item.span.contains(one.span)).collect();
        let span = item.keyword.to(here.first()?.span);
        let texts: rustc_hash::FxHashSet<_> = here.iter().map(|stated| &stated.text).collect();
        let instances: Instances = known.map_or(Vec::new(), |Analysed { document, analysis }| {
            let is_same_text = std::ptr::eq(document, self);
            let all = document.judgements(analysis);
            all.filter(|(stated, _)| match is_same_text {
                true => stated.span == here[0].span,
                false => texts.contains(&stated.text),
            })
            .collect()
        });
        let known = known.filter(|_| !instances.is_empty());
        let shown = known.map(|known| (known, weakest(known.analysis, &instances)));

        let mut text = RichText::default();
        let claim = shown.map_or(here[0], |shown| shown.1.0);
        text.declaration(&format!("expect {}", pnet_source::clipped(&claim.text)));
        item.doc.iter().for_each(|doc| text.doc(doc));
        if let Some((known, one)) = shown {
            let verdict = verdict_of(known.analysis, one);
            let (heading, its_state, state) = match verdict {
                Verdict::Yes => ("Holds:", "holds", "hold"),
                Verdict::No => ("Fails:", "fails", "fail"),
                Verdict::Unknown => ("Unknown:", "is undecided", "are undecided"),
            };
            text.paragraph(format!(
                "{} {}",
                strong(heading),
                known.say_evidence(&one.0.claim, one.1)
            ));
            let alike =
                instances.iter().filter(|&&other| verdict_of(known.analysis, other) == verdict);
            match (alike.count(), instances.len()) {
                (_, 1) => {}
                (alike, all) if alike == all => {
                    text.paragraph(format!(
                        "This is the first of {all} instances, and all {state}."
                    ));
                }
                (1, all) => {
                    text.paragraph(format!("Of the {all} instances, only this one {its_state}."))
                }
                (alike, all) => text.paragraph(format!("{alike} of the {all} instances {state}.")),
            }
        }
        self.mark_if_stale(&mut text, known);
        let scenarios = shown.and_then(|(known, one)| known.claim_link(one)).into_iter().collect();
        Some(Hover { span, text, witnesses: Vec::new(), scenarios })
    }
}
