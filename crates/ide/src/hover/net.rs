use pnet_analysis::Options;
use pnet_net::FindingKind;
use pnet_syntax::spell_name;

use crate::phrasing::rich_text::{RichText, strong};
use crate::phrasing::wording::count;
use crate::{Analysed, Document};

impl Document {
    pub(super) fn name_net(&self) -> RichText {
        let mut text = RichText::default();
        if let Some((name, span)) = &self.map().name {
            text.declaration(&format!("net {}", spell_name(name)));
            self.add_doc(&mut text, *span);
        }
        text
    }

    pub(super) fn describe_net(&self, known: Option<Analysed>, options: &Options) -> RichText {
        let (mut text, net) = (self.name_net(), self.partial_net());
        text.paragraph(format!(
            "{}, {}, {} and {}",
            count(net.place_count(), "place"),
            count(net.transition_count(), "transition"),
            count(net.arc_count(), "arc"),
            count(net.initial().total(), "token"),
        ));
        if let Some(known @ Analysed { analysis, .. }) = known {
            for (heading, kind) in [
                ("Structural conflict net:", FindingKind::Violation),
                ("Conflict-free:", FindingKind::Conflict),
            ] {
                text.paragraph(format!("{} {}", strong(heading), analysis.verdict(kind).as_str()));
            }
            let stop = known.say_stop_in_brief().map(|words| format!(" ({words})"));
            for (heading, judged, detail) in [
                ("Deadlock-free:", analysis.deadlock_free(), stop.unwrap_or_default()),
                ("Bounded:", analysis.bounded(), String::new()),
            ] {
                text.paragraph(format!("{} {}{detail}", strong(heading), judged.verdict.as_str()));
            }
            if let Some(runs) = crate::say_run_count(pnet_runs::run_count(analysis, options)) {
                text.paragraph(format!("{} {runs}", strong("Runs:")));
            }
        }
        text
    }
}
