use std::sync::Arc;

use fixedbitset::FixedBitSet;
use pnet_net::TransitionId;

use super::refuter::Refuter;
use super::relation::ConcurrencyRelation;
use crate::net::{FlatNet, Need};
use crate::work::{Meter, Stop};

/// What firings add to a relation, apart from the pairs that known bounds rule out.
pub(crate) struct PairRules<'a> {
    flat: &'a FlatNet,
    ruled_out: Vec<FixedBitSet>,
    is_dead: Vec<bool>,
    after: FixedBitSet,
    added: FixedBitSet,
}

impl<'a> PairRules<'a> {
    pub(crate) fn new(
        flat: &'a FlatNet,
        known: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let places = flat.net.place_count();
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
            meter.tick(weights.len() * (1 + places / 256))?;
        }
        let is_dead = flat.net.transitions().map(|t| known.refutes(flat.net.pre(t), meter));
        let is_dead = is_dead.collect::<Result<_, _>>()?;
        Ok(Self { flat, ruled_out, is_dead, after: empty.clone(), added: empty })
    }

    /// Adds what a firing can make true, and calls `grew` with each place whose row grows.
    pub(crate) fn apply(
        &mut self,
        relation: &mut ConcurrencyRelation,
        transition: TransitionId,
        mut grew: impl FnMut(usize),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (net, gains) = (&self.flat.net, self.flat.gains(transition));
        let pre = net.pre(transition);
        meter.tick(pre.len() * pre.len())?;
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
        meter.tick(work)
    }
}

/// A relation that holds the initial marking's pairs, and to which no firing adds any.
pub(crate) struct Pairs(Arc<ConcurrencyRelation>);

impl Pairs {
    pub(crate) async fn check(
        mut relation: ConcurrencyRelation,
        rules: &mut PairRules<'_>,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let initial = ConcurrencyRelation::initial(rules.flat);
        let mut holds = initial.markable.is_subset(&relation.markable)
            && initial.rows.iter().zip(&relation.rows).all(|(least, row)| least.is_subset(row));
        holds &= relation
            .rows
            .iter()
            .enumerate()
            .all(|(p, row)| row.ones().all(|q| relation.rows[q][p]));
        for transition in rules.flat.net.transitions() {
            rules.apply(&mut relation, transition, |_| holds = false, meter)?;
            meter.pause().await;
        }
        Ok(holds.then_some(Self(relation.into())))
    }

    pub(crate) fn relation(&self) -> &Arc<ConcurrencyRelation> {
        &self.0
    }
}
