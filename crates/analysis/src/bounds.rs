use std::sync::{Arc, Mutex, PoisonError};

use pnet_net::{Net, PlaceId, Tokens};

use crate::Options;
use crate::diagram::Reachable;
use crate::engine::{Board, Budget, Clock, Method, Outcome, Shape, Stop, race};
use crate::facts::Refuter;
use crate::formula::Formula;
use crate::methods::{Exhaustive, SMALL, coverability, invariants};
use crate::question::{Grows, Meets, Question};
use crate::strategies::in_turn;

/// The most tokens that a place ever holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlaceBound {
    /// A reachable marking has this many, and none has more.
    Most(Tokens),
    /// For every number, a reachable marking has more.
    Unbounded,
    /// The work ended first.
    Unknown,
}

struct Known(Mutex<Vec<PlaceBound>>);

impl Known {
    fn set(&self, bounds: impl Iterator<Item = (usize, PlaceBound)>) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        bounds.for_each(|(place, bound)| all[place] = bound);
    }

    fn set_all(&self, most: &[Tokens]) {
        self.set(most.iter().map(|&most| PlaceBound::Most(most)).enumerate());
    }

    fn get(&self) -> Vec<PlaceBound> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// The exact bound of each place.
pub fn place_bounds(net: &Arc<Net>, options: &Options) -> Vec<PlaceBound> {
    // The question only keeps the board open.
    let questions = vec![Question::new(Grows, true)];
    let board =
        &Board::new(Arc::new(Shape::new(net.clone())), questions, Budget::new(options, net));
    let known = &Known(Mutex::new(vec![PlaceBound::Unknown; net.place_count()]));
    let count = |work, clock: &mut Clock| {
        let is_whole = Exhaustive::new(board).count(work, clock).0;
        board.find_fact(|fact| fact.maxima().cloned()).inspect(|most| known.set_all(most));
        is_whole.map(drop)
    };
    let _ = count(SMALL / 8, &mut Clock::new(board.budget()));
    let is_done = || !known.get().contains(&PlaceBound::Unknown);
    let methods = vec![
        Method::new("coverability", 2, |clock| {
            let bounds = coverability::bounds(board, clock)?.into_iter();
            known.set(
                bounds.map(|most| most.map_or(PlaceBound::Unbounded, PlaceBound::Most)).enumerate(),
            );
            Ok(())
        }),
        Method::new("diagrams", 3, |clock| {
            Reachable::build(board, clock).map(|all| known.set_all(all.maxima()))
        }),
        Method::new("bisection", 3, |clock| bisect(board, known, clock)),
        Method::new("exhaustive", 1, |clock| count(u64::MAX, clock)),
    ];
    if !is_done() {
        race(board, methods, is_done);
    }
    known.get()
}

/// Narrows each place's range, by asking whether it can hold some number of tokens.
fn bisect(board: &Board, known: &Known, clock: &mut Clock) -> Result<(), Stop> {
    let mut allowance = 2_000_000 + 1000 * board.shape().size() as u64;
    clock.within(allowance, |clock| invariants::post_all(board, true, clock))?;
    let refuter = Refuter::new(board);
    let range =
        |place: PlaceId| (place, board.shape().initial()[place.index()], refuter.most(place));
    let mut ranges: Vec<_> = board.net().places().map(range).collect();
    for round in 0_u32.. {
        let is_settled = |range: &mut (PlaceId, Tokens, Option<Tokens>)| Some(range.1) == range.2;
        known.set(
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
            Question::new(Meets::new(Formula::at_least(range.0, guess(range))), true)
        };
        let own = board.nested(board.shape().clone(), ranges.iter().map(ask).collect())?;
        in_turn(&own, allowance, clock)?;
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
