//! The firings of a walk, and the way from them to a short witness.

use std::collections::BinaryHeap;

use pnet_net::{PlaceId, Tokens, Trace, TransitionId};
use rustc_hash::FxHashMap;

use crate::board::{Board, QuestionId};
use crate::net::{FlatNet, Need, Submarking};
use crate::question::{Shown, Trigger};
use crate::work::{Meter, Stop};

const NEVER: u32 = u32::MAX;

pub(crate) struct History {
    /// All up to the last leap. The other fields are about the firings after it.
    prefix: Trace,
    firings: Vec<Firing>,
    rises: Vec<Rise>,
    /// For each place, its latest rise.
    latest: Vec<u32>,
}

struct Firing {
    transition: TransitionId,
    times: u64,
    first_rise: u32,
}

/// A firing put tokens on a place.
struct Rise {
    place: PlaceId,
    firing: u32,
    before: Tokens,
    /// The place's rise before this one.
    earlier: u32,
}

impl History {
    pub(crate) fn new(places: usize) -> Self {
        Self {
            prefix: Trace::new(),
            firings: Vec::new(),
            rises: Vec::new(),
            latest: vec![NEVER; places],
        }
    }

    pub(crate) fn record_leap(&mut self, body: Trace, rounds: u64) {
        let mut prefix = std::mem::take(&mut self.prefix);
        prefix.append(&self.trace());
        prefix.push_repeat(&body.into(), rounds);
        self.clear();
        self.prefix = prefix;
    }

    pub(crate) fn clear(&mut self) {
        self.prefix = Trace::new();
        self.firings.clear();
        self.rises.drain(..).for_each(|rise| self.latest[rise.place.index()] = NEVER);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.firings[..]) + size_of_val(&self.rises[..])
    }

    /// `marking` is the one before the firing.
    pub(crate) fn record(
        &mut self,
        flat: &FlatNet,
        transition: TransitionId,
        times: u64,
        marking: &[Tokens],
    ) {
        let firing = self.firings.len() as u32;
        self.firings.push(Firing { transition, times, first_rise: self.rises.len() as u32 });
        for &(place, _) in flat.gains(transition) {
            let earlier =
                std::mem::replace(&mut self.latest[place.index()], self.rises.len() as u32);
            self.rises.push(Rise { place, firing, before: marking[place.index()], earlier });
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.firings.len()
    }

    pub(crate) fn trace(&self) -> Trace {
        let mut trace = self.prefix.clone();
        self.firings.iter().for_each(|firing| trace.push(firing.transition, firing.times));
        trace
    }

    /// Closes a question with what the walk's last marking shows.
    pub(crate) fn post(
        &self,
        board: &Board,
        id: QuestionId,
        shown: Shown,
        marking: &[Tokens],
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let flat = board.flat();
        if !self.prefix.is_empty() {
            return board.post_trace(id, &self.trace(), meter);
        } else if let Shown::Step(kind, place, step) = shown {
            let demand = Submarking::of_step(board.net(), kind, &step);
            // A conflict can also depend on the firings that took tokens away.
            for (drained, is_hasty) in [(&[][..], true), (&[], false), (&[place], false)] {
                let trace = self.causes(flat, &demand, drained, is_hasty, meter)?;
                if board.post_trace(id, &trace, meter)? {
                    return Ok(true);
                }
            }
        } else if let Some(formula) =
            board.formula(id).filter(|_| board.target(id).trigger() == Trigger::Formula)
        {
            let mut atoms = Vec::new();
            formula.implicant(marking, &mut atoms);
            let (mut needs, mut drained) = (Vec::new(), Vec::new());
            for atom in atoms {
                let mut spare = atom.surplus(marking);
                for &(place, weight) in atom.terms() {
                    let held = marking[place.index()];
                    if weight < 0 {
                        drained.push(place);
                    } else {
                        let spared = (spare / i128::from(weight)).min(held.into());
                        spare -= spared * i128::from(weight);
                        needs.push((place, held - spared as Tokens));
                    }
                }
            }
            drained.sort_unstable();
            let demand: Submarking = needs.into_iter().collect();
            let trace = self.causes(flat, &demand, &drained, false, meter)?;
            if board.post_shortened(id, &trace, meter)? {
                return Ok(true);
            }
        }
        Ok(board.is_open(id) && board.post_shortened(id, &self.trace(), meter)?)
    }

    /// The firings that it takes to meet a demand that the last marking meets, and all that lower a
    /// place of the sorted `drained`. A stretch that leaves the same tokens to be found as before it
    /// is cut out.
    ///
    /// In haste, it never asks how tokens came back to where they were at the start. That often
    /// gives a far shorter trace, and sometimes one that does not fire.
    fn causes(
        &self,
        flat: &FlatNet,
        demand: &[Need],
        drained: &[PlaceId],
        is_hasty: bool,
        meter: &mut Meter,
    ) -> Result<Trace, Stop> {
        let mut slice = Slice {
            history: self,
            flat,
            wants: FxHashMap::default(),
            due: BinaryHeap::new(),
            unmet: 0,
            hash: 0,
            is_hasty,
        };
        demand.iter().for_each(|&(place, tokens)| slice.want(place, NEVER, |_| tokens));
        let lowers = |at: &u32| {
            let losses = flat.losses(self.firings[*at as usize].transition);
            losses.iter().any(|loss| drained.binary_search(&loss.0).is_ok())
        };
        if !drained.is_empty() {
            meter.tick(4 * self.firings.len())?;
            slice.due.extend((0..self.firings.len() as u32).filter(lowers));
        }
        let (mut kept, mut seen) = (Vec::new(), FxHashMap::default());
        let mut last = NEVER;
        while let Some(at) = slice.due.pop().filter(|_| slice.unmet > 0 || !drained.is_empty()) {
            let Firing { transition, times, .. } = self.firings[at as usize];
            let times = if lowers(&at) { times } else { slice.times_needed(at).min(times) };
            if std::mem::replace(&mut last, at) == at || times == 0 {
                continue;
            }
            seen.insert(slice.hash, kept.len());
            kept.push((transition, times, slice.hash));
            slice.undo(at, times);
            if let Some(&length) = seen.get(&slice.hash).filter(|_| drained.is_empty()) {
                kept.drain(length..).for_each(|cut| _ = seen.remove(&cut.2));
            }
            meter.tick(64)?;
        }
        Ok(kept.into_iter().rev().map(|(transition, times, _)| (transition, times)).collect())
    }
}

/// Goes back through a history with the tokens that are still to be accounted for.
struct Slice<'a> {
    history: &'a History,
    flat: &'a FlatNet,
    /// For each place: the tokens wanted, and the latest rise that may bring them.
    wants: FxHashMap<PlaceId, (Tokens, u32)>,
    /// Firings that may be needed.
    due: BinaryHeap<u32>,
    /// How many wants the initial marking does not meet.
    unmet: usize,
    hash: u64,
    is_hasty: bool,
}

impl Slice<'_> {
    /// Changes what is wanted of a place just before the firing at `now`.
    fn want(&mut self, place: PlaceId, now: u32, change: impl FnOnce(Tokens) -> Tokens) {
        let rises = &self.history.rises;
        let (wanted, cursor) =
            self.wants.entry(place).or_insert((0, self.history.latest[place.index()]));
        let (before, initial) = (*wanted, self.flat.initial()[place.index()]);
        *wanted = change(before);
        self.unmet = self.unmet + usize::from(*wanted > initial) - usize::from(before > initial);
        let key = fastrand::Rng::with_seed(place.index() as u64).u64(..);
        self.hash = self.hash.wrapping_add(key.wrapping_mul(wanted.wrapping_sub(before)));
        while rises.get(*cursor as usize).is_some_and(|rise| rise.firing >= now) {
            *cursor = rises[*cursor as usize].earlier;
        }
        let mut earlier = std::iter::successors(rises.get(*cursor as usize), |rise| {
            rises.get(rise.earlier as usize)
        });
        if *wanted > if self.is_hasty { initial } else { 0 } {
            self.due.extend(earlier.find(|rise| rise.before < *wanted).map(|rise| rise.firing));
        }
    }

    fn times_needed(&self, at: u32) -> u64 {
        let firing = &self.history.firings[at as usize];
        let rises = &self.history.rises[firing.first_rise as usize..];
        let needed =
            self.flat.gains(firing.transition).iter().zip(rises).map(|(&(place, gain), rise)| {
                self.wants
                    .get(&place)
                    .map_or(0, |want| want.0.saturating_sub(rise.before).div_ceil(gain))
            });
        needed.max().unwrap_or(0)
    }

    /// The products are at most what the walk held at the time, so they do not overflow.
    fn undo(&mut self, at: u32, times: u64) {
        let (flat, transition) = (self.flat, self.history.firings[at as usize].transition);
        for &(place, gain) in flat.gains(transition) {
            self.want(place, at, |wanted| wanted.saturating_sub(gain * times));
        }
        for &(place, taken) in flat.net.pre(transition) {
            let loss = taken.saturating_sub(flat.net.gives(transition, place));
            self.want(place, at, |wanted| {
                wanted.saturating_add(loss * times).max(taken + loss * (times - 1))
            });
        }
    }
}
