//! Berthelot's agglomerations: each producer of a place is merged with each consumer, and the place
//! goes. It must be of no interest, and no move may both take from it and give to it.

use pnet_net::PlaceId;

use super::draft::{Draft, Move};

/// Consumers that need nothing else can fire as soon as the token is there.
///
/// It keeps deadlocks, in which the place is empty. It keeps reachability if they give only to
/// places where fewer is of no interest. Tokens at the start go through a single consumer at once.
pub(super) fn eager_consumers(draft: &mut Draft) -> bool {
    merge_where(draft, |draft, place, producers, consumers| {
        let is_harmless = |&(output, _): &(PlaceId, _)| {
            draft.keeps_deadlocks || !draft.interest[output.index()].in_fewer
        };
        let is_single = draft.tokens[place.index()] == 0
            && producers.iter().all(|each| each.post.of(place) == 1);
        consumers.iter().all(|each| each.pre.len() == 1 && each.post.iter().all(is_harmless))
            && (is_single || consumers.len() == 1)
    })
}

/// Producers that give nothing else can wait until a consumer needs the token. The place must start
/// empty.
///
/// It keeps reachability if they take only from places where fewer is of no interest. It keeps
/// deadlocks if each also takes something, and only what no other move takes. Then a trace to a
/// deadlock lacks the producers that are still waiting.
pub(super) fn lazy_producers(draft: &mut Draft) -> bool {
    merge_where(draft, |draft, place, producers, _| {
        let is_harmless = |&(input, _): &(PlaceId, _)| {
            !draft.interest[input.index()].in_fewer
                && (!draft.keeps_deadlocks || draft.consumers[input.index()].len() == 1)
        };
        let can_wait = |each: &&Move| {
            each.post[..] == [(place, 1)]
                && each.pre.iter().all(is_harmless)
                && !(draft.keeps_deadlocks && each.pre.is_empty())
        };
        draft.tokens[place.index()] == 0 && producers.iter().all(can_wait)
    })
}

fn merge_where(
    draft: &mut Draft,
    applies: impl Fn(&Draft, PlaceId, &[&Move], &[&Move]) -> bool,
) -> bool {
    // A place next to a merger is left for the next pass, when its moves are indexed again.
    let (mut is_stale, mut has_changed) = (vec![false; draft.tokens.len()], false);
    for place in draft.places() {
        let (before, after) = (&draft.producers[place.index()], &draft.consumers[place.index()]);
        if is_stale[place.index()]
            || !draft.interest[place.index()].is_none()
            || after.is_empty()
            || before.len() * after.len() > before.len() + after.len()
        {
            continue;
        }
        let Some((producers, consumers)) = draft.all(before).zip(draft.all(after)) else {
            continue;
        };
        let takes_from_stale = |each: &&Move| each.pre.iter().any(|arc| is_stale[arc.0.index()]);
        if consumers.iter().any(|each| each.pre.of(place) != 1 || each.post.of(place) != 0)
            || (draft.keeps_deadlocks && producers.iter().any(takes_from_stale))
            || !applies(draft, place, &producers, &consumers)
        {
            continue;
        }
        let pairs =
            producers.iter().flat_map(|first| consumers.iter().map(move |second| (first, second)));
        let merged = pairs.map(|(first, second)| first.then(second, first.post.of(place)));
        let Some(merged) = merged.collect::<Option<Vec<_>>>() else { continue };
        let (held, first) = (draft.tokens[place.index()], consumers[0].clone());
        let filled = |&(output, weight): &(PlaceId, u64)| {
            Some((output, weight.checked_mul(held)?.checked_add(draft.tokens[output.index()])?))
        };
        let Some(filled) = first.post.iter().map(filled).collect::<Option<Vec<_>>>() else {
            continue;
        };
        for at in before.iter().chain(after) {
            if let Some(gone) = draft.moves[*at].take() {
                gone.pre
                    .iter()
                    .chain(gone.post.iter())
                    .for_each(|arc| is_stale[arc.0.index()] = true);
            }
        }
        filled
            .into_iter()
            .chain([(place, 0)])
            .for_each(|(p, tokens)| draft.tokens[p.index()] = tokens);
        draft.prefix.push_repeat(&first.trace, held);
        draft.moves.extend(merged.into_iter().map(Some));
        has_changed = true;
    }
    has_changed
}
