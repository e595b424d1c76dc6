use pnet_analysis::{Proof, Reason, Relations};
use pnet_net::TransitionId;

use super::{MOST_LINES, MOST_NAMES};
use crate::phrasing::reasons::{Asked, keeps_apart};
use crate::phrasing::rich_text::{RichText, strong};
use crate::phrasing::wording::{self, count, list};
use crate::{Analysed, Document};

pub(super) fn add_relations(
    text: &mut RichText,
    known: Analysed,
    transition: TransitionId,
    relations: &Relations,
) {
    let Analysed { document, analysis } = known;
    if let Some((_, reason)) = analysis.dead_transitions().find(|dead| dead.0 == transition) {
        return text.paragraph(format!(
            "{}, because {}",
            strong("Never fires"),
            document.say_reason(reason)
        ));
    }
    add_rivals(text, document, relations);
    if !relations.group_conflicts.is_empty() {
        text.paragraph(strong("In conflicts of three or more"));
        let shown = relations.group_conflicts.iter().take(MOST_LINES);
        shown.for_each(|witness| text.bullet(document.say_finding(witness)));
    }
    add_concurrent(text, document, relations);
    add_peaceful(text, document, transition, relations);

    let mut open: Vec<_> = relations.undecided().map(|other| document.say(other)).collect();
    open.extend(relations.self_concurrent.is_unknown().then(|| "itself".into()));
    if !open.is_empty() {
        let cause = wording::limit(relations.limit.filter(|_| analysis.is_finished()));
        let names = list(open.into_iter(), MOST_NAMES);
        text.paragraph(format!(
            "{} whether it is a rival of {names}, or concurrent, because {cause}",
            strong("Unknown:")
        ));
    }
}

fn add_rivals(text: &mut RichText, document: &Document, relations: &Relations) {
    let neighbours = &relations.neighbours;
    let mut rivals: Vec<_> =
        neighbours.iter().filter_map(|n| Some((n.transition, n.rival.witness()?))).collect();
    if neighbours.is_empty() {
        return text.paragraph(format!(
            "{}: no other transition takes from its places",
            strong("No rivals")
        ));
    } else if neighbours.iter().all(|other| other.rival.reason().is_some()) {
        return text.paragraph(strong("No rivals"));
    } else if rivals.is_empty() {
        return;
    }
    let may_be_more = neighbours.iter().any(|other| other.rival.is_unknown());
    let at_least = if may_be_more { "At least " } else { "" };
    text.paragraph(strong(&format!("{at_least}{}", count(rivals.len(), "rival"))));
    rivals.sort_by_key(|rival| rival.1.trace().len());
    let (shown, rest) = rivals.split_at(rivals.len().min(MOST_LINES));
    for &(rival, witness) in shown {
        let who = if witness.step().size() == 2 {
            "they".into()
        } else {
            document.say_step(witness.step())
        };
        text.bullet(format!(
            "{} at {}, {}: {who} need {}, and it holds {}",
            document.say(rival),
            document.say(witness.place()),
            document.say_when(witness.trace()),
            count(witness.needed(), "token"),
            witness.held(),
        ));
    }
    if !rest.is_empty() {
        text.bullet(format!(
            "also {}",
            list(rest.iter().map(|rival| document.say(rival.0)), MOST_NAMES)
        ));
    }
}

fn add_concurrent(text: &mut RichText, document: &Document, relations: &Relations) {
    let itself = relations.self_concurrent.witness().map(|witness| ("itself".to_owned(), witness));
    let others = relations
        .neighbours
        .iter()
        .filter_map(|n| Some((document.say(n.transition), n.concurrent.witness()?)));
    let by_place =
        grouped(itself.into_iter().chain(others).map(|(name, witness)| (witness.place(), name)));
    if !by_place.is_empty() {
        let part = |(place, names): (_, Vec<_>)| {
            format!("{} on {}", list(names.into_iter(), MOST_NAMES), document.say(place))
        };
        let more = if by_place.len() > MOST_LINES { "; and others" } else { "" };
        let parts: Vec<_> = by_place.into_iter().take(MOST_LINES).map(part).collect();
        text.paragraph(format!("{} {}{more}", strong("Concurrent with"), parts.join("; ")));
    }
}

/// Why two transitions are no rivals.
#[derive(PartialEq)]
enum Peace<'a> {
    NeverTogether(&'a Proof),
    NoConflict(&'a Reason),
}

fn add_peaceful(
    text: &mut RichText,
    document: &Document,
    transition: TransitionId,
    relations: &Relations,
) {
    const MOST_REASONS: usize = 3;
    let proved = relations.neighbours.iter().filter_map(|other| {
        let (reason, pair) = (other.rival.reason()?, [transition, other.transition]);
        let apart = reason
            .proofs()
            .iter()
            .filter(|one| keeps_apart(one, document.partial_net(), pair))
            .min_by_key(|one| document.say_proof(one, Asked::Other).len());
        Some((apart.map_or(Peace::NoConflict(reason), Peace::NeverTogether), other.transition))
    });
    let by_reason = grouped(proved);
    if by_reason.is_empty() {
        return;
    }
    text.paragraph(strong("Shares a place, but is never a rival"));
    let (shown, rest) = by_reason.split_at(by_reason.len().min(MOST_REASONS));
    for (peace, others) in shown {
        let asked = Asked::Rivals(transition, others);
        let (how, why) = match peace {
            Peace::NeverTogether(proof) => ("never together", document.say_proof(proof, asked)),
            Peace::NoConflict(reason) => ("no conflict", document.say_reason_for(reason, asked)),
        };
        text.bullet(format!("{}: {how}, because {why}", document.say_all(others, MOST_NAMES)));
    }
    let rest: Vec<_> = rest.iter().flat_map(|entry| entry.1.iter().copied()).collect();
    if !rest.is_empty() {
        text.bullet(format!("also {}", document.say_all(&rest, MOST_NAMES)));
    }
}

/// Groups in the order of first appearance. Past the groups that are shown, the rest form one.
fn grouped<K: PartialEq, V>(entries: impl Iterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in entries {
        let overflow = (groups.len() > MOST_LINES).then_some(MOST_LINES);
        match groups.iter().position(|group| group.0 == key).or(overflow) {
            Some(at) => groups[at].1.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}
