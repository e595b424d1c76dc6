use pnet_analysis::Verdict;
use pnet_model::ModuleId;
use pnet_source::{InstanceSource, clipped};

use super::MOST_LINES;
use crate::claims::{verdict_of, weakest};
use crate::navigating::members::Members;
use crate::navigating::occurrences::{Family, Occurrence};
use crate::phrasing::rich_text::{RichText, code, strong};
use crate::phrasing::wording::count;
use crate::{Analysed, Document, WitnessLink};

impl Document {
    pub(super) fn hover_module(&self, id: ModuleId) -> RichText {
        let (mut text, signature) = (RichText::default(), self.signature_of(id));
        text.declaration(&format!("module {}", signature.label));
        signature.doc.iter().for_each(|doc| text.doc(doc));
        if let Some(library) = self.modules.library(id.file) {
            text.paragraph(format!("From {}", code(&library.file.name())));
        }
        text
    }

    pub(super) fn hover_instance(
        &self,
        occurrence: &Occurrence,
        family: &Family,
        known: Option<Analysed>,
    ) -> Option<(RichText, Vec<WitnessLink>)> {
        let id = *Members::new(self).modules_of(0, family).first()?;
        let (mut text, signature) = (RichText::default(), self.signature_of(id));
        text.declaration(&format!(
            "instance {} = {}",
            clipped(self.slice(occurrence.segment)),
            signature.label
        ));
        let is_here = |instance: &&InstanceSource| {
            instance.span == occurrence.whole
                && instance.parent.is_none_or(|at| self.map().instances[at].span != instance.span)
        };
        let here: Vec<_> = self.map().instances.iter().filter(is_here).collect();
        if let Some(declared) = self.declaration_of(occurrence) {
            self.add_doc_at(&mut text, declared);
        }
        signature.doc.iter().for_each(|doc| text.doc(doc));
        if here.is_empty() {
            return Some((text, Vec::new()));
        }
        let places: usize = here.iter().map(|one| one.places.len()).sum();
        let transitions: usize = here.iter().map(|one| one.transitions.len()).sum();
        let all =
            if here.len() > 1 { format!(", in {} instances", here.len()) } else { String::new() };
        text.paragraph(format!(
            "{} and {}{all}",
            count(places, "place"),
            count(transitions, "transition")
        ));
        let Some(known) = known.filter(|known| std::ptr::eq(known.document, self)) else {
            return Some((text, Vec::new()));
        };
        let item = self.item_at(occurrence.whole)?;
        let claims = self
            .expectations(known.analysis)
            .into_iter()
            .filter(|all| item.span.contains(all[0].0.span));
        for one in claims.take(MOST_LINES).map(|all| weakest(known.analysis, &all)) {
            let heading = match verdict_of(known.analysis, one) {
                Verdict::Yes => "Holds:",
                Verdict::No => "Fails:",
                Verdict::Unknown => "Unknown:",
            };
            text.paragraph(format!("{} {}", strong(heading), code(&one.0.text)));
        }
        let links = known.witness_links(occurrence.whole).into_iter().take(MOST_LINES).collect();
        Some((text, links))
    }
}
