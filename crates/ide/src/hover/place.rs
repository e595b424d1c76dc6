use pnet_analysis::{Answer, Proof};
use pnet_net::{FindingKind, PlaceId, Tokens, TransitionId};

use super::MOST_NAMES;
use crate::phrasing::reasons::Asked;
use crate::phrasing::rich_text::{RichText, strong};
use crate::phrasing::wording::{self, list};
use crate::{Analysed, Document};

pub(super) fn add_arcs(text: &mut RichText, document: &Document, place: PlaceId) {
    let net = document.partial_net();
    let arc = |&(transition, weight): &(TransitionId, Tokens)| match weight {
        1 => document.say(transition),
        _ => format!("{} ({weight} tokens)", document.say(transition)),
    };
    for (heading, arcs) in
        [("Producers:", net.producers(place)), ("Consumers:", net.consumers(place))]
    {
        let names =
            if arcs.is_empty() { "none".into() } else { list(arcs.iter().map(arc), MOST_NAMES) };
        text.paragraph(format!("{} {names}", strong(heading)));
    }
}

pub(super) fn add_findings(text: &mut RichText, known: Analysed, place: PlaceId) {
    let Analysed { document, analysis } = known;
    for kind in FindingKind::ALL {
        let (heading, too_few, asked) = match kind {
            FindingKind::Violation => ("Violation:", "nothing takes from it", Asked::Other),
            FindingKind::Conflict => {
                ("Conflict:", "fewer than two transitions take from it", Asked::Conflict(place))
            }
        };
        let line = match analysis.answer(place, kind) {
            Answer::Present(witness) => {
                let allowed = if document.hides(kind, place) { " (allowed)" } else { "" };
                format!("{}{allowed}", document.say_finding(witness))
            }
            Answer::Absent(reason) if reason.proofs() == [Proof::TooFewConsumers] => {
                format!("none, because {too_few}")
            }
            Answer::Absent(reason) => {
                format!("none, because {}", document.say_reason_for(reason, asked))
            }
            Answer::Unknown => format!("unknown, because {}", wording::limit(analysis.limit())),
        };
        text.paragraph(format!("{} {line}", strong(heading)));
    }
    if let Some((_, growth)) = known.growing().find(|entry| entry.0 == place) {
        let line = document.say_pump(&growth.trace, &growth.pump);
        text.paragraph(format!("{} {line}", strong("Unbounded:")));
    }
}
