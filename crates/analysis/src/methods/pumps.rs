//! A net is unbounded just if some reachable marking enables a pump: a sequence that adds tokens
//! and loses none.

use std::ops::ControlFlow;

use pnet_net::{PlaceId, Summary, Tokens, Trace, TransitionId};
use rustc_hash::FxHashMap;

use super::walks::Walks;
use crate::answer::{Argument, Verdict};
use crate::board::Board;
use crate::facts::Refuter;
use crate::graph::Graph;
use crate::lp::{Program, Simplex, Solved, Terms, rationalise};
use crate::net::{FlatNet, shorten};
use crate::question::Kind;
use crate::work::{Meter, Stop};

/// Whether transitions that are not known to be dead can give back all that they take.
pub(crate) async fn has_cycle(board: &Board, meter: &mut Meter) -> Result<Verdict, Stop> {
    if comes_round(board.flat(), meter)? {
        return Ok(Verdict::Yes);
    }
    Ok(match solve(board, &mut Refuter::new(board.facts()), |_, _| Some(1), meter).await? {
        Solved::Feasible(_) => Verdict::Yes,
        Solved::Infeasible(_) => Verdict::No,
        Solved::Unknown => Verdict::Unknown,
    })
}

/// Whether a short walk that follows its own tokens comes back to a marking. In a large net, that
/// costs far less than the linear program.
fn comes_round(flat: &FlatNet, meter: &mut Meter) -> Result<bool, Stop> {
    const STEPS: usize = 400;
    let (net, mut marking, mut fired) = (&flat.net, flat.initial().to_vec(), Vec::new());
    let (mut hash, mut seen) = (0_u64, FxHashMap::from_iter([(0, 0)]));
    while fired.len() < STEPS {
        let gains = fired.last().into_iter().flat_map(|&last| flat.gains(last));
        let near = gains.flat_map(|gain| net.consumers(gain.0)).map(|arc| arc.0);
        let mut tried = near.chain(net.transitions()).enumerate();
        let Some((work, next)) = tried.find(|entry| flat.fire(&mut marking, entry.1, 1) == 1)
        else {
            break;
        };
        meter.tick(work + flat.arcs(next))?;
        fired.push(next);
        hash = hash.wrapping_add(flat.hash_change(next, 1));
        if let Some(start) = seen.insert(hash, fired.len()) {
            let round = Summary::of(net, &fired[start..].iter().copied().collect());
            return Ok(round.is_some_and(|round| round.entries().all(|entry| entry.2 >= 0)));
        }
    }
    Ok(false)
}

/// Counts of firings that lose no token, and whose worths add up to something. Transitions that are
/// dead, or have no worth, do not fire.
pub(crate) async fn solve(
    board: &Board,
    refuter: &mut Refuter,
    worth: impl Fn(&Refuter, TransitionId) -> Option<i128>,
    meter: &mut Meter,
) -> Result<Solved, Stop> {
    let (flat, net) = (board.flat(), board.net());
    let _memory = board.budget().reserve_for(48 * flat.size())?;
    let (mut program, mut rows) = (Program::default(), vec![Terms::new(); net.place_count() + 1]);
    for transition in net.transitions() {
        let column = program.push_column();
        let Some(worth) = worth(refuter, transition) else { continue };
        if refuter.refutes(net.pre(transition), meter)? {
            continue;
        }
        let effects = flat.effect(transition).map(|(place, effect)| (place.index() + 1, effect));
        for (row, value) in effects.chain([(0, worth)]).filter(|e| e.1 != 0) {
            let Ok(value) = value.try_into() else { return Ok(Solved::Unknown) };
            rows[row].push((column, value));
        }
    }
    for (row, terms) in rows.into_iter().enumerate() {
        program.push_row(terms, (row == 0).into());
    }
    Simplex::new(board.budget().reserve()).solve(&program, meter).await
}

/// Asks the state equation for the firings of a pump, and tries them where walks end.
pub(crate) async fn by_counts(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (flat, mut refuter) = (board.flat(), Refuter::new(board.facts()));
    let (mut walks, mut counts) = (None, None);
    for round in 0_u64.. {
        if !board.asks(Kind::Pump) {
            break;
        } else if round == 0 || (round.is_power_of_two() && refuter.catch_up()) {
            let growth = |refuter: &Refuter, transition| {
                Some(
                    flat.effect(transition)
                        .filter(|e| refuter.most(e.0).is_none())
                        .map(|e| e.1)
                        .sum(),
                )
            };
            match solve(board, &mut refuter, growth, meter).await? {
                Solved::Infeasible(_) => board.post_bounded(&Argument::NoPump.into()),
                Solved::Feasible(solution) => counts = rationalise(&solution),
                Solved::Unknown => {}
            }
            continue;
        }
        let walks = walks.get_or_insert_with(|| Walks::new(board));
        walks.walk(meter).await?;
        let (trace, marking) = (walks.walker().trace(), walks.walker().marking());
        meter.tick(flat.size() + 16 * trace.stretches().len())?;
        let mut growth = Growth::new(flat);
        let stretches = trace.stretches();
        if let Some(start) = stretches.iter().rposition(|&(t, times)| growth.add(flat, t, times)) {
            let (before, pump) = stretches.split_at(start);
            post(board, &before.iter().copied().collect(), &pump.iter().copied().collect(), meter)?;
        } else if let Some(pump) =
            counts.as_ref().and_then(|counts| in_some_order(flat, marking, counts))
        {
            post(board, &trace, &pump, meter)?;
        }
    }
    Ok(())
}

fn in_some_order(flat: &FlatNet, marking: &[Tokens], counts: &[(u32, u64)]) -> Option<Trace> {
    const MOST_PASSES: usize = 256;
    let (mut marking, mut left, mut pump) = (marking.to_vec(), counts.to_vec(), Trace::new());
    for _ in 0..MOST_PASSES {
        let fired = pump.len();
        left.retain_mut(|(column, count)| {
            let transition = TransitionId::new(*column as usize);
            let times = flat.fire(&mut marking, transition, *count);
            pump.push(transition, times);
            *count -= times;
            *count > 0
        });
        if pump.len() == fired {
            break;
        }
    }
    left.is_empty().then_some(pump)
}

/// Posts a pump and the trace before it, each without what it can do without.
fn post(board: &Board, trace: &Trace, pump: &Trace, meter: &mut Meter) -> Result<(), Stop> {
    let flat = board.flat();
    let start = flat.after(trace.unfold());
    let grows = |end: &[Tokens], meter: &mut Meter| {
        meter.tick(end.len() / 4)?;
        Ok(end != start && end.iter().zip(&start).all(|(end, start)| end >= start))
    };
    let pump = shorten(&flat.starting_at(&start), pump, grows, meter)?;
    let Some(summary) = pnet_net::Summary::of(board.net(), &pump) else { return Ok(()) };
    let trace = shorten(flat, trace, |marking, _| Ok(summary.rounds(marking) > 0), meter)?;
    board.post_pump(&trace, &pump, meter).map(drop)
}

/// Looks for pumps on the paths of a breadth-first search. In an unbounded net it finds one.
pub(crate) async fn by_search(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let refuter = Refuter::new(board.facts());
    let mut wanted: Vec<_> =
        board.net().places().map(|place| refuter.most(place).is_none()).collect();
    let post = |trace: Trace, pump: Trace, _: &mut [bool], meter: &mut Meter| {
        board.post_pump(&trace, &pump, meter).map(|_| ControlFlow::Break(()))
    };
    search(board, &mut wanted, post, meter).await
}

/// Calls `found` with each trace and pump that ends by filling a place that is still wanted.
pub(crate) async fn search(
    board: &Board,
    wanted: &mut [bool],
    mut found: impl FnMut(Trace, Trace, &mut [bool], &mut Meter) -> Result<ControlFlow<()>, Stop>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let (flat, mut graph) = (board.flat(), Graph::new(board.flat(), board.budget()));
    let (mut growth, mut index) = (Growth::new(flat), 0);
    while index < graph.len() {
        graph.focus(index, meter)?;
        for transition in graph.enabled().to_vec() {
            meter.pause().await;
            let known = graph.len();
            if graph.fire(transition, meter)? != Some(known)
                || !flat.gains(transition).iter().any(|gain| wanted[gain.0.index()])
            {
                continue;
            }
            growth.clear();
            let length = graph.way_back(known).position(|t| growth.add(flat, t, 1));
            meter.tick(4 * growth.touched.len())?;
            if let Some(last) = length {
                let mut path: Vec<_> = graph.way_back(known).collect();
                let trace = path.drain(last + 1..).rev().collect();
                if found(trace, path.into_iter().rev().collect(), wanted, meter)?.is_break() {
                    return Ok(());
                }
            }
        }
        index += 1;
    }
    Ok(())
}

/// The effect of some firings.
struct Growth {
    effects: Vec<i128>,
    touched: Vec<PlaceId>,
    /// How many places they lower, and how many they raise.
    signs: [usize; 2],
}

impl Growth {
    fn new(flat: &FlatNet) -> Self {
        Self { effects: vec![0; flat.net.place_count()], touched: Vec::new(), signs: [0; 2] }
    }

    fn clear(&mut self) {
        self.touched.drain(..).for_each(|place| self.effects[place.index()] = 0);
        self.signs = [0; 2];
    }

    /// Says whether the firings now make a pump.
    fn add(&mut self, flat: &FlatNet, transition: TransitionId, times: u64) -> bool {
        for (place, effect) in flat.effect(transition) {
            let sum = &mut self.effects[place.index()];
            let before = std::mem::replace(sum, *sum + effect * i128::from(times));
            self.signs[0] = self.signs[0] + usize::from(*sum < 0) - usize::from(before < 0);
            self.signs[1] = self.signs[1] + usize::from(*sum > 0) - usize::from(before > 0);
            self.touched.push(place);
        }
        self.signs[0] == 0 && self.signs[1] > 0
    }
}
