//! A net that rules rewrite. Each of its transitions stands for a sequence of the user's.

use std::sync::Arc;

use pnet_net::{PlaceId, Tokens, Trace, TransitionId};

use crate::formula::Formula;
use crate::net::{FlatNet, Submarking};

#[derive(Clone)]
pub(super) struct Move {
    pub(super) pre: Submarking,
    pub(super) post: Submarking,
    pub(super) trace: Arc<Trace>,
}

impl Move {
    pub(super) fn effect(&self, place: PlaceId) -> i128 {
        i128::from(self.post.of(place)) - i128::from(self.pre.of(place))
    }

    /// Both in a row, with the second repeated. None if a weight would be too large.
    pub(super) fn then(&self, second: &Self, times: Tokens) -> Option<Self> {
        let scaled = |side: &Submarking| -> Option<Submarking> {
            side.iter().map(|&(place, weight)| Some((place, weight.checked_mul(times)?))).collect()
        };
        let (taken, given) = (scaled(&second.pre)?, scaled(&second.post)?);
        let pre = Submarking::sum(&self.pre, &taken.minus(&self.post));
        let post = Submarking::sum(&given, &self.post.minus(&taken));
        let mut trace = Trace::new();
        trace.push_repeat(&self.trace, 1);
        trace.push_repeat(&second.trace, times);
        let fits = pre.iter().chain(post.iter()).all(|arc| arc.1 < Tokens::MAX);
        fits.then(|| Self { pre, post, trace: trace.into() })
    }
}

/// How a place's tokens bear on the formulas.
#[derive(Clone, Copy, Default)]
pub(super) struct Interest {
    pub(super) in_more: bool,
    pub(super) in_fewer: bool,
}

impl Interest {
    pub(super) fn is_none(self) -> bool {
        !self.in_more && !self.in_fewer
    }
}

pub(super) struct Draft {
    /// Whether the question is about deadlocks, and not about all reachable markings.
    pub(super) keeps_deadlocks: bool,
    pub(super) tokens: Vec<Tokens>,
    pub(super) interest: Vec<Interest>,
    pub(super) moves: Vec<Option<Move>>,
    /// What has fired to make `tokens` of the initial marking.
    pub(super) prefix: Trace,
    /// For each place, the moves that take from it and those that give to it, as last indexed.
    pub(super) consumers: Vec<Vec<usize>>,
    pub(super) producers: Vec<Vec<usize>>,
}

impl Draft {
    pub(super) fn new(
        flat: &FlatNet,
        formulas: &[Formula],
        keeps_deadlocks: bool,
        is_dead: impl Fn(TransitionId) -> bool,
    ) -> Self {
        let (net, places) = (&flat.net, flat.net.place_count());
        let mut interest = vec![Interest::default(); places];
        for formula in formulas {
            formula.for_each_atom(&mut |atom| {
                for &(place, weight) in atom.terms() {
                    interest[place.index()].in_more |= weight > 0 || keeps_deadlocks;
                    interest[place.index()].in_fewer |= weight < 0 || keeps_deadlocks;
                }
            });
        }
        let single = |t: TransitionId| Move {
            pre: net.pre(t).iter().copied().collect(),
            post: net.post(t).iter().copied().collect(),
            trace: Arc::new([t].into_iter().collect()),
        };
        Self {
            keeps_deadlocks,
            tokens: flat.initial().to_vec(),
            interest,
            moves: net.transitions().filter(|&t| !is_dead(t)).map(single).map(Some).collect(),
            prefix: Trace::new(),
            consumers: vec![Vec::new(); places],
            producers: vec![Vec::new(); places],
        }
    }

    /// Drops the gaps among the moves, lists them by place, and returns the number of arcs.
    pub(super) fn index(&mut self) -> usize {
        self.moves.retain(Option::is_some);
        self.consumers.iter_mut().chain(&mut self.producers).for_each(Vec::clear);
        let mut arcs = 0;
        for (at, each) in self.moves.iter().flatten().enumerate() {
            each.pre.iter().for_each(|arc| self.consumers[arc.0.index()].push(at));
            each.post.iter().for_each(|arc| self.producers[arc.0.index()].push(at));
            arcs += each.pre.len() + each.post.len();
        }
        arcs
    }

    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> + use<> {
        (0..self.tokens.len()).map(PlaceId::new)
    }

    /// None if one of them has gone since they were indexed.
    pub(super) fn all(&self, numbers: &[usize]) -> Option<Vec<&Move>> {
        numbers.iter().map(|&at| self.moves[at].as_ref()).collect()
    }

    /// Takes the places out of every move, but for what the move adds to those of interest.
    pub(super) fn ignore(&mut self, is_ignored: &[bool]) -> bool {
        let mut has_changed = false;
        for each in self.moves.iter_mut().flatten() {
            let is_kept = |place: PlaceId| !is_ignored[place.index()];
            let is_shown = |place: PlaceId| !self.interest[place.index()].is_none();
            if each.pre.iter().all(|arc| is_kept(arc.0))
                && each.post.iter().all(|arc| is_kept(arc.0) || is_shown(arc.0))
            {
                continue;
            }
            let post = each.post.iter().map(|&(place, weight)| match is_kept(place) {
                true => (place, weight),
                false => (place, if is_shown(place) { weight - each.pre.of(place) } else { 0 }),
            });
            each.post = post.collect();
            each.pre = each.pre.iter().copied().filter(|arc| is_kept(arc.0)).collect();
            has_changed = true;
        }
        has_changed
    }
}
