//! Karp and Miller's coverability graph, which of a bounded net is the reachability graph.

use std::collections::{BTreeMap, VecDeque};
use std::time::Instant;

use pnet_analysis::Options;
use pnet_net::{Condition, Marking, Net, PlaceId, TokenCounts, Tokens, Trace, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};

/// More than any firings can gather.
pub(super) const OMEGA: u128 = u128::MAX;

/// The places that hold tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Counts(pub(super) BTreeMap<PlaceId, u128>);

/// No arc weighs more than this gives, so it tells rightly what is enabled.
impl TokenCounts for Counts {
    fn tokens(&self, place: PlaceId) -> Tokens {
        self.get(place).try_into().unwrap_or(Tokens::MAX)
    }
}

impl Counts {
    pub(super) fn of(net: &Net, marking: &impl TokenCounts) -> Self {
        let all = net.places().map(|place| (place, marking.tokens(place).into()));
        Self(all.filter(|entry| entry.1 > 0).collect())
    }

    pub(super) fn get(&self, place: PlaceId) -> u128 {
        self.0.get(&place).copied().unwrap_or(0)
    }

    pub(super) fn is_marking(&self) -> bool {
        self.0.values().all(|&count| count <= Tokens::MAX.into())
    }

    fn after(&self, net: &Net, transition: TransitionId) -> Self {
        let mut next = self.clone();
        for &(place, _) in net.pre(transition).iter().chain(net.post(transition)) {
            match self.get(place) {
                OMEGA => None,
                held => match held - u128::from(net.takes(transition, place))
                    + u128::from(net.gives(transition, place))
                {
                    0 => next.0.remove(&place),
                    left => next.0.insert(place, left),
                },
            };
        }
        next
    }

    /// What has grown since an earlier marking, while nothing shrank, can grow without end.
    fn accelerate(&mut self, earlier: &Self) {
        if earlier.0.iter().all(|(&place, &count)| count <= self.get(place)) {
            self.0
                .iter_mut()
                .filter(|(place, count)| **count > earlier.get(**place))
                .for_each(|entry| *entry.1 = OMEGA);
        }
    }
}

pub(super) struct State {
    pub(super) counts: Counts,
    pub(super) edges: Vec<(TransitionId, usize)>,
    /// Something can fire here that has no edge.
    pub(super) is_cut: bool,
    /// Whether it meets a `final`. None with ω, of which a condition cannot be asked.
    pub(super) is_final: Option<bool>,
    parent: Option<usize>,
}

impl State {
    /// All that is to be said of it is found here, where the budget still counts.
    fn new(net: &Net, finals: &[Condition], counts: Counts, parent: Option<usize>) -> Self {
        let is_cut = net.transitions().any(|transition| net.enables(&counts, transition));
        let is_final = (finals.is_empty() || counts.is_marking())
            .then(|| finals.iter().any(|end| end.is_met_by(net, &counts)));
        Self { counts, edges: Vec::new(), is_cut, is_final, parent }
    }
}

pub(super) struct Graph(pub(super) Vec<State>);

impl Graph {
    /// Breadth first from the last of `path`, in which each marking follows from the one before.
    /// It stops at `most` states, or 16 times as many edges.
    pub(super) fn explore(
        net: &Net,
        finals: &[Condition],
        path: Vec<Counts>,
        most: usize,
        options: &Options,
    ) -> Self {
        /// A state is kept twice, in a tree with some room to spare.
        const BYTES_A_PLACE: usize = 96;
        let (start, mut states, mut numbers) =
            (Instant::now(), Vec::<State>::new(), FxHashMap::default());
        // The rest is for the document and the drawing.
        let (budget, memory) = (options.budget - options.budget / 8, options.memory / 2);
        for counts in path {
            numbers.entry(counts.clone()).or_insert_with(|| {
                states.push(State::new(net, finals, counts, None));
                states.len() - 1
            });
        }
        let (mut pending, mut edges, mut bytes) =
            (VecDeque::from_iter((0..states.len()).rev()), 0, 0);
        'search: while let Some(at) = pending.pop_front() {
            if !std::mem::take(&mut states[at].is_cut) {
                continue;
            }
            let counts = states[at].counts.clone();
            for transition in net.transitions().filter(|&t| net.enables(&counts, t)) {
                let must_stop = start.elapsed() > budget || options.cancel.is_cancelled();
                if must_stop || edges / 16 >= most || bytes > memory {
                    states[at].is_cut = true;
                    break 'search;
                }
                let mut next = counts.after(net, transition);
                if !numbers.contains_key(&next) {
                    std::iter::successors(Some(at), |&at| states[at].parent)
                        .for_each(|at| next.accelerate(&states[at].counts));
                }
                let to = numbers.get(&next).copied().or_else(|| {
                    (states.len() < most).then(|| {
                        bytes += BYTES_A_PLACE * next.0.len();
                        numbers.insert(next.clone(), states.len());
                        pending.push_back(states.len());
                        states.push(State::new(net, finals, next, Some(at)));
                        states.len() - 1
                    })
                });
                states[at].is_cut |= to.is_none();
                states[at].edges.extend(to.map(|to| (transition, to)));
                edges += 1;
            }
        }
        Self(states)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.0.iter().all(|state| !state.is_cut)
    }

    /// Where firings lead from a state, if the graph has their edges.
    pub(super) fn follow(&self, mut at: usize, firings: &[(TransitionId, u64)]) -> Option<usize> {
        for &(transition, times) in firings {
            // One transition comes back to a state at once, or never.
            for _ in 0..times.min(self.0.len() as u64) {
                at = self.0[at].edges.iter().find(|edge| edge.0 == transition)?.1;
            }
        }
        Some(at)
    }

    /// For each state, firings that lead there from one whose marking is known. The edges alone
    /// would not do, because a state with ω may be left by more firings than its tokens allow.
    pub(super) fn ways(&self, net: &Net, from: usize, marking: Marking) -> Vec<Option<Trace>> {
        /// In tokens' counts that are kept.
        const ROOM: usize = 2_000_000;
        let (mut ways, mut seen) = (vec![None; self.0.len()], FxHashSet::default());
        let (mut pending, mut missing) =
            (VecDeque::from([(from, marking, Trace::new())]), ways.len());
        let mut room = ROOM + 2 * self.0.len() * net.place_count();
        while let Some((at, marking, way)) = pending.pop_front().filter(|_| missing > 0) {
            for &(transition, to) in &self.0[at].edges {
                let mut next = marking.clone();
                if room > 0 && next.fire(net, transition).is_ok() && seen.insert((to, next.clone()))
                {
                    room = room.saturating_sub(net.place_count() + way.stretches().len() + 32);
                    let mut longer = way.clone();
                    longer.push(transition, 1);
                    pending.push_back((to, next, longer));
                }
            }
            if ways[at].is_none() {
                (ways[at], missing) = (Some(way), missing - 1);
            }
        }
        ways
    }
}
