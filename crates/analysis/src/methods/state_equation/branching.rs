//! Branch and bound, because firings come in whole numbers. Every leaf is refuted exactly.

use pnet_net::{PlaceId, TransitionId};

use super::system::{Counts, System};
use crate::engine::{Clock, Stop};
use crate::facts::{Need, Refuter};
use crate::lp::{Solved, Terms};
use crate::question::Overdraft;

const DEEPEST: usize = 200;

pub(super) enum Branched {
    Impossible,
    Counts(Counts),
    Unknown,
}

impl System<'_> {
    pub(super) fn meet_in_whole_numbers(
        &mut self,
        demand: &[Need],
        mut programs: usize,
        clock: &mut Clock,
    ) -> Result<Branched, Stop> {
        self.demanding(demand, |this| this.branch(&mut programs, 0, clock))
    }

    /// Whether the enabled consumers can want more than the place holds. Each has a variable for
    /// how many of its firings are enabled at once.
    pub(super) fn overdraw(
        &mut self,
        (place, consumers): &Overdraft,
        mut programs: usize,
        refuter: &mut Refuter,
        clock: &mut Clock,
    ) -> Result<Branched, Stop> {
        let mut live = Vec::new();
        for &(transition, _) in consumers {
            if !refuter.refutes(self.board.net().pre(transition), clock)? {
                live.push(transition);
            }
        }
        self.demanding(&[], |this| match this.push_overdraft(*place, &live) {
            Some(()) => this.branch(&mut programs, 0, clock),
            None => Ok(Branched::Unknown),
        })
    }

    /// None if the rows would be too many, or a weight too large.
    fn push_overdraft(&mut self, place: PlaceId, consumers: &[TransitionId]) -> Option<()> {
        const MOST_TERMS: usize = 1 << 20;
        let (net, mut all_terms) = (self.board.net(), 0);
        let negated = self
            .program
            .row(place.index() as u32)
            .iter()
            .map(|&(c, v)| Some((c, v.checked_neg()?)));
        let mut overdraft = negated.collect::<Option<Terms>>()?;
        // That no consumer alone overdraws the place is the first thing to leave out of a large program.
        let is_large = consumers.len() * overdraft.len() > MOST_TERMS / 16;
        for &transition in consumers {
            let degree = self.program.push_column();
            overdraft.push((degree, net.takes(transition, place).try_into().ok()?));
            let inputs = net.pre(transition);
            for &(input, weight) in
                inputs.iter().filter(|arc| !is_large || inputs.len() == 1 || arc.0 != place)
            {
                let mut terms = self.program.row(input.index() as u32).clone();
                terms.push((degree, -i64::try_from(weight).ok()?));
                all_terms = Some(all_terms + terms.len()).filter(|&sum| sum <= MOST_TERMS)?;
                self.program.push_row(terms, -self.initial(input));
            }
        }
        self.program.push_row(overdraft, self.initial(place) + 1);
        Some(())
    }

    fn branch(
        &mut self,
        programs: &mut usize,
        depth: usize,
        clock: &mut Clock,
    ) -> Result<Branched, Stop> {
        if *programs == 0 || depth > DEEPEST {
            return Ok(Branched::Unknown);
        }
        *programs -= 1;
        let solution = match self.solve(clock)? {
            Solved::Feasible(solution) => solution,
            Solved::Infeasible(_) => return Ok(Branched::Impossible),
            Solved::Unknown => return Ok(Branched::Unknown),
        };
        let transitions = self.board.net().transition_count() as u32;
        let fraction = |value: f64| (value - value.round()).abs();
        let fractional = solution.iter().filter(|entry| fraction(entry.1) > 1e-5);
        let priority =
            |entry: &&(u32, f64)| (entry.0 >= transitions, (1e3 * fraction(entry.1)) as u32);
        let Some(&(column, value)) = fractional.max_by_key(priority) else {
            return Ok(Branched::Counts(self.counts(&solution)));
        };
        let (below, size) = (value.floor() as i128, self.program.size());
        let mut outcome = Branched::Impossible;
        for (sign, least) in [(-1, -below), (1, below + 1)] {
            self.program.push_row(vec![(column, sign)], least);
            let branched = self.branch(programs, depth + 1, clock)?;
            self.truncate(size);
            match branched {
                Branched::Impossible => {}
                Branched::Unknown => outcome = Branched::Unknown,
                Branched::Counts(_) => return Ok(branched),
            }
        }
        Ok(outcome)
    }
}
