//! Tries what showed something before an edit. Traces are replayed, and facts checked again.

use pnet_net::{Replay, Trace};

use crate::board::{Board, work};
use crate::facts::{Exclusions, Fact, Refuter};
use crate::net::Submarking;
use crate::question::At;
use crate::work::{Meter, Stop, within};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    for (question, trace) in &board.earlier.traces {
        match *question {
            Some(id) if board.is_open(id) => drop(board.post_trace(id, trace, meter)?),
            Some(_) => {}
            None => revisit(board, trace, meter)?,
        }
        meter.pause().await;
    }
    within!(meter, work(board, 20_000_000, 400), bounds(board, meter).await).map(drop)
}

/// Tests the open conditions on the marking that a trace leads to, if it still fires.
fn revisit(board: &Board, trace: &Trace, meter: &mut Meter) -> Result<(), Stop> {
    meter.tick(16 * trace.stretches().len())?;
    let Ok(marking) = Replay::of(board.net(), trace) else { return Ok(()) };
    for id in board.open_questions().filter(|&id| board.is_global(id)) {
        if board.target(id).test(board.flat(), At::Replay(&marking), meter)?.is_some() {
            board.post_trace(id, trace, meter)?;
        }
    }
    Ok(())
}

async fn bounds(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    for fact in &board.earlier.facts {
        let Fact::Bound(bound) = fact else { continue };
        meter.tick(32 * bound.size())?;
        meter.pause().await;
        if let Some(bound) = bound.recheck(board.net(), |place| board.earlier.places[place.index()])
        {
            board.post_fact(Fact::Bound(bound.into()))?;
        }
    }
    Ok(())
}

/// These rest on the bounds and the pairs, so they come after them.
pub(crate) async fn exclusions(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let rename = |demand: &Submarking| -> Option<Submarking> {
        demand
            .iter()
            .map(|&(place, tokens)| Some((board.earlier.places[place.index()]?, tokens)))
            .collect()
    };
    let mut refuter = None;
    for fact in &board.earlier.facts {
        let Fact::Exclusions(old) = fact else { continue };
        let refuter = refuter.get_or_insert_with(|| Refuter::new(board.facts()));
        refuter.catch_up();
        let demands = old.demands().iter().filter_map(rename).collect();
        if let Some(new) = Exclusions::check(board.flat(), demands, refuter, meter).await? {
            board.post_fact(Fact::Exclusions(new.into()))?;
        }
    }
    Ok(())
}
