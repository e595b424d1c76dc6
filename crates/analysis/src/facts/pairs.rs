use fixedbitset::FixedBitSet;
use pnet_net::{PlaceId, TransitionId};

use super::{Demand, Need, Refuter};
use crate::engine::{Clock, Shape, Stop};

/// Which places may be marked, and which two at once. A place is paired with itself if it may hold
/// two tokens.
#[derive(Clone)]
pub(crate) struct Relation {
    pub(crate) markable: FixedBitSet,
    pub(crate) rows: Vec<FixedBitSet>,
}

impl Relation {
    /// The pairs of the initial marking.
    pub(crate) fn initial(shape: &Shape) -> Self {
        let tokens = shape.initial();
        let mut markable = FixedBitSet::with_capacity(tokens.len());
        markable.extend((0..tokens.len()).filter(|&place| tokens[place] > 0));
        let row = |(place, &held): (usize, &u64)| {
            let mut row =
                if held > 0 { markable.clone() } else { FixedBitSet::with_capacity(tokens.len()) };
            row.set(place, held > 1);
            row
        };
        Self { rows: tokens.iter().enumerate().map(row).collect(), markable }
    }

    /// The part of a demand that the relation does not allow.
    pub(crate) fn objection(&self, demand: &[Need]) -> Option<Demand> {
        let pair =
            |first: PlaceId, second: PlaceId| [(first, 1), (second, 1)].into_iter().collect();
        if let Some(need) = demand.iter().find(|need| !self.markable[need.0.index()]) {
            return Some(pair(need.0, need.0));
        }
        for (at, &(place, tokens)) in demand.iter().enumerate() {
            let row = &self.rows[place.index()];
            if tokens > 1 && !row[place.index()] {
                return Some([(place, 2)].into_iter().collect());
            }
            if let Some(other) = demand[..at].iter().find(|other| !row[other.0.index()]) {
                return Some(pair(other.0, place));
            }
        }
        None
    }
}

/// What firings add to a relation, apart from the pairs that known bounds rule out.
pub(crate) struct PairRules<'a> {
    shape: &'a Shape,
    ruled_out: Vec<FixedBitSet>,
    is_dead: Vec<bool>,
    after: FixedBitSet,
    added: FixedBitSet,
}

impl<'a> PairRules<'a> {
    pub(crate) fn new(
        shape: &'a Shape,
        known: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<Self, Stop> {
        let places = shape.net.place_count();
        let empty = FixedBitSet::with_capacity(places);
        let mut ruled_out = vec![empty.clone(); places];
        for invariant in known.invariants() {
            let mut weights = invariant.weights.clone();
            weights.sort_unstable_by_key(|entry| entry.1);
            let (mut too_heavy, mut rest) = (empty.clone(), &weights[..]);
            for &(place, weight) in &weights {
                while let Some((&(other, heavy), lighter)) = rest.split_last()
                    && u128::from(weight) + u128::from(heavy) > invariant.bound
                {
                    too_heavy.insert(other.index());
                    rest = lighter;
                }
                if rest.len() < weights.len() {
                    ruled_out[place.index()].union_with(&too_heavy);
                }
            }
            clock.tick(weights.len() * (1 + places / 256))?;
        }
        let is_dead = shape.net.transitions().map(|t| known.refutes(shape.net.pre(t), clock));
        let is_dead = is_dead.collect::<Result<_, _>>()?;
        Ok(Self { shape, ruled_out, is_dead, after: empty.clone(), added: empty })
    }

    /// Adds what a firing can make true, and calls `grew` with each place whose row grows.
    pub(crate) fn apply(
        &mut self,
        relation: &mut Relation,
        transition: TransitionId,
        mut grew: impl FnMut(usize),
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let (net, gains) = (&self.shape.net, self.shape.gains(transition));
        let pre = net.pre(transition);
        clock.tick(pre.len() * pre.len())?;
        if gains.is_empty() || self.is_dead[transition.index()] || relation.objection(pre).is_some()
        {
            return Ok(());
        }
        self.after.clone_from(&relation.markable);
        pre.iter().for_each(|arc| self.after.intersect_with(&relation.rows[arc.0.index()]));
        let twice =
            |&(place, _): &Need| self.after[place.index()] || net.gives(transition, place) > 1;
        let twice: smallvec::SmallVec<[bool; 8]> = gains.iter().map(twice).collect();
        self.after.extend(net.post(transition).iter().map(|arc| arc.0.index()));
        let mut work = (pre.len() + 4 * gains.len()) * (2 + net.place_count() / 256);
        for (place, twice) in gains.iter().map(|gain| gain.0.index()).zip(twice) {
            self.added.clone_from(&self.after);
            self.added.set(place, twice);
            self.added.difference_with(&self.ruled_out[place]);
            self.added.difference_with(&relation.rows[place]);
            if !relation.markable.put(place) || !self.added.is_clear() {
                grew(place);
                relation.rows[place].union_with(&self.added);
                for other in self.added.ones() {
                    relation.rows[other].insert(place);
                    grew(other);
                    work += 2;
                }
            }
        }
        clock.tick(work)
    }
}

/// A relation that holds the initial marking's pairs, and to which no firing adds any.
pub(crate) struct Pairs(Relation);

impl Pairs {
    pub(crate) fn check(
        mut relation: Relation,
        rules: &mut PairRules,
        clock: &mut Clock,
    ) -> Result<Option<Self>, Stop> {
        let initial = Relation::initial(rules.shape);
        let mut holds = initial.markable.is_subset(&relation.markable)
            && initial.rows.iter().zip(&relation.rows).all(|(least, row)| least.is_subset(row));
        holds &= relation
            .rows
            .iter()
            .enumerate()
            .all(|(p, row)| row.ones().all(|q| relation.rows[q][p]));
        for transition in rules.shape.net.transitions() {
            rules.apply(&mut relation, transition, |_| holds = false, clock)?;
        }
        Ok(holds.then_some(Self(relation)))
    }

    pub(crate) fn relation(&self) -> &Relation {
        &self.0
    }
}
