//! The least relation of places that may be marked together, after Kovalyov and Esparza.

use crate::board::Board;
use crate::facts::{ConcurrencyRelation, Fact, PairRules, Pairs, Refuter};
use crate::work::{Meter, Stop};

fn matrix_bytes(board: &Board) -> usize {
    board.net().place_count().saturating_pow(2) / 8
}

/// This much work if the method has a chance within it, and else none.
pub(crate) fn if_enough(board: &Board, work: u64) -> u64 {
    if 4 * matrix_bytes(board) as u64 <= work { work } else { 0 }
}

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (flat, net) = (board.flat(), board.net());
    if !board.budget().could_hold(matrix_bytes(board).saturating_mul(8)) {
        return Err(Stop);
    }
    let mut memory = board.budget().reserve();
    memory.hold(3 * matrix_bytes(board))?;
    let mut rules = PairRules::new(flat, &mut Refuter::new(board.facts()), meter)?;
    let mut relation = ConcurrencyRelation::initial(flat);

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
                rules.apply(&mut relation, transition, grew, meter)?;
                meter.pause().await;
            }
        }
        meter.tick(2 * net.transition_count())?;
        if last_growth <= round_start {
            break;
        }
    }
    match Pairs::check(relation, &mut rules, meter).await? {
        Some(pairs) => board.post_fact(Fact::Pairs(pairs.into())),
        None => Ok(()),
    }
}
