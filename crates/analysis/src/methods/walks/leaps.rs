//! Walks that repeat a cycle of firings many times in one move, for nets with many tokens.

use fastrand::Rng;
use pnet_net::{Summary, Trace};

use super::walker::Walker;
use crate::board::Board;
use crate::work::{Meter, Stop};

/// With fewer tokens or rounds than this, firing one by one does as well.
const MANY: u64 = 32;
const LONGEST_CYCLE: usize = 24;

pub(crate) fn may_help(board: &Board) -> bool {
    let net = board.net();
    board.flat().initial().iter().any(|&tokens| tokens >= MANY)
        || net.transitions().any(|t| net.pre(t).iter().any(|arc| arc.1 >= MANY))
}

/// Walks until it is stopped.
pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (mut walker, mut rng) = (Walker::unhurried(board), Rng::with_seed(4));
    for walk in 1_u64.. {
        walker.restart(meter)?;
        meter.pause().await;
        let mut recent = Vec::new();
        for _ in 0..256_u64 << walk.trailing_zeros().min(8) {
            meter.pause().await;
            let Some(&transition) = rng.choice(walker.enabled()) else { break };
            if !walker.fire(transition, 1, meter)? {
                break;
            }
            let starts = recent.iter().enumerate().filter(|entry| *entry.1 == transition);
            let start = starts.rev().take(3).nth(rng.usize(..3)).map(|entry| entry.0 + 1);
            recent.push(transition);
            meter.tick(16 + recent.len())?;
            if let Some(start) = start {
                let cycle: Trace = recent[start..].iter().copied().collect();
                meter.tick(32 * cycle.len() as usize)?;
                let Some(summary) = Summary::of(board.net(), &cycle) else { continue };
                let changes = |sign| summary.entries().any(|entry| entry.2.signum() == sign);
                let most = summary.rounds(walker.marking());
                if most >= MANY && (changes(1) || changes(-1)) {
                    let rounds = match rng.u8(..4) {
                        _ if !changes(-1) => most.min(1 << rng.u32(..32)),
                        0 => rng.u64(1..=most),
                        1 => most - 1,
                        _ => most,
                    };
                    walker.leap(cycle, &summary, rounds, meter)?;
                    recent.clear();
                }
            }
            recent.drain(..recent.len().saturating_sub(LONGEST_CYCLE));
        }
    }
    Ok(())
}
