use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::{PlaceId, Tokens};
use rustc_hash::FxHashMap;

use super::Fact;
use super::relation::ConcurrencyRelation;
use super::store::FactStore;
use crate::answer::{Invariant, Proof, Reason};
use crate::diagram::{Diagram, Visited};
use crate::formula::Formula;
use crate::net::{Need, Submarking, SubmarkingSet};
use crate::work::{Meter, Stop};

/// One method's index of the facts, for testing demands against all of them.
pub(crate) struct Refuter {
    store: Arc<FactStore>,
    facts_read: usize,
    invariants: Vec<Arc<Invariant>>,
    /// For each place, the invariants that weigh it.
    weights: Vec<Vec<(u32, u64)>>,
    sums: Vec<u128>,
    pairs: Option<Arc<ConcurrencyRelation>>,
    excluded: Vec<Submarking>,
    excluded_set: SubmarkingSet,
    reachable: Option<(Arc<Diagram>, Visited)>,
    maxima: Option<(Arc<[Tokens]>, BigUint)>,
    /// For each place, the least bound of any fact, or `Tokens::MAX`.
    most: Vec<Tokens>,
    /// By its identity: a shared part of formulas, what these facts leave of it, and why.
    pub(super) simplified: FxHashMap<usize, (Formula, Formula, Reason)>,
}

impl Refuter {
    pub(crate) fn new(store: &Arc<FactStore>) -> Self {
        let mut refuter = Self {
            store: store.clone(),
            facts_read: 0,
            invariants: Vec::new(),
            weights: vec![Vec::new(); store.places],
            sums: Vec::new(),
            pairs: None,
            excluded: Vec::new(),
            excluded_set: SubmarkingSet::new(),
            reachable: None,
            maxima: None,
            most: vec![Tokens::MAX; store.places],
            simplified: FxHashMap::default(),
        };
        refuter.catch_up();
        refuter
    }

    /// Reads the facts that were posted since the last call, and says whether there were any.
    pub(crate) fn catch_up(&mut self) -> bool {
        let (facts, places) =
            (self.store.from(self.facts_read), (0..self.most.len()).map(PlaceId::new));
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
                    let ConcurrencyRelation { markable, rows } = &**pairs.relation();
                    for place in places.clone().filter(|p| !rows[p.index()][p.index()]) {
                        self.limit(place, markable[place.index()].into());
                    }
                    self.pairs = Some(pairs.relation().clone());
                }
                Fact::Maxima(most, markings) => {
                    places.clone().for_each(|place| self.limit(place, most[place.index()]));
                    self.maxima = Some((most.clone(), markings.clone()));
                }
                Fact::Exclusions(all) => all.demands().iter().for_each(|one| self.exclude(one)),
                Fact::NoDeadlock(_) => {}
                Fact::Unsolvable(demand) => self.exclude(demand),
                Fact::Reachable(diagram) => {
                    self.reachable = Some((diagram.clone(), Visited::default()));
                }
            }
        }
        if !facts.is_empty() {
            self.simplified.clear();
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

    fn exclude(&mut self, demand: &Submarking) {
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
    pub(crate) fn refutes(&mut self, demand: &[Need], meter: &mut Meter) -> Result<bool, Stop> {
        Ok(demand.iter().any(|need| need.1 > self.most[need.0.index()])
            || self.by_pairs(demand, meter)?.is_some()
            || self.by_invariant(demand, meter)?.is_some()
            || self.by_exclusion(demand, meter)?.is_some()
            || self.by_diagram(demand, meter)?.is_some())
    }

    /// Like [`refutes`](Self::refutes), with the proof that is easiest to read.
    pub(crate) fn proof(
        &mut self,
        demand: &[Need],
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Stop> {
        Ok(if let Some(at) = self.by_invariant(demand, meter)? {
            Some(Proof::Invariant(self.invariants[at].clone()))
        } else if let Some(part) = self.by_pairs(demand, meter)? {
            Some(Proof::Exclusion(part.to_vec()))
        } else if let Some(part) = self.by_exclusion(demand, meter)? {
            Some(Proof::Exclusion(part.to_vec()))
        } else if let Some((most, markings)) = &self.maxima
            && demand.iter().any(|need| need.1 > most[need.0.index()])
        {
            Some(Proof::AllMarkings(markings.clone()))
        } else {
            self.by_diagram(demand, meter)?.map(|all| Proof::AllMarkings(all.markings().clone()))
        })
    }

    fn by_pairs(&self, demand: &[Need], meter: &mut Meter) -> Result<Option<Submarking>, Stop> {
        meter.tick(8 + demand.len() * demand.len() / 2)?;
        Ok(self.pairs.as_ref().and_then(|pairs| pairs.objection(demand)))
    }

    /// Of the invariants that the demand exceeds, the one with the fewest places.
    fn by_invariant(&mut self, demand: &[Need], meter: &mut Meter) -> Result<Option<usize>, Stop> {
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
        meter.tick(work)?;
        Ok(best.map(|best| best.1))
    }

    fn by_exclusion(
        &self,
        demand: &[Need],
        meter: &mut Meter,
    ) -> Result<Option<&Submarking>, Stop> {
        let mut work = 0;
        let found = self.excluded_set.covered_by(demand, &mut work);
        meter.tick(work)?;
        Ok(found.map(|number| &self.excluded[number as usize]))
    }

    fn by_diagram(&mut self, demand: &[Need], meter: &mut Meter) -> Result<Option<&Diagram>, Stop> {
        let Some((diagram, visited)) = &mut self.reachable else { return Ok(None) };
        Ok((!diagram.meets(demand, visited, meter)?).then_some(diagram))
    }
}
