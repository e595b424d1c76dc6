//! Reachability graphs, marking by marking.

mod components;
mod store;
mod stubborn;

use pnet_net::{PlaceId, Tokens, Trace, TransitionId};

pub(crate) use self::components::components;
use self::store::{MarkingStore, Successor};
pub(crate) use self::stubborn::Stubborn;
use crate::net::FlatNet;
use crate::work::{Budget, Meter, Stop};

/// The part of the reachability graph that a search has seen, with one marking in focus.
pub(crate) struct Graph<'a> {
    flat: &'a FlatNet,
    store: MarkingStore<'a>,
    /// For each marking but the first, the firing that led to it first.
    parents: Vec<(u32, TransitionId)>,
    /// Each transition, under its preplace with the fewest consumers.
    watchers: Vec<Vec<TransitionId>>,
    sources: Vec<TransitionId>,
    focus: usize,
    marked: Vec<PlaceId>,
    marking: Vec<Tokens>,
    enabled: Vec<TransitionId>,
    overflowed: bool,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(flat: &'a FlatNet, budget: &'a Budget) -> Self {
        let net = &flat.net;
        let (mut watchers, mut sources) = (vec![Vec::new(); net.place_count()], Vec::new());
        for transition in net.transitions() {
            match net.pre(transition).iter().min_by_key(|arc| net.consumers(arc.0).len()) {
                Some(arc) => watchers[arc.0.index()].push(transition),
                None => sources.push(transition),
            }
        }
        Self {
            flat,
            store: MarkingStore::new(flat, budget.reserve(), size_of::<(u32, TransitionId)>()),
            parents: Vec::new(),
            watchers,
            sources,
            focus: 0,
            marked: Vec::new(),
            marking: vec![0; net.place_count()],
            enabled: Vec::new(),
            overflowed: false,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.store.len()
    }

    /// Unpacks a marking, and lists what it enables.
    pub(crate) fn focus(&mut self, index: usize, meter: &mut Meter) -> Result<(), Stop> {
        self.focus = index;
        self.marked.drain(..).for_each(|place| self.marking[place.index()] = 0);
        self.store.for_each_marked(index, |place, tokens| {
            self.marking[place.index()] = tokens;
            self.marked.push(place);
        });
        self.enabled.clone_from(&self.sources);
        let mut work = 0;
        for place in &self.marked {
            let watchers = &self.watchers[place.index()];
            work += 2 + 2 * watchers.len();
            self.enabled
                .extend(watchers.iter().filter(|&&t| self.flat.net.enables(&self.marking[..], t)));
        }
        // Of several shortest witnesses, the one that is written first wins.
        self.enabled.sort_unstable();
        meter.tick(work + 4 * self.enabled.len())
    }

    pub(crate) fn marking(&self) -> &[Tokens] {
        &self.marking
    }

    pub(crate) fn enabled(&self) -> &[TransitionId] {
        &self.enabled
    }

    /// Fires an enabled transition in the marking in focus, and gives the number of the result,
    /// unless its tokens cannot be counted. A new marking gets the next number.
    pub(crate) fn fire(
        &mut self,
        transition: TransitionId,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Stop> {
        let successor =
            self.store.fire(self.flat, (self.focus, &self.marking), transition, meter)?;
        Ok(match successor {
            Successor::New => {
                self.parents.push((self.focus as u32, transition));
                Some(self.parents.len())
            }
            Successor::Known(known) => Some(known as usize),
            Successor::Overflow => {
                self.overflowed = true;
                None
            }
        })
    }

    /// Whether a successor was left out because its tokens could not be counted.
    pub(crate) fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// The places that the marking in focus marks.
    pub(crate) fn marked(&self) -> &[PlaceId] {
        &self.marked
    }

    /// The firings that lead to a marking, last first.
    pub(crate) fn way_back(&self, index: usize) -> impl Iterator<Item = TransitionId> + '_ {
        let parent = |index: usize| index.checked_sub(1).map(|at| self.parents[at]);
        std::iter::successors(parent(index), move |step| parent(step.0 as usize)).map(|step| step.1)
    }

    /// The firings that lead to the marking in focus.
    pub(crate) fn trace(&self) -> Trace {
        self.way_back(self.focus).collect::<Vec<_>>().into_iter().rev().collect()
    }
}
