use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::{PlaceId, Tokens};

use super::{Demand, DemandSet, Fact, Need, Pairs, Relation};
use crate::diagram::{Diagram, Visited};
use crate::engine::{Board, Clock, Stop};
use crate::{Invariant, Proof};

/// One method's index of the board's facts, for testing demands against all of them.
pub(crate) struct Refuter {
    facts_read: usize,
    invariants: Vec<Arc<Invariant>>,
    /// For each place, the invariants that weigh it.
    weights: Vec<Vec<(u32, u64)>>,
    sums: Vec<u128>,
    pairs: Option<Arc<Pairs>>,
    excluded: Vec<Demand>,
    excluded_set: DemandSet,
    reachable: Option<(Arc<Diagram>, Visited)>,
    maxima: Option<(Arc<[Tokens]>, BigUint)>,
    /// For each place, the least bound of any fact, or `Tokens::MAX`.
    most: Vec<Tokens>,
}

impl Refuter {
    pub(crate) fn new(board: &Board) -> Self {
        let mut refuter = Self {
            facts_read: 0,
            invariants: Vec::new(),
            weights: vec![Vec::new(); board.net().place_count()],
            sums: Vec::new(),
            pairs: None,
            excluded: Vec::new(),
            excluded_set: DemandSet::new(),
            reachable: None,
            maxima: None,
            most: vec![Tokens::MAX; board.net().place_count()],
        };
        refuter.catch_up(board);
        refuter
    }

    /// Reads the facts that were posted since the last call, and says whether there were any.
    pub(crate) fn catch_up(&mut self, board: &Board) -> bool {
        let facts = board.facts_from(self.facts_read);
        self.facts_read += facts.len();
        for fact in &facts {
            match fact {
                Fact::Bound(bound) => {
                    for &(place, weight) in &bound.invariant().weights {
                        self.weights[place.index()].push((self.invariants.len() as u32, weight));
                        let most = bound.invariant().bound / u128::from(weight);
                        self.limit(place, most.try_into().unwrap_or(Tokens::MAX));
                    }
                    self.invariants.push(bound.invariant().clone());
                    self.sums.push(0);
                }
                Fact::Pairs(pairs) => {
                    let Relation { markable, rows } = pairs.relation();
                    for place in board.net().places().filter(|p| !rows[p.index()][p.index()]) {
                        self.limit(place, markable[place.index()].into());
                    }
                    self.pairs = Some(pairs.clone());
                }
                Fact::Maxima(most, markings) => {
                    board.net().places().for_each(|place| self.limit(place, most[place.index()]));
                    self.maxima = Some((most.clone(), markings.clone()));
                }
                Fact::Exclusions(all) => all.demands().iter().for_each(|one| self.exclude(one)),
                Fact::Unsolvable(demand) => self.exclude(demand),
                Fact::Reachable(diagram) => {
                    self.reachable = Some((diagram.clone(), Visited::default()));
                }
            }
        }
        !facts.is_empty()
    }

    fn limit(&mut self, place: PlaceId, most: Tokens) {
        self.most[place.index()] = self.most[place.index()].min(most);
    }

    /// The least bound that the facts give a place. They refute one token more.
    pub(crate) fn most(&self, place: PlaceId) -> Option<Tokens> {
        Some(self.most[place.index()]).filter(|&most| most < Tokens::MAX)
    }

    fn exclude(&mut self, demand: &Demand) {
        if let [(place, tokens)] = demand[..] {
            self.limit(place, tokens - 1);
        }
        self.excluded_set.set(demand, Some(self.excluded.len() as u32));
        self.excluded.push(demand.clone());
    }

    pub(crate) fn invariants(&self) -> &[Arc<Invariant>] {
        &self.invariants
    }

    /// Whether the facts show that no reachable marking meets the demand.
    pub(crate) fn refutes(&mut self, demand: &[Need], clock: &mut Clock) -> Result<bool, Stop> {
        Ok(demand.iter().any(|need| need.1 > self.most[need.0.index()])
            || self.by_pairs(demand, clock)?.is_some()
            || self.by_invariant(demand, clock)?.is_some()
            || self.by_exclusion(demand, clock)?.is_some()
            || self.by_diagram(demand, clock)?.is_some())
    }

    /// Like [`refutes`](Self::refutes), with the proof that is easiest to read.
    pub(crate) fn proof(
        &mut self,
        demand: &[Need],
        clock: &mut Clock,
    ) -> Result<Option<Proof>, Stop> {
        Ok(if let Some(at) = self.by_invariant(demand, clock)? {
            Some(Proof::Invariant(self.invariants[at].clone()))
        } else if let Some(part) = self.by_pairs(demand, clock)? {
            Some(Proof::Exclusion(part.to_vec()))
        } else if let Some(part) = self.by_exclusion(demand, clock)? {
            Some(Proof::Exclusion(part.to_vec()))
        } else if let Some((most, markings)) = &self.maxima
            && demand.iter().any(|need| need.1 > most[need.0.index()])
        {
            Some(Proof::AllMarkings(markings.clone()))
        } else {
            self.by_diagram(demand, clock)?.map(|all| Proof::AllMarkings(all.markings().clone()))
        })
    }

    fn by_pairs(&self, demand: &[Need], clock: &mut Clock) -> Result<Option<Demand>, Stop> {
        clock.tick(8 + demand.len() * demand.len() / 2)?;
        Ok(self.pairs.as_ref().and_then(|pairs| pairs.relation().objection(demand)))
    }

    /// Of the invariants that the demand exceeds, the one with the fewest places.
    fn by_invariant(&mut self, demand: &[Need], clock: &mut Clock) -> Result<Option<usize>, Stop> {
        let (mut best, mut work) = (None::<(usize, usize)>, 0);
        for &(place, tokens) in demand {
            for &(at, weight) in &self.weights[place.index()] {
                let (sum, invariant) = (&mut self.sums[at as usize], &self.invariants[at as usize]);
                *sum = sum.saturating_add(u128::from(weight) * u128::from(tokens));
                if *sum > invariant.bound {
                    let this = (invariant.weights.len(), at as usize);
                    best = Some(best.map_or(this, |best| best.min(this)));
                }
            }
        }
        for &(place, _) in demand {
            self.weights[place.index()].iter().for_each(|entry| self.sums[entry.0 as usize] = 0);
            work += 2 * self.weights[place.index()].len();
        }
        clock.tick(work)?;
        Ok(best.map(|best| best.1))
    }

    fn by_exclusion(&self, demand: &[Need], clock: &mut Clock) -> Result<Option<&Demand>, Stop> {
        let mut work = 0;
        let found = self.excluded_set.covered_by(demand, &mut work);
        clock.tick(work)?;
        Ok(found.map(|number| &self.excluded[number as usize]))
    }

    fn by_diagram(&mut self, demand: &[Need], clock: &mut Clock) -> Result<Option<&Diagram>, Stop> {
        let Some((diagram, visited)) = &mut self.reachable else { return Ok(None) };
        Ok((!diagram.meets(demand, visited, clock)?).then_some(diagram))
    }
}
