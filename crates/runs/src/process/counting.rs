//! How many processes a run has.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use pnet_analysis::Limit;
use pnet_net::{Net, NetBuilder, PlaceId, Tokens, TransitionId};

use super::{BdProcess, Process};
use crate::Error;
use crate::budget::Budget;

/// Of the run of a firing sequence, up to isomorphism.
pub(crate) fn count(
    net: &Net,
    sequence: &[TransitionId],
    budget: &mut Budget,
) -> Result<BigUint, Error> {
    let mut takers: BTreeMap<PlaceId, Vec<Tokens>> = BTreeMap::new();
    for &(place, weight) in sequence.iter().flat_map(|&t| net.pre(t)) {
        takers.entry(place).or_default().push(weight);
    }
    if is_one_way(net, sequence) {
        let on_place = |(place, takers): (PlaceId, Vec<Tokens>)| {
            let given = sequence.iter().map(|&t| net.gives(t, place));
            budget.tick(sequence.len())?;
            assignments(
                given.chain([net.initial().as_slice()[place.index()]]).collect(),
                &takers,
                budget,
            )
        };
        return Ok(takers.into_iter().map(on_place).product::<Result<_, _>>()?);
    }
    // Initial tokens beyond all that are taken change nothing, and may be too many to draw.
    let mut lean = NetBuilder::from(net);
    for place in net.places() {
        let taken = takers
            .get(&place)
            .into_iter()
            .flatten()
            .fold(0, |sum: Tokens, &w| sum.saturating_add(w));
        lean.set_tokens(place, taken.min(net.initial().as_slice()[place.index()]));
    }
    let process = Process::of(&lean.build(), sequence)?;
    Ok(BdProcess::closure(process, budget)?.members().len().into())
}

/// Whether no transition fires twice, and no tokens flow in a circle between those that fire.
/// Then every way to hand the tokens to the firings is a process of the run, and no two are alike.
fn is_one_way(net: &Net, sequence: &[TransitionId]) -> bool {
    let (mut has_fired, mut makers) =
        (vec![false; net.transition_count()], vec![0_usize; net.place_count()]);
    if sequence.iter().any(|t| std::mem::replace(&mut has_fired[t.index()], true)) {
        return false;
    }
    sequence.iter().flat_map(|&t| net.post(t)).for_each(|arc| makers[arc.0.index()] += 1);
    let mut waiting: Vec<_> = net.transitions().map(|t| net.pre(t).len()).collect();
    let mut settled: Vec<_> = net.places().filter(|place| makers[place.index()] == 0).collect();
    let mut ordered = 0;
    while let Some(place) = settled.pop() {
        for &(t, _) in net.consumers(place).iter().filter(|arc| has_fired[arc.0.index()]) {
            waiting[t.index()] -= 1;
            if waiting[t.index()] == 0 {
                ordered += 1;
                for &(output, _) in net.post(t) {
                    makers[output.index()] -= 1;
                    settled.extend((makers[output.index()] == 0).then_some(output));
                }
            }
        }
    }
    ordered == sequence.len()
}

/// The ways for each taker to draw its weight from the heaps. Only the heaps' sizes matter to what
/// comes after, so all ways that leave the same sizes are counted together.
fn assignments(
    heaps: Vec<Tokens>,
    takers: &[Tokens],
    budget: &mut Budget,
) -> Result<BigUint, Limit> {
    let normal = |mut heaps: Vec<Tokens>| {
        heaps.retain(|&size| size > 0);
        heaps.sort_unstable();
        heaps
    };
    let mut ways = BTreeMap::from([(normal(heaps), BigUint::from(1_u8))]);
    for &weight in takers {
        for (heaps, count) in std::mem::take(&mut ways) {
            for shares in shares(heaps.clone(), weight) {
                let left = heaps.iter().zip(shares).map(|(size, share)| size - share).collect();
                *ways.entry(normal(left)).or_default() += &count;
                budget.tick(32 + 8 * heaps.len())?;
                budget.allow(ways.len() * (128 + 8 * heaps.len()))?;
            }
        }
    }
    Ok(ways.into_values().sum())
}

/// Each way to draw `total` from heaps of these sizes, from "the first heaps first" on.
pub(super) fn shares(sizes: Vec<u64>, total: u64) -> impl Iterator<Item = Vec<u64>> {
    let fill = |shares: &mut [u64], sizes: &[u64], mut left: u64| {
        for (share, &size) in shares.iter_mut().zip(sizes) {
            *share = size.min(left);
            left -= *share;
        }
        left == 0
    };
    let mut first = vec![0; sizes.len()];
    let first = fill(&mut first, &sizes, total).then_some(first);
    std::iter::successors(first, move |last| {
        let (mut next, mut later, mut has_room) = (last.clone(), 0, false);
        for at in (0..next.len()).rev() {
            if has_room && next[at] > 0 {
                next[at] -= 1;
                return fill(&mut next[at + 1..], &sizes[at + 1..], later + 1).then_some(next);
            }
            (later, has_room) = (later + next[at], has_room || next[at] < sizes[at]);
        }
        None
    })
}
