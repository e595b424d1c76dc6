use pnet_net::Tokens;
use rustc_hash::FxHashSet;

use crate::board::Board;
use crate::formula::Monitor;
use crate::question::Trigger;
use crate::work::{Meter, Stop};

/// Watches the open formulas, from this marking on.
pub(super) fn monitor_of(
    board: &Board,
    marking: &[Tokens],
    meter: &mut Meter,
) -> Result<Monitor, Stop> {
    /// What an atom takes while the circuit is built.
    const ATOM_BYTES: usize = 120;
    let open = board.open_with(Trigger::Formula).filter_map(|id| Some((id, board.formula(id)?)));
    let (formulas, mut seen) = (Vec::from_iter(open), FxHashSet::default());
    let size: usize = formulas.iter().map(|entry| entry.1.unseen_size(&mut seen)).sum();
    let _building = board.budget().reserve_for(ATOM_BYTES * size)?;
    let monitor = Monitor::new(formulas.iter().map(|(id, formula)| (*id, formula)), marking);
    meter.unlimited(|meter| meter.tick(monitor.bytes() / 4)).map(|()| monitor)
}
