//! Proves that a goal stays reachable. It picks transitions that lower a weighted sum of places, so
//! that they cannot fire for ever, and shows that wherever they stop, the goal is met.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pnet_net::TransitionId;

use super::{first_allowance, in_turn};
use crate::Argument;
use crate::engine::{Board, Clock, Shape, Stop};
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::lp::Solved;
use crate::methods::{in_rounds, pumps};
use crate::question::{Meets, Question};

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let (shape, questions) = (board.shape(), board.open_goals().map(|entry| entry.0).collect());
    in_rounds(board, questions, 2 * first_allowance(board), |id, allowance| {
        let goal = board.target(id).goals().and_then(|goals| goals.single()?.formula(board.net()));
        let Some(goal) = goal else { return Ok(true) };
        clock.tick(32 * shape.size())?;
        let (mut chosen, more) = draining(shape, &goal);
        if let Some(Some(wider)) =
            clock.within(allowance, |clock| widen(board, &chosen, more, clock))?
        {
            chosen = wider;
        }
        let stopped =
            Formula::disables(board.net(), board.net().transitions().filter(|t| chosen[t.index()]));
        let astray = Meets::new(Formula::all([stopped, goal.negated()]));
        let own = board.nested(shape.clone(), vec![Question::new(astray, true)])?;
        clock.until(&board.closing(id), |clock| in_turn(&own, allowance, clock))?;
        if own.outcome(0).reason().is_some() {
            board.post_unreachable(id, Argument::Draining.into());
        }
        Ok(!own.is_open(0))
    })
}

/// `chosen` and as many of `wider` as still cannot fire for ever, as they have no cycle.
fn widen(
    board: &Board,
    chosen: &[bool],
    mut wider: Vec<bool>,
    clock: &mut Clock,
) -> Result<Option<Vec<bool>>, Stop> {
    let mut refuter = Refuter::new(board);
    loop {
        clock.tick(8 * board.shape().size())?;
        match pumps::solve(board, &mut refuter, |_, t| wider[t.index()].then_some(1), clock)? {
            Solved::Infeasible(_) => return Ok(Some(wider)),
            Solved::Feasible(cycle) => match cycle.iter().find(|entry| !chosen[entry.0 as usize]) {
                Some(entry) => wider[entry.0 as usize] = false,
                None => return Ok(None),
            },
            Solved::Unknown => return Ok(None),
        }
    }
}

/// Transitions that each lower one sum with weights that are not negative. A place's weight is about
/// the number of firings that take its token to where the goal wants tokens.
/// The second set also has those that take nothing away from there.
fn draining(shape: &Shape, goal: &Formula) -> (Vec<bool>, Vec<bool>) {
    const HEAVIEST: u128 = 1 << 60;
    let (net, starts_at_goal) = (&shape.net, goal.is_met_by(shape.initial()));
    let marked = net.places().filter(|place| starts_at_goal && shape.initial()[place.index()] > 0);
    let mut pending: BinaryHeap<_> = marked.map(|place| Reverse((0, place))).collect();
    goal.for_each_atom(&mut |atom| {
        pending
            .extend(atom.terms().iter().filter(|term| term.1 > 0).map(|term| Reverse((0, term.0))));
    });
    // For each transition: how many places that it fills have no weight yet, and what it adds.
    let mut added: Vec<_> = net.transitions().map(|t| (shape.gains(t).len(), 0_u128)).collect();
    let inputs =
        |t, added: u128| shape.losses(t).iter().map(move |loss| Reverse((added + 1, loss.0)));
    pending.extend(
        net.transitions().filter(|&t| shape.gains(t).is_empty()).flat_map(|t| inputs(t, 0)),
    );
    let mut weights = vec![None; net.place_count()];
    while let Some(Reverse((weight, place))) = pending.pop().filter(|next| next.0.0 < HEAVIEST) {
        if weights[place.index()].is_none() {
            weights[place.index()] = Some(weight);
            for &(transition, gain) in shape.fillers(place) {
                let (missing, sum) = &mut added[transition.index()];
                (*missing, *sum) = (*missing - 1, (*sum + weight * u128::from(gain)).min(HEAVIEST));
                pending.extend(
                    (*missing == 0).then(|| inputs(transition, *sum)).into_iter().flatten(),
                );
            }
        }
    }
    let lowers = |t: TransitionId| {
        let taken = shape
            .losses(t)
            .iter()
            .map(|&(p, loss)| weights[p.index()].unwrap_or(0) * u128::from(loss));
        let (missing, sum) = added[t.index()];
        missing == 0 && sum < HEAVIEST && taken.fold(0, u128::saturating_add) > sum
    };
    let stays_away = |t| {
        !shape.losses(t).is_empty()
            && shape.losses(t).iter().all(|loss| weights[loss.0.index()] != Some(0))
    };
    net.transitions().map(|t| (lowers(t), lowers(t) || stays_away(t))).unzip()
}
