//! Rules that take out places or transitions. None changes what a trace stands for.

use pnet_net::{PlaceId, Tokens};
use rustc_hash::FxHashMap;

use super::draft::Draft;
use crate::net::Submarking;

/// Keeps only the moves that can help a formula, or can help such a move to fire.
///
/// It keeps reachability and loses deadlocks. A trace without the other moves still fires, and ends
/// with no less where more is of interest, and no more where fewer is.
pub(super) fn irrelevant_moves(draft: &mut Draft) -> bool {
    if draft.keeps_deadlocks {
        return false;
    }
    let (mut is_relevant, mut is_wanted) =
        (vec![false; draft.moves.len()], vec![false; draft.tokens.len()]);
    let interests = draft.places().map(|place| (place, draft.interest[place.index()]));
    let mut pending: Vec<(PlaceId, i128)> = interests
        .flat_map(|(place, interest)| {
            [(place, interest.in_more.into()), (place, -i128::from(interest.in_fewer))]
        })
        .filter(|wish| wish.1 != 0)
        .collect();
    while let Some((place, sign)) = pending.pop() {
        if sign > 0 && std::mem::replace(&mut is_wanted[place.index()], true) {
            continue;
        }
        for &at in &if sign > 0 { &draft.producers } else { &draft.consumers }[place.index()] {
            if let Some(each) = &draft.moves[at]
                && each.effect(place).signum() == sign
                && !std::mem::replace(&mut is_relevant[at], true)
            {
                pending.extend(each.pre.iter().map(|arc| (arc.0, 1)));
            }
        }
    }
    let irrelevant = draft.moves.iter_mut().zip(is_relevant).filter(|entry| !entry.1);
    irrelevant.filter_map(|entry| entry.0.take()).count() > 0
}

/// A place that starts with enough for each consumer, and that none lowers, never stops a move.
/// It keeps reachability and deadlocks.
pub(super) fn ample_places(draft: &mut Draft) -> bool {
    let is_ample = |place: PlaceId| {
        let mut consumers = draft.consumers[place.index()].iter().flat_map(|&at| &draft.moves[at]);
        consumers.all(|each| {
            each.effect(place) >= 0 && each.pre.of(place) <= draft.tokens[place.index()]
        })
    };
    draft.ignore(&draft.places().map(is_ample).collect::<Vec<_>>())
}

/// A place of no interest never stops a move if another has the same arcs and no more tokens.
/// It keeps reachability and deadlocks.
pub(super) fn parallel_places(draft: &mut Draft) -> bool {
    let mut places: Vec<_> =
        draft.places().filter(|p| !draft.consumers[p.index()].is_empty()).collect();
    places.sort_by_key(|p| (draft.tokens[p.index()], draft.interest[p.index()].is_none()));
    let (mut first, mut is_implied) = (FxHashMap::default(), vec![false; draft.tokens.len()]);
    for place in places {
        let key = (&draft.consumers[place.index()], &draft.producers[place.index()]);
        let other = *first.entry(key).or_insert(place);
        let mut moves = key.0.iter().chain(key.1).flat_map(|&at| &draft.moves[at]);
        is_implied[place.index()] = other != place
            && draft.interest[place.index()].is_none()
            && moves.all(|each| {
                each.pre.of(place) == each.pre.of(other)
                    && each.post.of(place) == each.post.of(other)
            });
    }
    draft.ignore(&is_implied)
}

/// A move is spare if another has the same effect and needs no more.
/// It keeps reachability and deadlocks.
pub(super) fn dominated_moves(draft: &mut Draft) -> bool {
    const MOST_COMPARED: usize = 32;
    let mut order: Vec<_> = (0..draft.moves.len()).collect();
    let weight = |at: &usize| {
        draft.moves[*at].as_ref().map(|each| {
            (each.pre.iter().map(|arc| arc.1).fold(0, Tokens::saturating_add), each.trace.len())
        })
    };
    order.sort_by_cached_key(weight);
    let (mut kept, mut has_changed) =
        (FxHashMap::<(Submarking, Submarking), Vec<Submarking>>::default(), false);
    for at in order {
        let Some(each) = &draft.moves[at] else { continue };
        let alike =
            kept.entry((each.pre.minus(&each.post), each.post.minus(&each.pre))).or_default();
        if alike.iter().take(MOST_COMPARED).any(|pre| pre.minus(&each.pre).is_empty()) {
            (draft.moves[at], has_changed) = (None, true);
        } else {
            alike.push(each.pre.clone());
        }
    }
    has_changed
}
