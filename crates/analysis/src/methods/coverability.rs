//! Karp and Miller's coverability graph, which gives every place its exact bound.

use std::rc::Rc;

use pnet_net::Tokens;
use rustc_hash::FxHashSet;

use crate::engine::{Board, Clock, Stop};

/// More tokens than any number.
const OMEGA: Tokens = Tokens::MAX;

/// For each place the most that it holds, or None if it has no bound.
pub(crate) fn bounds(board: &Board, clock: &mut Clock) -> Result<Vec<Option<Tokens>>, Stop> {
    let (shape, net) = (board.shape(), board.net());
    if shape.initial().contains(&OMEGA) {
        return Err(board.budget().overflow());
    }
    let initial: Rc<[Tokens]> = shape.initial().into();
    let (mut nodes, mut seen) = (vec![(initial.clone(), None)], FxHashSet::from_iter([initial]));
    let (mut pending, mut pumped) = (vec![0], Vec::<Rc<[Tokens]>>::new());
    let (mut most, mut memory) = (shape.initial().to_vec(), board.budget().reserve());
    while let Some(index) = pending.pop() {
        let from = nodes[index].0.clone();
        clock.tick(shape.size())?;
        for transition in net.transitions().filter(|&t| net.enables(&from[..], t)) {
            let mut next = from.to_vec();
            for (place, effect) in shape.effect(transition).filter(|e| from[e.0.index()] != OMEGA) {
                let tokens = Tokens::try_from(i128::from(from[place.index()]) + effect).ok();
                next[place.index()] =
                    tokens.filter(|&t| t != OMEGA).ok_or_else(|| board.budget().overflow())?;
            }
            clock.tick(next.len() + 4 * pumped.len())?;
            if seen.contains(&next[..]) || pumped.iter().any(|larger| covers(larger, &next)) {
                continue;
            }
            let mut ancestor = Some(index);
            while let Some((smaller, parent)) = ancestor.map(|at| &nodes[at]) {
                if covers(&next, smaller) {
                    let grown =
                        next.iter_mut().zip(&smaller[..]).filter(|(now, then)| **now > **then);
                    grown.for_each(|(now, _)| *now = OMEGA);
                }
                ancestor = *parent;
                clock.tick(8)?;
            }
            most.iter_mut().zip(&next).for_each(|(most, &held)| *most = held.max(*most));
            let next: Rc<[Tokens]> = next.into();
            if seen.insert(next.clone()) {
                pumped.extend(next.contains(&OMEGA).then(|| next.clone()));
                pending.push(nodes.len());
                nodes.push((next, Some(index)));
                memory.hold(nodes.len() * (128 + 8 * net.place_count()))?;
            }
        }
    }
    Ok(most.into_iter().map(|most| Some(most).filter(|&most| most != OMEGA)).collect())
}

fn covers(larger: &[Tokens], smaller: &[Tokens]) -> bool {
    larger.iter().zip(smaller).all(|(large, small)| large >= small)
}
