//! The state equation as a linear program: a column for each transition, a row for each place,
//! and further rows for the traps that were needed on the way.

use std::collections::BTreeMap;

use pnet_net::{PlaceId, TransitionId};

use super::traps::TrapFinder;
use crate::engine::{Board, Clock, Stop};
use crate::facts::{Bound, Need};
use crate::lp::{Program, Simplex, Solved, Terms};

/// How often each transition fires.
pub(super) type Counts = Vec<(TransitionId, f64)>;

pub(super) enum Relaxed {
    Refuted(Bound),
    Counts(Counts),
    Unknown,
}

pub(super) struct System<'a> {
    pub(super) board: &'a Board,
    pub(super) program: Program,
    simplex: Simplex<'a>,
    finder: TrapFinder<'a>,
    /// By their rows.
    traps: BTreeMap<u32, Vec<PlaceId>>,
}

impl<'a> System<'a> {
    /// None if a weight does not fit the program's numbers.
    pub(super) fn new(board: &'a Board) -> Option<Self> {
        let (shape, net) = (board.shape(), board.net());
        let (mut program, mut rows) = (Program::default(), vec![Terms::new(); net.place_count()]);
        for transition in net.transitions() {
            let column = program.push_column();
            for (place, effect) in shape.effect(transition) {
                rows[place.index()].push((column, effect.try_into().ok()?));
            }
        }
        for (terms, &initial) in rows.into_iter().zip(shape.initial()) {
            program.push_row(terms, -i128::from(initial));
        }
        let simplex = Simplex::new(board.budget().lease());
        Some(Self {
            board,
            program,
            simplex,
            finder: TrapFinder::new(shape),
            traps: BTreeMap::new(),
        })
    }

    pub(super) fn initial(&self, place: PlaceId) -> i128 {
        self.board.shape().initial()[place.index()].into()
    }

    /// Runs `work` with the demand in force, and then removes all that was added.
    pub(super) fn demanding<T>(&mut self, demand: &[Need], work: impl FnOnce(&mut Self) -> T) -> T {
        let size = self.program.size();
        for &(place, tokens) in demand {
            self.program.set_least(place.index() as u32, i128::from(tokens) - self.initial(place));
        }
        let result = work(self);
        for &(place, _) in demand {
            self.program.set_least(place.index() as u32, -self.initial(place));
        }
        self.truncate(size);
        result
    }

    pub(super) fn truncate(&mut self, size: (usize, usize)) {
        self.program.truncate(size);
        self.traps.split_off(&(size.0 as u32));
    }

    /// Solves in fractions.
    pub(super) fn relax(&mut self, demand: &[Need], clock: &mut Clock) -> Result<Relaxed, Stop> {
        self.demanding(demand, |this| {
            Ok(match this.solve(clock)? {
                Solved::Feasible(solution) => Relaxed::Counts(this.counts(&solution)),
                Solved::Infeasible(proof) => {
                    let bound = this.bound(&proof).filter(|bound| bound.refutes(demand));
                    bound.map_or(Relaxed::Unknown, Relaxed::Refuted)
                }
                Solved::Unknown => Relaxed::Unknown,
            })
        })
    }

    /// Solves, and adds a row for each marked trap that the solution would empty.
    pub(super) fn solve(&mut self, clock: &mut Clock) -> Result<Solved, Stop> {
        const MOST_TRAPS: usize = 24;
        let mut added = 0;
        loop {
            let solved = self.simplex.solve(&self.program, clock)?;
            let Solved::Feasible(solution) = &solved else { return Ok(solved) };
            let trap = self.finder.emptied_by(&self.counts(solution), clock)?;
            let Some((terms, trap)) = trap.and_then(|trap| Some((self.sum_of(&trap)?, trap)))
            else {
                return Ok(solved);
            };
            if added == MOST_TRAPS || !Bound::is_marked_trap(self.board.net(), &trap) {
                return Ok(solved);
            }
            added += 1;
            let initial: i128 = trap.iter().map(|&place| self.initial(place)).sum();
            self.traps.insert(self.program.push_row(terms, 1 - initial), trap);
        }
    }

    pub(super) fn counts(&self, solution: &[(u32, f64)]) -> Counts {
        let firings = solution
            .iter()
            .filter(|entry| (entry.0 as usize) < self.board.net().transition_count());
        firings.map(|&(column, count)| (TransitionId::new(column as usize), count)).collect()
    }

    fn sum_of(&self, places: &[PlaceId]) -> Option<Terms> {
        let mut sum: BTreeMap<u32, i64> = BTreeMap::new();
        for &(column, value) in
            places.iter().flat_map(|place| self.program.row(place.index() as u32))
        {
            let entry = sum.entry(column).or_default();
            *entry = entry.checked_add(value)?;
        }
        Some(sum.into_iter().filter(|term| term.1 != 0).collect())
    }

    fn bound(&self, proof: &[(u32, u64)]) -> Option<Bound> {
        let (mut weights, mut traps) = (Vec::new(), Vec::new());
        for &(row, multiplier) in proof {
            match self.traps.get(&row) {
                Some(trap) => traps.push((trap.clone(), multiplier)),
                None => weights.push((PlaceId::new(row as usize), multiplier)),
            }
        }
        Bound::check(self.board.net(), weights, traps)
    }
}
