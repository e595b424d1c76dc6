//! Walks towards one condition along a plan that pretends tokens are never used up, and plans anew
//! whenever that turns out wrong.

use pnet_net::{Tokens, TransitionId};
use rustc_hash::FxHashMap;

use super::relaxed::{DeleteRelaxation, NEVER};
use super::walks::Walker;
use crate::board::{Board, QuestionId};
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::net::Submarking;
use crate::question::CaseIndex;
use crate::work::{Meter, Stop};

/// Transitions, each with how often it may have to fire.
type Plan = Vec<(TransitionId, u64)>;

#[derive(Clone, Copy)]
enum Aim<'a> {
    Case(&'a Submarking),
    Formula(&'a Formula),
}

/// Walks until it is stopped, or has nothing to aim at.
pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut this = Directed {
        board,
        relaxed: DeleteRelaxation::new(board.flat()),
        walker: Walker::new(board),
    };
    let (mut refuter, mut cursors) =
        (Refuter::new(board.facts()), FxHashMap::<QuestionId, CaseIndex>::default());
    for round in 1_u64.. {
        let (plans, mut has_aim) = (24 << round.trailing_zeros().min(8), false);
        for id in board.questions_to_work_on() {
            refuter.catch_up();
            if let Some(formula) = board.is_global(id).then(|| board.formula(id)).flatten() {
                has_aim = true;
                this.pursue(id, Aim::Formula(&formula), plans, meter).await?;
            } else if board.target(id).has_cases() {
                has_aim = true;
                let cursor = cursors.entry(id).or_default();
                match board.next_case(id, cursor, &mut refuter, meter).await? {
                    Some(demand) => this.pursue(id, Aim::Case(&demand), plans, meter).await?,
                    None => *cursor = board.first_open_case(id),
                }
            }
        }
        if !has_aim {
            break;
        }
        meter.tick(64 + board.flat().size() / 4)?;
        meter.pause().await;
    }
    Ok(())
}

struct Directed<'a> {
    board: &'a Board,
    relaxed: DeleteRelaxation<'a>,
    walker: Walker<'a>,
}

impl Directed<'_> {
    async fn pursue(
        &mut self,
        id: QuestionId,
        aim: Aim<'_>,
        plans: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.walker.restart(meter)?;
        let (mut shortest, mut stalled) = ((u64::MAX, usize::MAX), 0);
        let in_bulk = self.relaxed.rng.bool();
        for _ in 0..plans {
            meter.pause().await;
            let Some(plan) = self.plan(aim, meter)?.filter(|_| self.board.is_open(id)) else {
                break;
            };
            let (walker, rng) = (&mut self.walker, &mut self.relaxed.rng);
            let length = (plan.iter().map(|step| step.1).max().unwrap_or(0), plan.len());
            stalled = if length < shortest { 0 } else { stalled + 1 };
            shortest = shortest.min(length);
            // Firing only a part of the plan often keeps a token that the whole would use up.
            let part = if rng.bool() { plan.len() } else { rng.usize(..=plan.len()) };
            for &(transition, times) in &plan[..part] {
                let times = if in_bulk { times } else { 1 };
                if walker.is_enabled(transition) && !walker.fire(transition, times, meter)? {
                    return Ok(());
                }
            }
            for _ in 0..rng.usize(..=stalled.min(32)) * usize::from(rng.u8(..4) == 0) {
                let Some(&transition) = rng.choice(walker.enabled()) else { return Ok(()) };
                if !walker.fire(transition, 1, meter)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// None if not even this pretence meets the aim.
    fn plan(&mut self, aim: Aim, meter: &mut Meter) -> Result<Option<Plan>, Stop> {
        let (marking, mut wanted) = (self.walker.marking(), Plan::new());
        match aim {
            Aim::Case(demand) => {
                let short: Vec<_> =
                    demand.iter().filter(|need| marking[need.0.index()] < need.1).collect();
                let mut missing = short.len();
                let is_last = |place| {
                    missing -=
                        usize::from(short.binary_search_by_key(&place, |need| need.0).is_ok());
                    missing == 0
                };
                self.relaxed.explore_until(marking, is_last, meter)?;
                for &(place, tokens) in short {
                    let Some(supplier) = self.relaxed.supplier(place) else { return Ok(None) };
                    wanted.push((supplier, tokens - marking[place.index()]));
                }
            }
            Aim::Formula(formula) => {
                self.relaxed.explore(marking, meter)?;
                meter.tick(8 * formula.size())?;
                if self.relaxed.cost_of(formula, marking, &mut wanted) == NEVER {
                    return Ok(None);
                }
            }
        }
        Ok(Some(self.with_suppliers(wanted, marking)))
    }

    fn with_suppliers(&self, mut wanted: Plan, marking: &[Tokens]) -> Plan {
        let mut plan = FxHashMap::default();
        while let Some((transition, times)) = wanted.pop() {
            if plan.insert(transition, times).is_none() {
                let inputs = self.board.net().pre(transition).iter();
                let short = inputs.filter(|arc| marking[arc.0.index()] < arc.1);
                wanted.extend(short.filter_map(|&(place, weight)| {
                    Some((self.relaxed.supplier(place)?, times.saturating_mul(weight)))
                }));
            }
        }
        let mut plan: Plan = plan.into_iter().collect();
        plan.sort_unstable_by_key(|step| (self.relaxed.cost(step.0), step.0));
        plan
    }
}
