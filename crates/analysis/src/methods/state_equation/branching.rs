//! Branch and bound, because firings come in whole numbers. Every leaf is refuted exactly.

use pnet_net::{PlaceId, TransitionId};

use super::system::{Counts, System};
use crate::facts::Refuter;
use crate::lp::{Solved, Terms};
use crate::net::{Need, Overdraft};
use crate::work::{Meter, Stop, Work};

const DEEPEST: usize = 200;

pub(super) enum Branched {
    Impossible,
    Counts(Counts),
    Unknown,
}

impl System<'_> {
    pub(super) async fn meet_in_whole_numbers(
        &mut self,
        demand: &[Need],
        mut programs: usize,
        meter: &mut Meter,
    ) -> Result<Branched, Stop> {
        let size = self.demand(demand);
        let branched = self.branch(&mut programs, 0, meter).await;
        self.lift(demand, size);
        branched
    }

    /// Whether the enabled consumers can want more than the place holds. Each has a variable for
    /// how many of its firings are enabled at once.
    pub(super) async fn overdraw(
        &mut self,
        (place, consumers): &Overdraft,
        mut programs: usize,
        refuter: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Branched, Stop> {
        let mut live = Vec::new();
        for &(transition, _) in consumers {
            if !refuter.refutes(self.board.net().pre(transition), meter)? {
                live.push(transition);
            }
        }
        let size = self.program.size();
        let branched = match self.push_overdraft(*place, &live) {
            Some(()) => self.branch(&mut programs, 0, meter).await,
            None => Ok(Branched::Unknown),
        };
        self.truncate(size);
        branched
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

    fn branch<'s>(
        &'s mut self,
        programs: &'s mut usize,
        depth: usize,
        meter: &'s mut Meter,
    ) -> Work<'s, Branched> {
        Box::pin(async move {
            if *programs == 0 || depth > DEEPEST {
                return Ok(Branched::Unknown);
            }
            *programs -= 1;
            let solution = match self.solve(meter).await? {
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
                let branched = self.branch(programs, depth + 1, meter).await?;
                self.truncate(size);
                match branched {
                    Branched::Impossible => {}
                    Branched::Unknown => outcome = Branched::Unknown,
                    Branched::Counts(_) => return Ok(branched),
                }
            }
            Ok(outcome)
        })
    }
}
