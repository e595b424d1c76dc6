//! Walks towards one demand along a plan that pretends tokens are never used up, and plans anew
//! whenever that turns out wrong.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use pnet_net::{PlaceId, Tokens, TransitionId};

use super::walks::Walker;
use crate::engine::{Board, CaseIndex, Clock, QuestionId, Stop};
use crate::facts::{Demand, Need, Refuter};

/// Walks until it is stopped.
pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let mut planner = Planner::new(board);
    let (mut walker, mut refuter) = (Walker::new(board), Refuter::new(board));
    let mut cursors = rustc_hash::FxHashMap::<QuestionId, CaseIndex>::default();
    for round in 1_u64.. {
        let plans = 24 << round.trailing_zeros().min(8);
        for id in board.questions_to_work_on() {
            refuter.catch_up(board);
            let cursor = cursors.entry(id).or_default();
            if let Some(demand) = board.next_case(id, cursor, &mut refuter, clock)? {
                pursue(&mut walker, &mut planner, (id, &demand), plans, clock)?;
            } else {
                *cursor = board.first_open_case(id);
            }
        }
        clock.tick(64 + board.shape().size() / 4)?;
    }
    Ok(())
}

fn pursue(
    walker: &mut Walker,
    planner: &mut Planner,
    (id, demand): (QuestionId, &Demand),
    plans: usize,
    clock: &mut Clock,
) -> Result<(), Stop> {
    walker.restart(clock)?;
    let (mut shortest, mut stalled) = (usize::MAX, 0);
    for _ in 0..plans {
        let Some(plan) = planner.plan(walker.marking(), demand, clock)? else { break };
        stalled = if plan.len() < shortest { 0 } else { stalled + 1 };
        shortest = shortest.min(plan.len());
        // Firing only a part of the plan often keeps a token that the whole would use up.
        let part = if planner.rng.bool() { plan.len() } else { planner.rng.usize(..=plan.len()) };
        for &transition in &plan[..part] {
            if walker.is_enabled(transition) && !walker.fire(transition, 1, clock)? {
                return Ok(());
            }
        }
        for _ in 0..planner.rng.usize(..=stalled.min(32)) * usize::from(planner.rng.u8(..4) == 0) {
            let Some(&transition) = planner.rng.choice(walker.enabled()) else { return Ok(()) };
            if !walker.fire(transition, 1, clock)? {
                return Ok(());
            }
        }
        if !planner.board.is_open(id) {
            break;
        }
    }
    Ok(())
}

struct Planner<'a> {
    board: &'a Board,
    rng: Rng,
    /// For each place, the cheapest way to put more on it.
    suppliers: Vec<Option<TransitionId>>,
    /// For each transition, how many of its places are short, and its cost so far.
    waiting: Vec<(u32, u32)>,
    /// For each transition, its place in the order of becoming possible, until it is planned.
    ranks: Vec<Option<u32>>,
}

impl<'a> Planner<'a> {
    fn new(board: &'a Board) -> Self {
        Self {
            board,
            rng: Rng::with_seed(2),
            suppliers: Vec::new(),
            waiting: Vec::new(),
            ranks: Vec::new(),
        }
    }

    /// None if not even this pretence meets the demand.
    fn plan(
        &mut self,
        marking: &[Tokens],
        demand: &[Need],
        clock: &mut Clock,
    ) -> Result<Option<Vec<TransitionId>>, Stop> {
        let net = self.board.net();
        let lacking = |needs: &[Need]| -> Vec<PlaceId> {
            needs
                .iter()
                .filter(|need| marking[need.0.index()] < need.1)
                .map(|need| need.0)
                .collect()
        };
        let mut wanted = lacking(demand);
        clock.tick(2 * self.board.shape().size())?;
        if !self.supply(marking, &wanted) {
            return Ok(None);
        }
        let mut plan = Vec::new();
        while let Some(place) = wanted.pop() {
            if let Some(transition) = self.suppliers[place.index()]
                && let Some(rank) = self.ranks[transition.index()].take()
            {
                plan.push((rank, transition));
                wanted.extend(lacking(net.pre(transition)));
            }
        }
        plan.sort_unstable();
        Ok(Some(plan.into_iter().map(|step| step.1).collect()))
    }

    /// Finds suppliers, cheapest first and with noise on the costs, until the wanted places have one.
    fn supply(&mut self, marking: &[Tokens], wanted: &[PlaceId]) -> bool {
        let (net, shape) = (self.board.net(), self.board.shape());
        self.suppliers.clear();
        self.suppliers.resize(net.place_count(), None);
        self.ranks.resize(net.transition_count(), None);
        self.waiting.clear();
        let mut possible = BinaryHeap::new();
        for transition in net.transitions() {
            let short =
                net.pre(transition).iter().filter(|arc| marking[arc.0.index()] < arc.1).count();
            self.waiting.push((short as u32, 0));
            possible.extend((short == 0).then(|| Reverse((self.rng.u32(4..8), transition))));
        }
        let (mut missing, mut rank) = (wanted.len(), 0);
        while let Some(Reverse((cost, transition))) = possible.pop().filter(|_| missing > 0) {
            (self.ranks[transition.index()], rank) = (Some(rank), rank + 1);
            for &(place, _) in shape.gains(transition) {
                if self.suppliers[place.index()].is_some() {
                    continue;
                }
                self.suppliers[place.index()] = Some(transition);
                missing -= usize::from(wanted.binary_search(&place).is_ok());
                for &(next, _) in
                    net.consumers(place).iter().filter(|arc| marking[place.index()] < arc.1)
                {
                    let (short, so_far) = &mut self.waiting[next.index()];
                    (*short, *so_far) = (*short - 1, so_far.saturating_add(cost));
                    possible.extend(
                        (*short == 0)
                            .then(|| Reverse((so_far.saturating_add(self.rng.u32(4..8)), next))),
                    );
                }
            }
        }
        missing == 0
    }
}
