//! Whether two firing sequences are one run, or one is a prefix of the other.

use pnet_analysis::{Limit, Options};
use pnet_net::{Net, Replay, TokenCounts, Tokens, TransitionId};

use crate::budget::Budget;
use crate::components::Component;
use crate::error::require_preplaces;
use crate::graph::RunGraph;
use crate::{Error, Sequence};

/// How the run of one sequence stands to that of another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They are one run. The chain leads from the first sequence to the second.
    Same(Chain),
    /// The first is a proper prefix. The chain leads from the second sequence to one that starts
    /// with the first.
    Prefix(Chain),
    /// The second is a proper prefix. The chain leads from the first sequence to one that starts
    /// with the second.
    Extension(Chain),
    /// Neither is a prefix of the other.
    Unrelated,
    /// The work ended first.
    Unknown(Limit),
}

/// Firing sequences of which each is adjacent to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    start: Sequence,
    exchanges: Vec<usize>,
}

impl Chain {
    /// For each link, the position of the first of the two firings that change places.
    pub fn exchanges(&self) -> &[usize] {
        &self.exchanges
    }

    /// The sequences, from the first to the last: one more than there are exchanges.
    pub fn sequences(&self) -> impl Iterator<Item = Sequence> + '_ {
        let later = self.exchanges.iter().scan(self.start.clone(), |sequence, &at| {
            sequence.swap(at, at + 1);
            Some(sequence.clone())
        });
        std::iter::once(self.start.clone()).chain(later)
    }
}

/// Compares the runs of two firing sequences.
///
/// # Errors
/// When a sequence cannot fire, or a transition of the net has no preplace.
pub fn compare(
    net: &Net,
    first: &[TransitionId],
    second: &[TransitionId],
    options: &Options,
) -> Result<Relation, Error> {
    require_preplaces(net)?;
    for sequence in [first, second] {
        Replay::of(net, &sequence.iter().copied().collect())?;
    }
    let (long, short, relation): (_, _, fn(Chain) -> Relation) =
        match first.len().cmp(&second.len()) {
            std::cmp::Ordering::Equal => (first, second, Relation::Same),
            std::cmp::Ordering::Less => (second, first, Relation::Prefix),
            std::cmp::Ordering::Greater => (first, second, Relation::Extension),
        };
    Ok(match bring_to_front(net, long, short, &mut Budget::new(options)) {
        Ok(Some(exchanges)) => relation(Chain { start: long.to_vec(), exchanges }),
        Ok(None) => Relation::Unrelated,
        Err(limit) => Relation::Unknown(limit),
    })
}

fn counts(net: &Net, sequence: &[TransitionId]) -> Vec<u64> {
    let mut counts = vec![0; net.transition_count()];
    sequence.iter().for_each(|transition| counts[transition.index()] += 1);
    counts
}

/// Exchanges after which `long` starts with `short`.
fn bring_to_front(
    net: &Net,
    long: &[TransitionId],
    short: &[TransitionId],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Limit> {
    if counts(net, short).iter().zip(counts(net, long)).any(|(&few, many)| few > many) {
        return Ok(None);
    }
    let mut order = Order { net, sequence: long.to_vec(), exchanges: Vec::new() };
    for component in Component::all(net) {
        let (own_long, own_short) = (component.project(long), component.project(short));
        budget.tick(long.len())?;
        let Some(exchanges) = within_component(&component.net, own_long, &own_short, budget)?
        else {
            return Ok(None);
        };
        exchanges.into_iter().try_for_each(|at| order.exchange_within(&component, at, budget))?;
    }
    // Only firings of different components are out of order now, and those always commute.
    order.pull_forward(short, false, budget)?;
    Ok(Some(order.exchanges))
}

fn within_component(
    net: &Net,
    long: Sequence,
    short: &[TransitionId],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Limit> {
    let mut order = Order { net, sequence: long.clone(), exchanges: Vec::new() };
    if order.pull_forward(short, true, budget)? {
        return Ok(Some(order.exchanges));
    }
    let mut graph = RunGraph::new(net, Some(counts(net, &long)));
    while !graph.is_whole() {
        graph.grow(budget)?;
    }
    let (Some(mut run), Some(whole)) = (graph.run_of(short), graph.run_of(&long)) else {
        return Ok(None);
    };
    let prefixes = graph.prefixes(whole, budget)?;
    let mut target = short.to_vec();
    while run != whole {
        let leads_on =
            |t| graph.after(run, t).filter(|next| prefixes.contains(next)).map(|next| (t, next));
        let Some((transition, next)) = long.iter().copied().find_map(leads_on) else {
            return Ok(None);
        };
        target.push(transition);
        run = next;
    }
    graph.exchanges(&long, &target, budget).map(Some)
}

/// A sequence that is being rearranged.
struct Order<'a> {
    net: &'a Net,
    sequence: Sequence,
    exchanges: Vec<usize>,
}

impl Order<'_> {
    fn exchange(&mut self, at: usize, budget: &mut Budget) -> Result<(), Limit> {
        self.sequence.swap(at, at + 1);
        if self.exchanges.pop_if(|last| *last == at).is_none() {
            self.exchanges.push(at);
        }
        budget.allow(size_of_val(&self.exchanges[..]))?;
        budget.tick(16)
    }

    /// Exchanges a component's firing with its next one, past those of other components.
    fn exchange_within(
        &mut self,
        component: &Component,
        at: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let own =
            (0..self.sequence.len()).filter(|&at| component.local(self.sequence[at]).is_some());
        let pair: Vec<_> = own.skip(at).take(2).collect();
        budget.tick(pair[1])?;
        (pair[0]..pair[1]).rev().try_for_each(|at| self.exchange(at, budget))
    }

    /// Moves each wanted firing straight to its position. With `check`, it gives up at an exchange
    /// whose step is not enabled, although a detour may exist.
    fn pull_forward(
        &mut self,
        wanted: &[TransitionId],
        check: bool,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let net = self.net;
        let mut marking =
            Tally(net.initial().as_slice().iter().map(|&tokens| tokens.into()).collect());
        for (position, &transition) in wanted.iter().enumerate() {
            let Some(distance) = self.sequence[position..].iter().position(|&t| t == transition)
            else {
                return Ok(false);
            };
            self.sequence[position..position + distance]
                .iter()
                .for_each(|&t| marking.fire(net, t, 1));
            for at in (position..position + distance).rev() {
                marking.fire(net, self.sequence[at], -1);
                if check && !net.enables_pair(&marking, self.sequence[at], transition) {
                    return Ok(false);
                }
                self.exchange(at, budget)?;
            }
            marking.fire(net, transition, 1);
        }
        Ok(true)
    }
}

/// A marking that can go backwards, with room for what a rearranged sequence may pile up.
struct Tally(Vec<i128>);

impl Tally {
    fn fire(&mut self, net: &Net, transition: TransitionId, direction: i128) {
        for (arcs, sign) in [(net.pre(transition), -direction), (net.post(transition), direction)] {
            arcs.iter()
                .for_each(|&(place, weight)| self.0[place.index()] += sign * i128::from(weight));
        }
    }
}

impl TokenCounts for Tally {
    fn tokens(&self, place: pnet_net::PlaceId) -> Tokens {
        self.0[place.index()].try_into().unwrap_or(Tokens::MAX)
    }
}
