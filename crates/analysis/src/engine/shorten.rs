//! Takes out of a trace the firings that it can do without, as people will step through it.

use pnet_net::{Tokens, Trace, TransitionId};
use rustc_hash::FxHashMap;

use super::{Clock, Shape, Stop};

type Stretch = (TransitionId, u64);

/// The work for trying firings one by one: a fixed amount, and more for each stretch.
const ALLOWANCE: (u64, u64) = (40_000, 100);

/// A trace that is no longer than this flat one, and that ends in a marking that `meets` accepts if
/// this one does. The caller must replay it, as markings are compared by a hash.
pub(crate) fn shorten(
    shape: &Shape,
    trace: &Trace,
    mut meets: impl FnMut(&[Tokens], &mut Clock) -> Result<bool, Stop>,
    clock: &mut Clock,
) -> Result<Trace, Stop> {
    let mut before = without_cycles(shape, trace.stretches(), clock)?;
    let mut marking = shape.initial().to_vec();
    if before.iter().any(|&(t, times)| shape.fire(&mut marking, t, times) < times) {
        return Ok(trace.clone());
    }
    // Last first. `marking` is the one between the two parts.
    let mut after = Vec::<Stretch>::new();
    clock.within(ALLOWANCE.0 + ALLOWANCE.1 * before.len() as u64, |clock| {
        let mut fired = Vec::new();
        while let Some((transition, times)) = before.pop() {
            shape.unfire(&mut marking, transition, times);
            // What depends on the dropped firing drops out with it.
            fired.clear();
            for &(next, times) in after.iter().rev() {
                fired.push((next, shape.fire(&mut marking, next, times)));
            }
            let is_spare = clock.tick(8 + 8 * after.len()).and_then(|()| meets(&marking, clock));
            fired.reverse();
            fired.retain(|stretch| stretch.1 > 0);
            fired.iter().for_each(|&(next, times)| shape.unfire(&mut marking, next, times));
            if is_spare == Ok(true) {
                std::mem::swap(&mut after, &mut fired);
            } else {
                after.push((transition, times));
            }
            is_spare?;
        }
        Ok(())
    })?;
    Ok(before.into_iter().chain(after.into_iter().rev()).collect())
}

/// Cuts out each part that ends in the marking in which it starts.
fn without_cycles(
    shape: &Shape,
    stretches: &[Stretch],
    clock: &mut Clock,
) -> Result<Vec<Stretch>, Stop> {
    let (mut kept, mut hash) = (Vec::<(Stretch, u64)>::new(), 0_u64);
    let mut lengths = FxHashMap::from_iter([(hash, 0)]);
    for &(transition, times) in stretches {
        for (place, effect) in shape.effect(transition) {
            let key = fastrand::Rng::with_seed(place.index() as u64).u64(..);
            hash = hash.wrapping_add(key.wrapping_mul(effect as u64).wrapping_mul(times));
        }
        if let Some(&length) = lengths.get(&hash) {
            kept.drain(length..).for_each(|cut| _ = lengths.remove(&cut.1));
        } else {
            kept.push(((transition, times), hash));
            lengths.insert(hash, kept.len());
        }
        clock.tick(24)?;
    }
    Ok(kept.into_iter().map(|entry| entry.0).collect())
}
