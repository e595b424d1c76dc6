//! Pumps for as many places as a little work finds.

use std::ops::ControlFlow;
use std::sync::Arc;

use pnet_net::{Replay, Summary, Trace};

use crate::board::Board;
use crate::facts::Refuter;
use crate::judgement::{Growth, Judgement};
use crate::methods::pumps;
use crate::work::{Meter, within};

const ALLOWANCE: u64 = 300_000;

pub(super) async fn growths(board: &Board, bounded: &Judgement, meter: &mut Meter) -> Vec<Growth> {
    let Some((trace, pump)) = bounded.trace.clone().zip(bounded.pump.clone()) else {
        return Vec::new();
    };
    let (net, refuter, mut all) = (board.net(), Refuter::new(board.facts()), Vec::new());
    let mut add = |trace: Arc<Trace>, pump: Arc<Trace>, wanted: &mut [bool]| {
        let fires = Replay::of(net, &trace).is_ok_and(|mut marking| marking.follow(&pump).is_ok());
        if let Some(summary) = Summary::of(net, &pump).filter(|summary| fires && summary.is_pump())
        {
            let filled = summary.entries().filter(|entry| entry.2 > 0).map(|entry| entry.0);
            let mut places: Vec<_> =
                filled.filter(|p| std::mem::take(&mut wanted[p.index()])).collect();
            places.sort_unstable();
            all.extend((!places.is_empty()).then_some(Growth { places, trace, pump }));
        }
        if wanted.contains(&true) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let mut wanted: Vec<_> = net.places().map(|place| refuter.most(place).is_none()).collect();
    if add(trace, pump, &mut wanted).is_continue() {
        let found = |trace: Trace, pump: Trace, wanted: &mut [bool], meter: &mut Meter| {
            meter.tick(64 * (trace.len() + pump.len()) as usize)?;
            Ok(add(trace.into(), pump.into(), wanted))
        };
        let _ = within!(meter, ALLOWANCE, pumps::search(board, &mut wanted, found, meter).await);
    }
    all
}
