//! Narrows each place's range, by asking whether it can hold some number of tokens.

use pnet_net::{PlaceId, Tokens};

use crate::answer::PlaceBound;
use crate::board::{Board, Outcome, work};
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::methods::invariants;
use crate::portfolio::in_turn;
use crate::question::{Meets, Question};
use crate::work::{Meter, Stop};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut allowance = work(board, 2_500_000, 1250);
    invariants::run_with_slack(board, meter).await?;
    let refuter = Refuter::new(board.facts());
    let range =
        |place: PlaceId| (place, board.flat().initial()[place.index()], refuter.most(place));
    let mut ranges: Vec<_> = board.net().places().map(range).collect();
    for round in 0_u32.. {
        let is_settled = |range: &mut (PlaceId, Tokens, Option<Tokens>)| Some(range.1) == range.2;
        board.post_bounds(
            ranges
                .extract_if(.., is_settled)
                .map(|range| (range.0.index(), PlaceBound::Most(range.1))),
        );
        if ranges.is_empty() || allowance > 1 << 44 {
            break;
        }
        // The bound of an invariant is often reached.
        let guess = |&(_, low, high): &(PlaceId, Tokens, Option<Tokens>)| match high {
            Some(high) => {
                if round == 0 {
                    high
                } else {
                    low.midpoint(high) + 1
                }
            }
            None => low.saturating_mul(2).saturating_add(1),
        };
        let ask = |range: &(_, _, _)| {
            Question::reach(Meets::new(Formula::at_least(range.0, guess(range))))
        };
        let own = board.nested(board.flat(), ranges.iter().map(ask).collect())?;
        in_turn(&own, allowance, meter).await?;
        for (range, outcome) in ranges.iter_mut().zip(own.outcomes()) {
            match outcome {
                Outcome::Trace(_) => range.1 = guess(range),
                Outcome::Unreachable(_) => range.2 = Some(guess(range) - 1),
                _ => {}
            }
        }
        allowance += allowance / if own.open_count() > 0 { 1 } else { 8 };
    }
    Ok(())
}
