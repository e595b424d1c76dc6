//! The least relation of places that may be marked together, after Kovalyov and Esparza.

use crate::engine::{Board, Clock, Stop};
use crate::facts::{Fact, PairRules, Pairs, Refuter, Relation};

fn matrix_bytes(board: &Board) -> usize {
    board.net().place_count().saturating_pow(2) / 8
}

/// Whether the method has a chance within this much work.
pub(crate) fn fit_in(board: &Board, work: u64) -> bool {
    4 * matrix_bytes(board) as u64 <= work
}

pub(crate) fn post(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let (shape, net) = (board.shape(), board.net());
    if !board.budget().could_hold(matrix_bytes(board).saturating_mul(8)) {
        return Err(Stop);
    }
    let mut memory = board.budget().reserve();
    memory.hold(3 * matrix_bytes(board))?;
    let mut rules = PairRules::new(shape, &mut Refuter::new(board), clock)?;
    let mut relation = Relation::initial(shape);

    // A transition is applied again only if the row of one of its preplaces has grown since.
    let (mut grown_at, mut applied_at) =
        (vec![1_u64; net.place_count()], vec![0; net.transition_count()]);
    let (mut now, mut last_growth) = (1, 1);
    loop {
        let round_start = now;
        for transition in net.transitions() {
            let (pre, applied) = (net.pre(transition), &mut applied_at[transition.index()]);
            if pre.is_empty() || pre.iter().any(|arc| grown_at[arc.0.index()] > *applied) {
                (*applied, now) = (now, now + 1);
                let grew = |place| (grown_at[place], last_growth) = (now, now);
                rules.apply(&mut relation, transition, grew, clock)?;
            }
        }
        clock.tick(2 * net.transition_count())?;
        if last_growth <= round_start {
            break;
        }
    }
    match Pairs::check(relation, &mut rules, clock)? {
        Some(pairs) => board.post_fact(Fact::Pairs(pairs.into())),
        None => Ok(()),
    }
}
