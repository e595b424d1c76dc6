//! Brings what was known about the last version of a net over to this one. Nodes are matched by
//! name, and nothing is trusted: traces are replayed, and facts checked again.

use pnet_net::{FindingKind, Net, PlaceId, Trace};

use crate::Analysis;
use crate::engine::{Board, Clock, Stop};
use crate::facts::{Demand, Exclusions, Fact, Refuter};
use crate::question::Renaming;
use crate::reduction::substitute;

pub(crate) struct Reuse<'a> {
    previous: &'a Analysis,
    names: Renaming,
}

impl<'a> Reuse<'a> {
    pub(crate) fn new(net: &Net, previous: &'a Analysis) -> Self {
        let old = previous.net();
        let places = old.places().map(|p| net.find_place(old.place_name(p))).collect();
        let transitions =
            old.transitions().map(|t| net.find_transition(old.transition_name(t))).collect();
        Self { previous, names: Renaming { places, transitions } }
    }

    /// Without the transitions that have gone.
    fn renamed(&self, trace: &Trace) -> Trace {
        substitute(trace, &|new, t, times| {
            self.names.transition(t).into_iter().for_each(|t| new.push(t, times))
        })
    }

    pub(crate) fn traces_of_claims(&self) -> Vec<Trace> {
        self.previous.judgements().traces().map(|trace| self.renamed(trace)).collect()
    }

    pub(super) fn bounds(&self, board: &Board, clock: &mut Clock) -> Result<(), Stop> {
        for fact in self.previous.facts() {
            if let Fact::Bound(bound) = fact {
                clock.tick(32 * bound.size())?;
                if let Some(bound) = bound.recheck(board.net(), |place| self.names.place(place)) {
                    board.post_bound(bound)?;
                }
            }
        }
        Ok(())
    }

    /// These rest on the bounds and the pairs, so they come after them.
    pub(super) fn exclusions(&self, board: &Board, clock: &mut Clock) -> Result<(), Stop> {
        let rename = |demand: &Demand| -> Option<Demand> {
            demand.iter().map(|&(place, tokens)| Some((self.names.place(place)?, tokens))).collect()
        };
        let mut refuter = Refuter::new(board);
        for fact in self.previous.facts() {
            if let Fact::Exclusions(old) = fact {
                refuter.catch_up(board);
                let demands = old.demands().iter().filter_map(rename).collect();
                if let Some(new) = Exclusions::check(board.shape(), demands, &mut refuter, clock)? {
                    board.post_fact(Fact::Exclusions(new.into()))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn witnesses(&self, board: &Board, clock: &mut Clock) -> Result<(), Stop> {
        for witness in self.previous.findings() {
            let is_violation = witness.kind() == FindingKind::Violation;
            let asking = |place: PlaceId| board.triggered_at(place, is_violation, !is_violation);
            for id in self.names.place(witness.place()).into_iter().flat_map(asking) {
                board.post_trace(id, &self.renamed(witness.trace()), clock)?;
            }
        }
        Ok(())
    }
}
