//! Tokens that have left their start, and wait for one another in a circle.
//!
//! A token *waits* for the other places that its consumers take from. It *owes* a place if its
//! way on would give that place more than it takes, as the holder of a lock owes the lock.

use rustc_hash::FxHashMap;

use crate::{Comparison, Condition, Net, PlaceId, TokenCounts, Tokens};

/// The tokens on both sides of one place that is waited for.
struct Junction {
    place: PlaceId,
    /// Each with how much it needs.
    waiters: Vec<(PlaceId, Tokens)>,
    debtors: Vec<PlaceId>,
}

impl Net {
    /// The condition that one token waits for what another owes, where the arcs close such waits
    /// to a circle. Neither is on a place that starts with tokens.
    ///
    /// None if that takes more steps than `work`.
    #[doc(hidden)]
    pub fn circular_wait(&self, mut work: usize) -> Option<Condition> {
        let mut junctions = Vec::new();
        for place in self.places().filter(|&place| !self.producers(place).is_empty()) {
            let mut waiters = Vec::new();
            for &(transition, need) in self.consumers(place) {
                work = work.checked_sub(self.pre(transition).len())?;
                let others = self.pre(transition).iter().map(|arc| arc.0).filter(|&p| p != place);
                waiters.extend(others.filter(|&p| self.is_under_way(p)).map(|p| (p, need)));
            }
            if !waiters.is_empty() {
                junctions.push(Junction {
                    place,
                    waiters,
                    debtors: self.debtors(place, &mut work)?,
                });
            }
        }
        self.keep_circles(&mut junctions, work)?;
        Some(Condition::Any(junctions.iter().map(Junction::condition).collect()))
    }

    fn is_under_way(&self, place: PlaceId) -> bool {
        self.initial().tokens(place) == 0
    }

    /// Goes backwards from the producers, for as long as the way gives more than it takes.
    fn debtors(&self, place: PlaceId, work: &mut usize) -> Option<Vec<PlaceId>> {
        // Past this, a greater debt tells nothing more, and a loop would raise it for ever.
        let most: i128 = self.consumers(place).iter().map(|arc| i128::from(arc.1)).sum();
        let mut debts = FxHashMap::default();
        let mut pending: Vec<_> = self.producers(place).iter().map(|arc| (arc.0, 0)).collect();
        while let Some((t, later)) = pending.pop() {
            *work = work.checked_sub(1 + self.pre(t).len())?;
            let gain = i128::from(self.gives(t, place)) - i128::from(self.takes(t, place));
            let debt = (later + gain).min(most + 1);
            for &(from, _) in self.pre(t) {
                if self.is_under_way(from) && debt > debts.get(&from).copied().unwrap_or(0) {
                    debts.insert(from, debt);
                    *work = work.checked_sub(self.producers(from).len())?;
                    pending.extend(self.producers(from).iter().map(|arc| (arc.0, debt)));
                }
            }
        }
        let mut debtors: Vec<_> = debts.into_keys().collect();
        debtors.sort_unstable();
        Some(debtors)
    }

    /// Drops the tokens that do not both wait and owe, until all that are left do.
    fn keep_circles(&self, junctions: &mut Vec<Junction>, mut work: usize) -> Option<()> {
        let size = |all: &[Junction]| -> usize {
            all.iter().map(|one| one.waiters.len() + one.debtors.len()).sum()
        };
        loop {
            let before = size(junctions);
            work = work.checked_sub(before + self.place_count() / 16)?;
            let [mut waits, mut owes] = [(); 2].map(|()| vec![false; self.place_count()]);
            for junction in junctions.iter() {
                junction.waiters.iter().for_each(|waiter| waits[waiter.0.index()] = true);
                junction.debtors.iter().for_each(|debtor| owes[debtor.index()] = true);
            }
            junctions.retain_mut(|junction| {
                junction.waiters.retain(|waiter| owes[waiter.0.index()]);
                junction.debtors.retain(|debtor| waits[debtor.index()]);
                !junction.waiters.is_empty() && !junction.debtors.is_empty()
            });
            if size(junctions) == before {
                return Some(());
            }
        }
    }
}

impl Junction {
    fn condition(&self) -> Condition {
        let marked = |place| Condition::Compare(vec![(place, 1)], Comparison::Greater, 0);
        let waits = |&(waiter, need): &(PlaceId, Tokens)| {
            let lacks = Condition::Compare(vec![(self.place, 1)], Comparison::Less, need.into());
            Condition::All(vec![marked(waiter), lacks])
        };
        Condition::All(vec![
            Condition::Any(self.waiters.iter().map(waits).collect()),
            Condition::Any(self.debtors.iter().copied().map(marked).collect()),
        ])
    }
}
