//! What a firing sequence needs and does, which replays it without going through its loops.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Net, PlaceId, Segment, TokenCounts, Tokens, Trace, TransitionId};

/// For each place that a sequence touches: the tokens that it needs at its start, and its effect.
#[derive(Clone, Debug, Default)]
pub struct Summary(FxHashMap<PlaceId, (i128, i128)>);

type Shared = FxHashMap<*const Trace, Arc<Summary>>;

impl Summary {
    /// None if a number does not fit 128 bits. A part that comes many times is summed up once.
    pub fn of(net: &Net, trace: &Trace) -> Option<Self> {
        Self::sharing(net, trace, &mut Shared::default())
    }

    fn sharing(net: &Net, trace: &Trace, shared: &mut Shared) -> Option<Self> {
        let mut summary = Self::default();
        for segment in trace.segments() {
            match segment {
                Segment::Fire(transition, times) => summary.fire(net, transition, times)?,
                Segment::Repeat(body, times) => {
                    let known = match shared.get(&Arc::as_ptr(body)) {
                        Some(known) => known.clone(),
                        None => Arc::new(Self::sharing(net, body, shared)?),
                    };
                    summary.append(&known, times)?;
                    shared.insert(Arc::as_ptr(body), known);
                }
            }
        }
        Some(summary)
    }

    /// Appends `times` firings of a transition. After None the summary is of no use.
    pub fn fire(&mut self, net: &Net, transition: TransitionId, times: u64) -> Option<()> {
        for &(place, taken) in net.pre(transition) {
            let effect = i128::from(net.gives(transition, place)) - i128::from(taken);
            self.touch(place, (taken.into(), effect), times)?;
        }
        let mut outputs = net.post(transition).iter().filter(|a| net.takes(transition, a.0) == 0);
        outputs.try_for_each(|&(place, given)| self.touch(place, (0, given.into()), times))
    }

    /// Appends another sequence, `times` times over. After None the summary is of no use.
    pub fn append(&mut self, other: &Self, times: u64) -> Option<()> {
        other.0.iter().try_for_each(|(&place, &entry)| self.touch(place, entry, times))
    }

    fn touch(&mut self, place: PlaceId, (need, effect): (i128, i128), times: u64) -> Option<()> {
        let Some(further) = times.checked_sub(1) else { return Some(()) };
        let need = need.checked_sub(effect.min(0).checked_mul(further.into())?)?;
        let entry = self.0.entry(place).or_default();
        entry.0 = entry.0.max(need.checked_sub(entry.1)?);
        entry.1 = entry.1.checked_add(effect.checked_mul(times.into())?)?;
        Some(())
    }

    /// Each place that the sequence touches, with its need and its effect, in no order.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (PlaceId, i128, i128)> + '_ {
        self.0.iter().map(|(&place, &(need, effect))| (place, need, effect))
    }

    /// How many more tokens a place holds afterwards.
    pub fn effect(&self, place: PlaceId) -> i128 {
        self.0.get(&place).map_or(0, |entry| entry.1)
    }

    /// Whether the sequence adds tokens and loses none.
    pub fn is_pump(&self) -> bool {
        self.0.values().all(|entry| entry.1 >= 0) && self.0.values().any(|entry| entry.1 > 0)
    }

    /// How often the sequence can fire in a row from a marking, with every count within 64 bits
    /// after each round: `u64::MAX` if that has no end.
    pub fn rounds(&self, marking: &(impl TokenCounts + ?Sized)) -> u64 {
        let allowed = |(place, need, effect): (PlaceId, i128, i128)| {
            let held = i128::from(marking.tokens(place));
            let rounds = match effect {
                _ if held < need => 0,
                0 => return u64::MAX,
                ..0 => (held - need) / -effect + 1,
                _ => (i128::from(Tokens::MAX) - held) / effect,
            };
            u64::try_from(rounds).unwrap_or(u64::MAX)
        };
        self.entries().map(allowed).min().unwrap_or(u64::MAX)
    }

    /// The new contents of the places that `times` rounds change, if [`rounds`](Self::rounds)
    /// allows that many.
    pub fn after(
        &self,
        marking: &(impl TokenCounts + ?Sized),
        times: u64,
    ) -> Option<Vec<(PlaceId, Tokens)>> {
        let changed = self.entries().filter(|entry| entry.2 != 0).map(|(place, _, effect)| {
            (place, (i128::from(marking.tokens(place)) + effect * i128::from(times)) as Tokens)
        });
        (self.rounds(marking) >= times).then(|| changed.collect())
    }
}
