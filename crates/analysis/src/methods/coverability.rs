//! Karp and Miller's coverability graph, which gives every place its exact bound.

use std::sync::Arc;

use pnet_net::Tokens;
use rustc_hash::FxHashSet;

use crate::answer::PlaceBound;
use crate::board::Board;
use crate::work::{Meter, Stop};

/// More tokens than any number.
const OMEGA: Tokens = Tokens::MAX;

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (flat, net) = (board.flat(), board.net());
    if flat.initial().contains(&OMEGA) {
        return Err(board.budget().overflow());
    }
    let initial: Arc<[Tokens]> = flat.initial().into();
    let (mut nodes, mut seen) = (vec![(initial.clone(), None)], FxHashSet::from_iter([initial]));
    let (mut pending, mut pumped) = (vec![0], Vec::<Arc<[Tokens]>>::new());
    let (mut most, mut memory) = (flat.initial().to_vec(), board.budget().reserve());
    while let Some(index) = pending.pop() {
        let from = nodes[index].0.clone();
        meter.tick(flat.size())?;
        for transition in Vec::from_iter(net.transitions().filter(|&t| net.enables(&from[..], t))) {
            meter.pause().await;
            let mut next = from.to_vec();
            for (place, effect) in flat.effect(transition).filter(|e| from[e.0.index()] != OMEGA) {
                let tokens = Tokens::try_from(i128::from(from[place.index()]) + effect).ok();
                next[place.index()] =
                    tokens.filter(|&t| t != OMEGA).ok_or_else(|| board.budget().overflow())?;
            }
            meter.tick(next.len() + 4 * pumped.len())?;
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
                meter.tick(8)?;
            }
            most.iter_mut().zip(&next).for_each(|(most, &held)| *most = held.max(*most));
            let next: Arc<[Tokens]> = next.into();
            if seen.insert(next.clone()) {
                pumped.extend(next.contains(&OMEGA).then(|| next.clone()));
                pending.push(nodes.len());
                nodes.push((next, Some(index)));
                memory.hold(nodes.len() * (128 + 8 * net.place_count()))?;
            }
        }
    }
    let bound = |most| if most == OMEGA { PlaceBound::Unbounded } else { PlaceBound::Most(most) };
    board.post_bounds(most.into_iter().map(bound).enumerate());
    Ok(())
}

fn covers(larger: &[Tokens], smaller: &[Tokens]) -> bool {
    larger.iter().zip(smaller).all(|(large, small)| large >= small)
}
