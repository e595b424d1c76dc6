//! GR-processes: the processes of Goltz and Reisig.

mod counting;
mod isomorphism;
mod orders;
mod swaps;
mod unfolding;

pub(crate) use counting::count;
use fixedbitset::FixedBitSet;
use pnet_net::{Net, PlaceId, Tokens, TransitionId};
pub use swaps::BdProcess;

/// The most conditions of a process.
pub const CONDITION_LIMIT: usize = 20_000;

/// One token, from its production to its consumption. Events are numbers in [`Process::events`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Condition {
    /// Where it lies.
    pub place: PlaceId,
    /// None for a token of the initial marking.
    pub producer: Option<usize>,
    /// None for a token that is left.
    pub consumer: Option<usize>,
}

/// An acyclic net of events and conditions, mapped onto a net.
#[derive(Clone, Debug)]
pub struct Process {
    events: Vec<TransitionId>,
    conditions: Vec<Condition>,
}

impl Process {
    /// The transition of each event. An event comes after its causes, so this is a firing sequence.
    pub fn events(&self) -> &[TransitionId] {
        &self.events
    }

    /// The conditions.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The tokens that are left, by place.
    pub fn final_marking(&self, net: &Net) -> Vec<Tokens> {
        let mut marking = vec![0; net.place_count()];
        let left = self.conditions.iter().filter(|condition| condition.consumer.is_none());
        left.for_each(|condition| marking[condition.place.index()] += 1);
        marking
    }

    /// Whether no event can be added.
    pub fn is_maximal(&self, net: &Net) -> bool {
        let marking = self.final_marking(net);
        !net.transitions().any(|transition| net.enables(&marking[..], transition))
    }

    /// The events that must come before an event, in order.
    pub fn causes(&self, event: usize) -> Vec<usize> {
        self.pasts()[event].ones().filter(|&cause| cause != event).collect()
    }

    /// The least prefix that has these events: they, and all their causes.
    pub fn prefix(&self, events: &[usize]) -> Self {
        let (pasts, mut kept) = (self.pasts(), FixedBitSet::with_capacity(self.events.len()));
        events.iter().for_each(|&event| kept.union_with(&pasts[event]));
        self.with_events(&kept.ones().collect::<Vec<_>>())
    }

    /// For each event, the places and producers of what it takes, sorted.
    fn inputs(&self) -> Vec<Vec<(PlaceId, Option<usize>)>> {
        let mut inputs = vec![Vec::new(); self.events.len()];
        for condition in &self.conditions {
            if let Some(consumer) = condition.consumer {
                inputs[consumer].push((condition.place, condition.producer));
            }
        }
        inputs.iter_mut().for_each(|own| own.sort_unstable());
        inputs
    }

    /// For each event, itself and its causes.
    fn pasts(&self) -> Vec<FixedBitSet> {
        let mut pasts: Vec<FixedBitSet> = Vec::new();
        for (event, inputs) in self.inputs().into_iter().enumerate() {
            let mut past = FixedBitSet::with_capacity(self.events.len());
            past.insert(event);
            inputs
                .iter()
                .filter_map(|input| input.1)
                .for_each(|cause| past.union_with(&pasts[cause]));
            pasts.push(past);
        }
        pasts
    }

    /// All events, each after its causes and as near to them as a depth-first search puts it.
    fn causal_order(&self, roots: impl Iterator<Item = usize>) -> Vec<usize> {
        let (inputs, mut is_seen, mut order) =
            (self.inputs(), vec![false; self.events.len()], Vec::new());
        for root in roots {
            let mut stack = vec![(root, false)];
            while let Some((event, is_ready)) = stack.pop() {
                if is_ready {
                    order.push(event);
                } else if !std::mem::replace(&mut is_seen[event], true) {
                    stack.push((event, true));
                    stack.extend(inputs[event].iter().filter_map(|input| Some((input.1?, false))));
                }
            }
        }
        order
    }

    /// Keeps these events, in this order. They must hold their causes.
    fn with_events(&self, order: &[usize]) -> Self {
        let mut numbers = vec![None; self.events.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = Some(new));
        let renumber = |old: &Condition| {
            let producer = old.producer.map_or(Some(None), |event| numbers[event].map(Some))?;
            Some(Condition {
                place: old.place,
                producer,
                consumer: old.consumer.and_then(|event| numbers[event]),
            })
        };
        let events = order.iter().map(|&old| self.events[old]).collect();
        Self { events, conditions: self.conditions.iter().filter_map(renumber).collect() }
    }

    fn size(&self) -> usize {
        self.events.len() + self.conditions.len()
    }
}
