//! Brings what was known about the last version of a net over to this one. Nodes are matched by
//! name, and nothing is trusted: witnesses are replayed, and facts checked again.

use pnet_net::{PlaceId, Trace, TransitionId};

use super::{Board, Clock, Stop};
use crate::Analysis;
use crate::facts::{Demand, Exclusions, Fact, Refuter};

pub(super) struct Carry<'a> {
    board: &'a Board,
    previous: &'a Analysis,
    places: Vec<Option<PlaceId>>,
    transitions: Vec<Option<TransitionId>>,
}

impl<'a> Carry<'a> {
    pub(super) fn new(board: &'a Board, previous: &'a Analysis) -> Self {
        let (old, new) = (previous.net(), board.net());
        Self {
            board,
            previous,
            places: old.places().map(|p| new.find_place(old.place_name(p))).collect(),
            transitions: old
                .transitions()
                .map(|t| new.find_transition(old.transition_name(t)))
                .collect(),
        }
    }

    pub(super) fn bounds(&self, clock: &mut Clock) -> Result<(), Stop> {
        for fact in self.previous.facts() {
            if let Fact::Bound(bound) = fact {
                clock.tick(32 * bound.size())?;
                if let Some(bound) = bound.recheck(self.board.net(), |p| self.places[p.index()]) {
                    self.board.post_bound(bound)?;
                }
            }
        }
        Ok(())
    }

    /// These rest on the bounds and the pairs, so they come after them.
    pub(super) fn exclusions(&self, refuter: &mut Refuter, clock: &mut Clock) -> Result<(), Stop> {
        let rename = |demand: &Demand| -> Option<Demand> {
            demand.iter().map(|&(p, tokens)| Some((self.places[p.index()]?, tokens))).collect()
        };
        for fact in self.previous.facts() {
            if let Fact::Exclusions(old) = fact {
                refuter.catch_up(self.board);
                let demands = old.demands().iter().filter_map(rename).collect();
                if let Some(new) = Exclusions::check(self.board.shape(), demands, refuter, clock)? {
                    self.board.post_fact(Fact::Exclusions(new.into()))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn witnesses(&self, clock: &mut Clock) -> Result<(), Stop> {
        for witness in self.previous.findings() {
            let stretches = witness.trace().stretches().iter();
            let trace =
                stretches.filter_map(|&(t, times)| Some((self.transitions[t.index()]?, times)));
            if let Some(place) = self.places[witness.place().index()] {
                let asks = |id| self.board.question(id).kind() == Some(witness.kind());
                revisit(self.board, place, &trace.collect(), asks, clock)?;
            }
        }
        Ok(())
    }
}

/// Tests some open questions at a place on the marking that a trace leads to, if it still fires.
pub(super) fn revisit(
    board: &Board,
    place: PlaceId,
    trace: &Trace,
    wanted: impl Fn(usize) -> bool,
    clock: &mut Clock,
) -> Result<(), Stop> {
    board
        .open_at(place)
        .filter(|&id| wanted(id))
        .try_for_each(|id| board.post_if_shown(id, trace, clock).map(drop))
}
