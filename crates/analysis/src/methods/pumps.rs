//! A net is unbounded just if some reachable marking enables a pump: a sequence that adds tokens
//! and loses none.

use std::ops::ControlFlow;

use fastrand::Rng;
use pnet_net::{PlaceId, Summary, Tokens, Trace, TransitionId};
use rustc_hash::FxHashMap;

use super::Walks;
use crate::engine::{Board, Clock, Shape, Stop, shorten};
use crate::facts::Refuter;
use crate::graph::Graph;
use crate::lp::{Program, Simplex, Solved, Terms, rationalise};
use crate::question::Trigger;
use crate::{Argument, Reason, Verdict};

pub(crate) fn is_asked(board: &Board) -> bool {
    board.open_with(Trigger::Pump).next().is_some()
}

/// Closes the question if the facts bound every place.
pub(crate) fn refute_by_facts(
    board: &Board,
    refuter: &mut Refuter,
    clock: &mut Clock,
) -> Result<(), Stop> {
    if !is_asked(board) || board.net().places().any(|place| refuter.most(place).is_none()) {
        return Ok(());
    }
    let mut reason = Reason::default();
    for place in board.net().places() {
        let beyond = refuter.most(place).map(|most| (place, most + 1));
        if !reason.has_more() {
            refuter.explain(beyond.as_slice(), &mut reason, clock)?;
        }
    }
    post_bounded(board, &reason.or(crate::Proof::Argument(Argument::NoPump)));
    Ok(())
}

fn post_bounded(board: &Board, reason: &Reason) {
    board.open_with(Trigger::Pump).for_each(|id| board.post_unreachable(id, reason.clone()));
}

/// Whether transitions that are not known to be dead can give back all that they take.
pub(crate) fn has_cycle(board: &Board, clock: &mut Clock) -> Result<Verdict, Stop> {
    if comes_round(board.shape(), clock)? {
        return Ok(Verdict::Yes);
    }
    Ok(match solve(board, &mut Refuter::new(board), |_, _| Some(1), clock)? {
        Solved::Feasible(_) => Verdict::Yes,
        Solved::Infeasible(_) => Verdict::No,
        Solved::Unknown => Verdict::Unknown,
    })
}

/// Whether a short walk that follows its own tokens comes back to a marking. In a large net, that
/// costs far less than the linear program.
fn comes_round(shape: &Shape, clock: &mut Clock) -> Result<bool, Stop> {
    const STEPS: usize = 400;
    let (net, mut marking, mut fired) = (&shape.net, shape.initial().to_vec(), Vec::new());
    let (mut hash, mut seen) = (0_u64, FxHashMap::from_iter([(0, 0)]));
    while fired.len() < STEPS {
        let gains = fired.last().into_iter().flat_map(|&last| shape.gains(last));
        let near = gains.flat_map(|gain| net.consumers(gain.0)).map(|arc| arc.0);
        let mut tried = near.chain(net.transitions()).enumerate();
        let Some((work, next)) = tried.find(|entry| shape.fire(&mut marking, entry.1, 1) == 1)
        else {
            break;
        };
        clock.tick(work + shape.arcs(next))?;
        fired.push(next);
        for (place, effect) in shape.effect(next) {
            hash = hash.wrapping_add(
                Rng::with_seed(place.index() as u64).u64(..).wrapping_mul(effect as u64),
            );
        }
        if let Some(start) = seen.insert(hash, fired.len()) {
            let round = Summary::of(net, &fired[start..].iter().copied().collect());
            return Ok(round.is_some_and(|round| round.entries().all(|entry| entry.2 >= 0)));
        }
    }
    Ok(false)
}

/// Counts of firings that lose no token, and whose worths add up to something. Transitions that are
/// dead, or have no worth, do not fire.
pub(crate) fn solve(
    board: &Board,
    refuter: &mut Refuter,
    worth: impl Fn(&Refuter, TransitionId) -> Option<i128>,
    clock: &mut Clock,
) -> Result<Solved, Stop> {
    let (shape, net) = (board.shape(), board.net());
    let _memory = board.budget().reserve_for(48 * shape.size())?;
    let (mut program, mut rows) = (Program::default(), vec![Terms::new(); net.place_count() + 1]);
    for transition in net.transitions() {
        let column = program.push_column();
        let Some(worth) = worth(refuter, transition) else { continue };
        if refuter.refutes(net.pre(transition), clock)? {
            continue;
        }
        let effects = shape.effect(transition).map(|(place, effect)| (place.index() + 1, effect));
        for (row, value) in effects.chain([(0, worth)]).filter(|e| e.1 != 0) {
            let Ok(value) = value.try_into() else { return Ok(Solved::Unknown) };
            rows[row].push((column, value));
        }
    }
    for (row, terms) in rows.into_iter().enumerate() {
        program.push_row(terms, (row == 0).into());
    }
    Simplex::new(board.budget().reserve()).solve(&program, clock)
}

/// Asks the state equation for the firings of a pump, and tries them where walks end.
pub(crate) fn by_counts(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let (shape, mut refuter) = (board.shape(), Refuter::new(board));
    let (mut walks, mut counts) = (None, None);
    for round in 0_u64.. {
        if !is_asked(board) {
            break;
        } else if round == 0 || (round.is_power_of_two() && refuter.catch_up(board)) {
            let growth = |refuter: &Refuter, transition| {
                Some(
                    shape
                        .effect(transition)
                        .filter(|e| refuter.most(e.0).is_none())
                        .map(|e| e.1)
                        .sum(),
                )
            };
            match solve(board, &mut refuter, growth, clock)? {
                Solved::Infeasible(_) => post_bounded(board, &Argument::NoPump.into()),
                Solved::Feasible(solution) => counts = rationalise(&solution),
                Solved::Unknown => {}
            }
            continue;
        }
        let walks = walks.get_or_insert_with(|| Walks::new(board));
        walks.walk(clock)?;
        let (trace, marking) = (walks.walker().trace(), walks.walker().marking());
        clock.tick(shape.size() + 16 * trace.stretches().len())?;
        let mut growth = Growth::new(shape);
        let stretches = trace.stretches();
        if let Some(start) = stretches.iter().rposition(|&(t, times)| growth.add(shape, t, times)) {
            let (before, pump) = stretches.split_at(start);
            post(board, &before.iter().copied().collect(), &pump.iter().copied().collect(), clock)?;
        } else if let Some(pump) =
            counts.as_ref().and_then(|counts| in_some_order(shape, marking, counts))
        {
            post(board, &trace, &pump, clock)?;
        }
    }
    Ok(())
}

fn in_some_order(shape: &Shape, marking: &[Tokens], counts: &[(u32, u64)]) -> Option<Trace> {
    const MOST_PASSES: usize = 256;
    let (mut marking, mut left, mut pump) = (marking.to_vec(), counts.to_vec(), Trace::new());
    for _ in 0..MOST_PASSES {
        let fired = pump.len();
        left.retain_mut(|(column, count)| {
            let transition = TransitionId::new(*column as usize);
            let times = shape.fire(&mut marking, transition, *count);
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
fn post(board: &Board, trace: &Trace, pump: &Trace, clock: &mut Clock) -> Result<(), Stop> {
    let shape = board.shape();
    let mut start = shape.initial().to_vec();
    trace.unfold().for_each(|(transition, times)| _ = shape.fire(&mut start, transition, times));
    let grows = |end: &[Tokens], clock: &mut Clock| {
        clock.tick(end.len() / 4)?;
        Ok(end != start && end.iter().zip(&start).all(|(end, start)| end >= start))
    };
    let pump = shorten(&shape.starting_at(&start), pump, grows, clock)?;
    let Some(summary) = pnet_net::Summary::of(board.net(), &pump) else { return Ok(()) };
    let trace = shorten(shape, trace, |marking, _| Ok(summary.rounds(marking) > 0), clock)?;
    board.post_pump(&trace, &pump, clock).map(drop)
}

/// Looks for pumps on the paths of a breadth-first search. In an unbounded net it finds one.
pub(crate) fn by_search(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let refuter = Refuter::new(board);
    let mut wanted: Vec<_> =
        board.net().places().map(|place| refuter.most(place).is_none()).collect();
    let post = |trace: Trace, pump: Trace, _: &mut [bool], clock: &mut Clock| {
        board.post_pump(&trace, &pump, clock).map(|_| ControlFlow::Break(()))
    };
    search(board, &mut wanted, post, || is_asked(board), clock)
}

/// Calls `found` with each trace and pump that ends by filling a place that is still wanted.
pub(crate) fn search(
    board: &Board,
    wanted: &mut [bool],
    mut found: impl FnMut(Trace, Trace, &mut [bool], &mut Clock) -> Result<ControlFlow<()>, Stop>,
    goes_on: impl Fn() -> bool,
    clock: &mut Clock,
) -> Result<(), Stop> {
    let (shape, mut graph) = (board.shape(), Graph::new(board));
    let (mut growth, mut index) = (Growth::new(shape), 0);
    while index < graph.len() && goes_on() {
        graph.focus(index, clock)?;
        for transition in graph.enabled().to_vec() {
            let known = graph.len();
            if graph.fire(transition, clock)? != Some(known)
                || !shape.gains(transition).iter().any(|gain| wanted[gain.0.index()])
            {
                continue;
            }
            growth.clear();
            let length = graph.way_back(known).position(|t| growth.add(shape, t, 1));
            clock.tick(4 * growth.touched.len())?;
            if let Some(last) = length {
                let mut path: Vec<_> = graph.way_back(known).collect();
                let trace = path.drain(last + 1..).rev().collect();
                if found(trace, path.into_iter().rev().collect(), wanted, clock)?.is_break() {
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
    fn new(shape: &Shape) -> Self {
        Self { effects: vec![0; shape.net.place_count()], touched: Vec::new(), signs: [0; 2] }
    }

    fn clear(&mut self) {
        self.touched.drain(..).for_each(|place| self.effects[place.index()] = 0);
        self.signs = [0; 2];
    }

    /// Says whether the firings now make a pump.
    fn add(&mut self, shape: &Shape, transition: TransitionId, times: u64) -> bool {
        for (place, effect) in shape.effect(transition) {
            let sum = &mut self.effects[place.index()];
            let before = std::mem::replace(sum, *sum + effect * i128::from(times));
            self.signs[0] = self.signs[0] + usize::from(*sum < 0) - usize::from(before < 0);
            self.signs[1] = self.signs[1] + usize::from(*sum > 0) - usize::from(before > 0);
            self.touched.push(place);
        }
        self.signs[0] == 0 && self.signs[1] > 0
    }
}
