//! Proves that a goal stays reachable. It picks transitions that lower a weighted sum of places, so
//! that they cannot fire for ever, and shows that wherever they stop, the goal is met.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pnet_net::TransitionId;

use crate::answer::Argument;
use crate::board::Board;
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::lp::Solved;
use crate::methods::pumps;
use crate::methods::rounds::Rounds;
use crate::net::FlatNet;
use crate::portfolio::{first_allowance, in_turn};
use crate::question::{Meets, Question};
use crate::work::{Meter, Stop, until, within};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (net, flat) = (board.net(), board.flat());
    let mut rounds = Rounds::new(board.open_goals(), 2 * first_allowance(board));
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        let goal = board.goals(id).single().and_then(|goal| goal.formula(net));
        rounds.finish_if(goal.is_none());
        let Some(goal) = goal else { continue };
        let _copy = board.budget().reserve_for(64 * (flat.size() + goal.size()))?;
        meter.tick(32 * flat.size() + goal.size())?;
        let (mut chosen, more) = draining(flat, &goal);
        if let Some(Some(wider)) =
            within!(meter, allowance, widen(board, &chosen, more, meter).await)?
        {
            chosen = wider;
        }
        let stopped = Formula::disables(net, net.transitions().filter(|t| chosen[t.index()]));
        let astray = Meets::new(Formula::all([stopped, goal.negated()]));
        let own = board.nested(flat, vec![Question::reach(astray)])?;
        until!(meter, &board.closing(id), in_turn(&own, allowance, meter).await)?;
        if own.outcome(0).reason().is_some() {
            board.post_unreachable(id, Argument::Draining.into());
        }
        rounds.finish_if(!own.is_open(0));
    }
    Ok(())
}

/// `chosen` and as many of `wider` as still cannot fire for ever, as they have no cycle.
async fn widen(
    board: &Board,
    chosen: &[bool],
    mut wider: Vec<bool>,
    meter: &mut Meter,
) -> Result<Option<Vec<bool>>, Stop> {
    let mut refuter = Refuter::new(board.facts());
    loop {
        meter.tick(8 * board.flat().size())?;
        match pumps::solve(board, &mut refuter, |_, t| wider[t.index()].then_some(1), meter).await?
        {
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
fn draining(flat: &FlatNet, goal: &Formula) -> (Vec<bool>, Vec<bool>) {
    const HEAVIEST: u128 = 1 << 60;
    let (net, starts_at_goal) = (&flat.net, goal.is_met_by(flat.initial()));
    let marked = net.places().filter(|place| starts_at_goal && flat.initial()[place.index()] > 0);
    let mut pending: BinaryHeap<_> = marked.map(|place| Reverse((0, place))).collect();
    goal.for_each_atom(&mut |atom| {
        pending
            .extend(atom.terms().iter().filter(|term| term.1 > 0).map(|term| Reverse((0, term.0))));
    });
    // For each transition: how many places that it fills have no weight yet, and what it adds.
    let mut added: Vec<_> = net.transitions().map(|t| (flat.gains(t).len(), 0_u128)).collect();
    let inputs =
        |t, added: u128| flat.losses(t).iter().map(move |loss| Reverse((added + 1, loss.0)));
    pending
        .extend(net.transitions().filter(|&t| flat.gains(t).is_empty()).flat_map(|t| inputs(t, 0)));
    let mut weights = vec![None; net.place_count()];
    while let Some(Reverse((weight, place))) = pending.pop().filter(|next| next.0.0 < HEAVIEST) {
        if weights[place.index()].is_none() {
            weights[place.index()] = Some(weight);
            for &(transition, gain) in flat.fillers(place) {
                let (missing, sum) = &mut added[transition.index()];
                (*missing, *sum) = (*missing - 1, (*sum + weight * u128::from(gain)).min(HEAVIEST));
                pending.extend(
                    (*missing == 0).then(|| inputs(transition, *sum)).into_iter().flatten(),
                );
            }
        }
    }
    let lowers = |t: TransitionId| {
        let taken = flat
            .losses(t)
            .iter()
            .map(|&(p, loss)| weights[p.index()].unwrap_or(0) * u128::from(loss));
        let (missing, sum) = added[t.index()];
        missing == 0 && sum < HEAVIEST && taken.fold(0, u128::saturating_add) > sum
    };
    let stays_away = |t| {
        !flat.losses(t).is_empty()
            && flat.losses(t).iter().all(|loss| weights[loss.0.index()] != Some(0))
    };
    net.transitions().map(|t| (lowers(t), lowers(t) || stays_away(t))).unzip()
}
