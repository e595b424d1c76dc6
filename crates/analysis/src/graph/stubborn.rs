//! Valmari's stubborn sets: the transitions that a search must fire in a marking, because all the
//! others can wait.
//!
//! In every set here, no firings outside the set enable a member, and an enabled member can fire
//! before them instead of after. In a strong set they do not disable a member either.

use pnet_net::{PlaceId, Tokens, TransitionId};

use crate::formula::Formula;
use crate::net::FlatNet;
use crate::work::{Meter, Stop};

pub(crate) struct Stubborn<'a> {
    flat: &'a FlatNet,
    stamp: u64,
    members: Vec<u64>,
    /// For each place, when its fillers, its drainers and its consumers were last added.
    added: Vec<[u64; 3]>,
    pending: Vec<TransitionId>,
    enabled: Vec<TransitionId>,
    work: usize,
}

#[derive(Clone, Copy)]
enum Group {
    Fillers,
    Drainers,
    Consumers,
}

impl<'a> Stubborn<'a> {
    pub(crate) fn new(flat: &'a FlatNet) -> Self {
        Self {
            flat,
            stamp: 0,
            members: vec![0; flat.net.transition_count()],
            added: vec![[0; 3]; flat.net.place_count()],
            pending: Vec::new(),
            enabled: Vec::new(),
            work: 0,
        }
    }

    /// The enabled members of a set that keeps a way to a formula, which the marking does not meet.
    pub(crate) fn towards(
        &mut self,
        formula: &Formula,
        marking: &[Tokens],
        meter: &mut Meter,
    ) -> Result<Vec<TransitionId>, Stop> {
        self.start();
        self.add_helpers(formula, marking);
        self.close(marking, false, usize::MAX);
        meter.tick(self.work).map(|()| self.enabled.clone())
    }

    /// The enabled members of a small strong set. It keeps the way to every deadlock.
    pub(crate) fn strong(
        &mut self,
        marking: &[Tokens],
        enabled: &[TransitionId],
        meter: &mut Meter,
    ) -> Result<Vec<TransitionId>, Stop> {
        const MOST_SEEDS: usize = 12;
        let mut best = enabled.to_vec();
        for &seed in enabled.iter().step_by(enabled.len().div_ceil(MOST_SEEDS).max(1)) {
            if best.len() == 1 {
                break;
            }
            self.start();
            self.add(seed);
            if self.close(marking, true, best.len()) {
                best.clone_from(&self.enabled);
            }
            meter.tick(self.work)?;
        }
        Ok(best)
    }

    /// The enabled members of a strong set with these transitions.
    pub(crate) fn strong_with(
        &mut self,
        marking: &[Tokens],
        seeds: impl Iterator<Item = TransitionId>,
        meter: &mut Meter,
    ) -> Result<Vec<TransitionId>, Stop> {
        self.start();
        seeds.for_each(|seed| self.add(seed));
        self.close(marking, true, usize::MAX);
        meter.tick(self.work).map(|()| self.enabled.clone())
    }

    fn start(&mut self) {
        (self.stamp, self.work) = (self.stamp + 1, 16);
        self.pending.clear();
        self.enabled.clear();
    }

    /// Adds transitions of which one must fire for the formula to turn true.
    fn add_helpers(&mut self, formula: &Formula, marking: &[Tokens]) {
        match formula {
            Formula::Atom(atom) => {
                for &(place, weight) in atom.terms() {
                    self.add_group(
                        place,
                        if weight > 0 { Group::Fillers } else { Group::Drainers },
                    );
                }
            }
            Formula::Any(parts) => parts.iter().for_each(|part| self.add_helpers(part, marking)),
            Formula::All(parts) => {
                self.work += 4 * parts.len();
                if let Some(part) = parts.iter().find(|part| !part.is_met_by(marking)) {
                    self.add_helpers(part, marking);
                }
            }
        }
    }

    /// Says whether fewer than `limit` members are enabled. If not, the set is unfinished.
    fn close(&mut self, marking: &[Tokens], is_strong: bool, limit: usize) -> bool {
        let flat = self.flat;
        while let Some(transition) = self.pending.pop() {
            let inputs = flat.net.pre(transition);
            self.work += 4 + 2 * inputs.len();
            let short = inputs.iter().filter(|arc| marking[arc.0.index()] < arc.1);
            let cost = |place: PlaceId| match self.added[place.index()][Group::Fillers as usize] {
                stamp if stamp == self.stamp => 0,
                _ => flat.fillers(place).len(),
            };
            if let Some(place) = short.map(|arc| arc.0).min_by_key(|&place| cost(place)) {
                self.add_group(place, Group::Fillers);
                continue;
            }
            self.enabled.push(transition);
            if self.enabled.len() >= limit {
                return false;
            }
            flat.losses(transition)
                .iter()
                .for_each(|loss| self.add_group(loss.0, Group::Consumers));
            if is_strong {
                inputs.iter().for_each(|arc| self.add_group(arc.0, Group::Drainers));
            }
        }
        true
    }

    fn add_group(&mut self, place: PlaceId, group: Group) {
        if std::mem::replace(&mut self.added[place.index()][group as usize], self.stamp)
            != self.stamp
        {
            let arcs = match group {
                Group::Fillers => self.flat.fillers(place),
                Group::Drainers => self.flat.drainers(place),
                Group::Consumers => self.flat.net.consumers(place),
            };
            self.work += 2 + arcs.len();
            arcs.iter().for_each(|arc| self.add(arc.0));
        }
    }

    fn add(&mut self, transition: TransitionId) {
        if std::mem::replace(&mut self.members[transition.index()], self.stamp) != self.stamp {
            self.pending.push(transition);
        }
    }
}
