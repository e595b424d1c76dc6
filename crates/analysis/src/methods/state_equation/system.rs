//! The state equation as a linear program: a column for each transition, a row for each place,
//! and further rows for the traps that were needed on the way.

use std::collections::BTreeMap;

use num_integer::Integer;
use pnet_net::{PlaceId, TransitionId};

use super::traps::TrapFinder;
use crate::board::Board;
use crate::facts::Bound;
use crate::formula::Linear;
use crate::lp::{Program, Simplex, Solved, Terms};
use crate::net::Need;
use crate::work::{Meter, Stop};

/// How often each transition fires.
pub(crate) type Counts = Vec<(TransitionId, f64)>;

pub(crate) enum InFractions {
    Refuted(Bound),
    Counts(Counts),
    Unknown,
}

pub(crate) enum Met {
    /// The atoms at these positions have no solution.
    Refuted {
        blamed: Vec<usize>,
        by_traps: bool,
    },
    Counts(Counts),
    Unknown,
}

pub(crate) struct System<'a> {
    pub(crate) board: &'a Board,
    pub(crate) program: Program,
    simplex: Simplex<'a>,
    finder: TrapFinder<'a>,
    /// By their rows.
    traps: BTreeMap<u32, Vec<PlaceId>>,
}

impl<'a> System<'a> {
    /// None if a weight does not fit the program's numbers.
    pub(crate) fn new(board: &'a Board) -> Option<Self> {
        let (flat, net) = (board.flat(), board.net());
        let (mut program, mut rows) = (Program::default(), vec![Terms::new(); net.place_count()]);
        for transition in net.transitions() {
            let column = program.push_column();
            for (place, effect) in flat.effect(transition) {
                rows[place.index()].push((column, effect.try_into().ok()?));
            }
        }
        for (terms, &initial) in rows.into_iter().zip(flat.initial()) {
            program.push_row(terms, -i128::from(initial));
        }
        let simplex = Simplex::new(board.budget().reserve());
        Some(Self {
            board,
            program,
            simplex,
            finder: TrapFinder::new(flat),
            traps: BTreeMap::new(),
        })
    }

    pub(crate) fn initial(&self, place: PlaceId) -> i128 {
        self.board.flat().initial()[place.index()].into()
    }

    /// Puts a demand in force, and gives what [`lift`](Self::lift) needs to remove all that is added.
    pub(crate) fn demand(&mut self, demand: &[Need]) -> (usize, usize) {
        for &(place, tokens) in demand {
            self.program.set_least(place.index() as u32, i128::from(tokens) - self.initial(place));
        }
        self.program.size()
    }

    pub(crate) fn lift(&mut self, demand: &[Need], size: (usize, usize)) {
        for &(place, _) in demand {
            self.program.set_least(place.index() as u32, -self.initial(place));
        }
        self.truncate(size);
    }

    pub(crate) fn truncate(&mut self, size: (usize, usize)) {
        self.program.truncate(size);
        self.traps.split_off(&(size.0 as u32));
    }

    /// Solves in fractions.
    pub(crate) async fn relax(
        &mut self,
        demand: &[Need],
        meter: &mut Meter,
    ) -> Result<InFractions, Stop> {
        let size = self.demand(demand);
        let relaxed = self.solve(meter).await.map(|solved| match solved {
            Solved::Feasible(solution) => InFractions::Counts(self.counts(&solution)),
            Solved::Infeasible(proof) => {
                let bound = self.bound(&proof).filter(|bound| bound.refutes(demand));
                bound.map_or(InFractions::Unknown, InFractions::Refuted)
            }
            Solved::Unknown => InFractions::Unknown,
        });
        self.lift(demand, size);
        relaxed
    }

    /// Solves in fractions for inequalities, in which a transition's count of firings may stand as
    /// a place after the real ones.
    pub(crate) async fn meet(&mut self, atoms: &[Linear], meter: &mut Meter) -> Result<Met, Stop> {
        let size = self.program.size();
        let met = self.meet_by_new_rows(atoms, meter).await;
        self.truncate(size);
        met
    }

    async fn meet_by_new_rows(&mut self, atoms: &[Linear], meter: &mut Meter) -> Result<Met, Stop> {
        let first = self.program.size().0;
        for atom in atoms {
            let Some((terms, least)) = self.row_of(atom, true) else { return Ok(Met::Unknown) };
            meter.tick(16 + 8 * terms.len())?;
            self.program.push_row(terms, least);
        }
        Ok(match self.solve(meter).await? {
            Solved::Feasible(solution) => Met::Counts(self.counts(&solution)),
            Solved::Infeasible(proof) => {
                let added =
                    || proof.iter().filter_map(|entry| (entry.0 as usize).checked_sub(first));
                let blamed = added().filter(|&at| at < atoms.len()).collect();
                Met::Refuted { blamed, by_traps: added().any(|at| at >= atoms.len()) }
            }
            Solved::Unknown => Met::Unknown,
        })
    }

    /// An inequality in counts of firings. As those are whole, a common factor may round its bound up.
    fn row_of(&self, atom: &Linear, is_rounded: bool) -> Option<(Terms, i128)> {
        let (places, mut least) = (self.board.net().place_count(), atom.least());
        let mut terms = Terms::new();
        for &(place, weight) in atom.terms() {
            if let Some(column) = place.index().checked_sub(places) {
                terms.push((column as u32, weight));
                continue;
            }
            least -= i128::from(weight) * self.initial(place);
            for &(column, value) in self.program.row(place.index() as u32) {
                terms.push((column, value.checked_mul(weight)?));
            }
        }
        terms.sort_unstable_by_key(|term| term.0);
        let sum = |same: &[(u32, i64)]| {
            let sum: i128 = same.iter().map(|term| i128::from(term.1)).sum();
            Some((same[0].0, i64::try_from(sum).ok().filter(|&sum| sum != i64::MIN)?))
        };
        let mut terms = terms.chunk_by(|a, b| a.0 == b.0).map(sum).collect::<Option<Terms>>()?;
        terms.retain(|term| term.1 != 0);
        let divisor =
            terms.iter().fold(0, |gcd: i64, term| if gcd == 1 { 1 } else { gcd.gcd(&term.1) });
        let divisor = if is_rounded { divisor.max(1) } else { 1 };
        terms.iter_mut().for_each(|term| term.1 /= divisor);
        Some((terms, Integer::div_ceil(&least, &divisor.into())))
    }

    /// Solves, and adds a row for each marked trap that the solution would empty.
    pub(crate) async fn solve(&mut self, meter: &mut Meter) -> Result<Solved, Stop> {
        const MOST_TRAPS: usize = 24;
        let mut added = 0;
        loop {
            let solved = self.simplex.solve(&self.program, meter).await?;
            let Solved::Feasible(solution) = &solved else { return Ok(solved) };
            let trap = self.finder.emptied_by(&self.counts(solution), meter)?;
            let marked = |trap: &[PlaceId]| Linear::new(trap.iter().map(|&place| (place, 1)), 1);
            let Some(((terms, least), trap)) =
                trap.and_then(|trap| Some((self.row_of(&marked(&trap)?, false)?, trap)))
            else {
                return Ok(solved);
            };
            if added == MOST_TRAPS || !Bound::is_marked_trap(self.board.net(), &trap) {
                return Ok(solved);
            }
            added += 1;
            self.traps.insert(self.program.push_row(terms, least), trap);
        }
    }

    pub(crate) fn counts(&self, solution: &[(u32, f64)]) -> Counts {
        let firings = solution
            .iter()
            .filter(|entry| (entry.0 as usize) < self.board.net().transition_count());
        firings.map(|&(column, count)| (TransitionId::new(column as usize), count)).collect()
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
