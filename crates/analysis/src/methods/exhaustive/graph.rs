use pnet_net::{PlaceId, Tokens, Trace, TransitionId};

use super::store::{MarkingStore, Successor};
use crate::engine::{Board, Clock, Shape, Stop};

/// The part of the reachability graph that a search has seen, with one marking in focus.
pub(crate) struct Graph<'a> {
    shape: &'a Shape,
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
    pub(crate) fn new(board: &'a Board) -> Self {
        let (shape, net) = (board.shape(), board.net());
        let (mut watchers, mut sources) = (vec![Vec::new(); net.place_count()], Vec::new());
        for transition in net.transitions() {
            match net.pre(transition).iter().min_by_key(|arc| net.consumers(arc.0).len()) {
                Some(arc) => watchers[arc.0.index()].push(transition),
                None => sources.push(transition),
            }
        }
        Self {
            shape,
            store: MarkingStore::new(
                shape,
                board.budget().lease(),
                size_of::<(u32, TransitionId)>(),
            ),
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
    pub(crate) fn focus(&mut self, index: usize, clock: &mut Clock) -> Result<(), Stop> {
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
                .extend(watchers.iter().filter(|&&t| self.shape.net.enables(&self.marking[..], t)));
        }
        // Of several shortest witnesses, the one that is written first wins.
        self.enabled.sort_unstable();
        clock.tick(work + 4 * self.enabled.len())
    }

    pub(crate) fn marking(&self) -> &[Tokens] {
        &self.marking
    }

    pub(crate) fn enabled(&self) -> &[TransitionId] {
        &self.enabled
    }

    /// Fires an enabled transition in the marking in focus, and says whether the result is new.
    pub(crate) fn fire(
        &mut self,
        transition: TransitionId,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        let successor =
            self.store.fire(self.shape, (self.focus, &self.marking), transition, clock)?;
        match successor {
            Successor::New => self.parents.push((self.focus as u32, transition)),
            Successor::Known => {}
            Successor::Overflow => self.overflowed = true,
        }
        Ok(matches!(successor, Successor::New))
    }

    /// Whether a successor was left out because its tokens could not be counted.
    pub(crate) fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// The firings that lead to the marking in focus.
    pub(crate) fn trace(&self) -> Trace {
        let (mut firings, mut index) = (Vec::new(), self.focus);
        while index > 0 {
            let (parent, transition) = self.parents[index - 1];
            firings.push(transition);
            index = parent as usize;
        }
        firings.into_iter().rev().collect()
    }
}
