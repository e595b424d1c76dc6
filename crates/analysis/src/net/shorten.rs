//! Takes out of a trace the firings that it can do without, as people will step through it.

use pnet_net::{Tokens, Trace, TransitionId};
use rustc_hash::FxHashMap;

use super::flat::FlatNet;
use crate::work::{Meter, Stop, within};

type Stretch = (TransitionId, u64);

/// The work for trying firings one by one: a fixed amount, and more for each stretch.
const ALLOWANCE: (u64, u64) = (40_000, 100);

/// A trace that is no longer than this flat one, and that ends in a marking that `meets` accepts if
/// this one does. The caller must replay it, as markings are compared by a hash.
pub(crate) fn shorten(
    flat: &FlatNet,
    trace: &Trace,
    mut meets: impl FnMut(&[Tokens], &mut Meter) -> Result<bool, Stop>,
    meter: &mut Meter,
) -> Result<Trace, Stop> {
    let mut before = without_cycles(flat, trace.stretches(), meter)?;
    let mut marking = flat.initial().to_vec();
    if before.iter().any(|&(t, times)| flat.fire(&mut marking, t, times) < times) {
        return Ok(trace.clone());
    }
    // Last first. `marking` is the one between the two parts.
    let mut after = Vec::<Stretch>::new();
    let allowance = ALLOWANCE.0 + ALLOWANCE.1 * before.len() as u64;
    let mut drop_spare = |meter: &mut Meter| {
        let mut fired = Vec::new();
        while let Some((transition, times)) = before.pop() {
            flat.unfire(&mut marking, transition, times);
            // What depends on the dropped firing drops out with it.
            fired.clear();
            for &(next, times) in after.iter().rev() {
                fired.push((next, flat.fire(&mut marking, next, times)));
            }
            let is_spare = meter.tick(8 + 8 * after.len()).and_then(|()| meets(&marking, meter));
            fired.reverse();
            fired.retain(|stretch| stretch.1 > 0);
            fired.iter().for_each(|&(next, times)| flat.unfire(&mut marking, next, times));
            if is_spare == Ok(true) {
                std::mem::swap(&mut after, &mut fired);
            } else {
                after.push((transition, times));
            }
            is_spare?;
        }
        Ok(())
    };
    within!(meter, allowance, drop_spare(meter))?;
    Ok(before.into_iter().chain(after.into_iter().rev()).collect())
}

/// Cuts out each part that ends in the marking in which it starts.
fn without_cycles(
    flat: &FlatNet,
    stretches: &[Stretch],
    meter: &mut Meter,
) -> Result<Vec<Stretch>, Stop> {
    let (mut kept, mut hash) = (Vec::<(Stretch, u64)>::new(), 0_u64);
    let mut lengths = FxHashMap::from_iter([(hash, 0)]);
    for &(transition, times) in stretches {
        hash = hash.wrapping_add(flat.hash_change(transition, times));
        if let Some(&length) = lengths.get(&hash) {
            kept.drain(length..).for_each(|cut| _ = lengths.remove(&cut.1));
        } else {
            kept.push(((transition, times), hash));
            lengths.insert(hash, kept.len());
        }
        meter.tick(24)?;
    }
    Ok(kept.into_iter().map(|entry| entry.0).collect())
}
