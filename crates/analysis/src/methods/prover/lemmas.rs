//! Truths about all runs that a solution of the state equation breaks.
//!
//! In these formulas the number of a transition's firings stands as a place after the real ones.

use pnet_net::{Net, PlaceId, Tokens, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::{Proof, Reason};
use crate::facts::Refuter;
use crate::formula::{Formula, Linear};
use crate::net::{FlatNet, Need, Submarking};
use crate::work::{Meter, Stop};

type Counts = [(TransitionId, f64)];

/// Smaller differences are rounding errors.
const NEAR: f64 = 1e-5;

/// These transitions fire at least this often between them.
fn fire(
    net: &Net,
    transitions: impl Iterator<Item = TransitionId>,
    least: i128,
) -> Option<Formula> {
    let terms = transitions.map(|t| (PlaceId::new(net.place_count() + t.index()), 1));
    Linear::new(terms, least).map(Formula::from)
}

/// The marking after the counts, with each place rounded down, or up.
pub(super) fn marking_after(flat: &FlatNet, counts: &Counts, rounds_up: bool) -> Submarking {
    let mut tokens: Vec<_> = flat.initial().iter().map(|&tokens| tokens as f64).collect();
    for &(transition, count) in counts {
        flat.effect(transition).for_each(|(place, by)| tokens[place.index()] += count * by as f64);
    }
    let round =
        |tokens: f64| if rounds_up { (tokens - NEAR).ceil() } else { (tokens + NEAR).floor() };
    flat.net.places().map(|place| (place, round(tokens[place.index()]) as Tokens)).collect()
}

/// That a part of the demand, which the facts refute, is not covered.
pub(super) fn by_facts(
    demand: &[Need],
    refuter: &mut Refuter,
    reason: &mut Reason,
    meter: &mut Meter,
) -> Result<Option<Formula>, Stop> {
    const FEW: usize = 32;
    let Some(proof) = refuter.proof(demand, meter)? else { return Ok(None) };
    let mut part = demand.to_vec();
    match &proof {
        Proof::Exclusion(excluded) => part.clone_from(excluded),
        Proof::Invariant(invariant) => {
            part.retain(|need| invariant.weights.binary_search_by_key(&need.0, |e| e.0).is_ok());
        }
        _ => {}
    }
    for at in (0..part.len()).rev().take(FEW).filter(|_| !matches!(proof, Proof::Exclusion(_))) {
        let need = part.remove(at);
        if !refuter.refutes(&part, meter)? {
            part.insert(at, need);
        }
    }
    Ok(refuter.explain(&part, reason, meter)?.then(|| Formula::covers(&part).negated()))
}

/// That the transitions that the facts show to be dead do not fire, if the counts have one.
pub(super) fn dead_transitions(
    net: &Net,
    counts: &Counts,
    refuter: &mut Refuter,
    reason: &mut Reason,
    meter: &mut Meter,
) -> Result<Option<Formula>, Stop> {
    let mut has_one = false;
    for &(transition, _) in counts {
        has_one = has_one || refuter.refutes(net.pre(transition), meter)?;
    }
    let mut dead = Vec::new();
    for transition in net.transitions().filter(|_| has_one) {
        dead.extend(refuter.explain(net.pre(transition), reason, meter)?.then_some(transition));
    }
    Ok(fire(net, dead.into_iter(), 1).filter(|_| has_one).map(|any| any.negated()))
}

/// Of some arcs that want more than the initial marking has, one must be served first, by a
/// transition that needs none of them. This finds such arcs for which the counts have no server.
pub(super) fn causes(
    flat: &FlatNet,
    counts: &Counts,
    meter: &mut Meter,
) -> Result<Option<Formula>, Stop> {
    let (net, initial) = (&flat.net, flat.initial());
    let short = |t: TransitionId| net.pre(t).iter().filter(|arc| initial[arc.0.index()] < arc.1);
    let mut blocked: FxHashMap<_, _> = counts.iter().map(|&(t, _)| (t, short(t).count())).collect();
    let mut ready: Vec<_> = counts.iter().map(|c| c.0).filter(|t| blocked[t] == 0).collect();
    let mut filled = FxHashSet::default();
    while let Some(transition) = ready.pop() {
        blocked.remove(&transition);
        for &(place, _) in flat.gains(transition).iter().filter(|gain| filled.insert(gain.0)) {
            meter.tick(4 + 4 * net.consumers(place).len())?;
            for &(next, _) in
                net.consumers(place).iter().filter(|arc| initial[place.index()] < arc.1)
            {
                if let Some(count) = blocked.get_mut(&next) {
                    *count -= 1;
                    ready.extend((*count == 0).then_some(next));
                }
            }
        }
    }
    let mut pending: Vec<_> = blocked.keys().min().copied().into_iter().collect();
    let mut starved = FxHashSet::<PlaceId>::default();
    while let Some(transition) = pending.pop() {
        if !short(transition).any(|arc| starved.contains(&arc.0))
            && let Some(place) = short(transition)
                .map(|arc| arc.0)
                .filter(|p| !filled.contains(p))
                .min_by_key(|&p| flat.fillers(p).len())
        {
            starved.insert(place);
            pending.extend(
                flat.fillers(place).iter().map(|arc| arc.0).filter(|t| blocked.contains_key(t)),
            );
        }
    }
    let waits = |&t: &TransitionId| short(t).any(|arc| starved.contains(&arc.0));
    let waiting =
        starved.iter().flat_map(|&place| net.consumers(place)).map(|arc| arc.0).filter(waits);
    let servers = starved
        .iter()
        .flat_map(|&place| flat.fillers(place))
        .map(|arc| arc.0)
        .filter(|t| !waits(t));
    let (waiting, servers): (FxHashSet<_>, FxHashSet<_>) = (waiting.collect(), servers.collect());
    meter.tick(32 * (counts.len() + waiting.len() + servers.len()))?;
    let both = fire(net, waiting.into_iter(), 1).zip(fire(net, servers.into_iter(), 1));
    Ok(both
        .filter(|_| !starved.is_empty())
        .map(|(wait, serve)| Formula::any([wait.negated(), serve])))
}

/// That a transition with a fractional count fires less often, or more.
pub(super) fn whole_numbers(net: &Net, counts: &Counts) -> Option<Formula> {
    let fraction = |count: f64| (count - count.round()).abs();
    let fractional = counts.iter().filter(|entry| fraction(entry.1) > NEAR);
    let &(transition, count) = fractional.max_by(|a, b| fraction(a.1).total_cmp(&fraction(b.1)))?;
    let more = fire(net, [transition].into_iter(), count.ceil() as i128)?;
    Some(Formula::any([more.negated(), more]))
}
