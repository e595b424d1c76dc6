//! Decides formulas with a SAT solver for their Boolean structure and the state equation for their
//! inequalities.
//!
//! The solver chooses inequalities. If no counts of firings meet them, the ones to blame become a
//! clause. If some do, they are refuted by a lemma, or fired, or traced back by the backward search.

mod choices;
mod lemmas;

use batsat::Lit;
use fastrand::Rng;

use self::choices::Choices;
use super::backward::Backward;
use super::state_equation::guide;
use super::state_equation::system::{Counts, Met, System};
use super::{Walker, in_rounds};
use crate::engine::{Board, Clock, QuestionId, Stop};
use crate::facts::{Demand, Refuter};
use crate::formula::{Formula, Linear};
use crate::{Argument, Proof, Reason};

const FIRST_ALLOWANCE: (u64, u64) = (150_000, 50);
/// After this many choices the solver is taught the invariants.
const CHOICES_BEFORE_INVARIANTS: usize = 3;

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let mut questions: Vec<_> = board.questions_to_work_on().collect();
    questions.sort_by_key(|&id| !board.is_global(id));
    let Some(system) = System::new(board) else { return Ok(()) };
    let (refuter, walker) = (Refuter::new(board), Walker::unhurried(board));
    let mut prover =
        Prover { board, system, refuter, walker, backward: None, rng: Rng::with_seed(3) };
    let first = FIRST_ALLOWANCE.0 + FIRST_ALLOWANCE.1 * board.shape().size() as u64;
    in_rounds(board, questions, first, |id, allowance| {
        if allowance == 3 * first && board.is_global(id) {
            clock.within(allowance, |clock| prover.settle_parts(id, clock))?;
        }
        Ok(clock.within(allowance, |clock| prover.prove(id, allowance, clock))? == Some(true))
    })
}

struct Prover<'a> {
    board: &'a Board,
    system: System<'a>,
    refuter: Refuter,
    walker: Walker<'a>,
    backward: Option<Backward<'a>>,
    rng: Rng,
}

/// What a proof has used so far.
#[derive(Default)]
struct Used {
    facts: Reason,
    equation: Option<Argument>,
}

impl Used {
    fn equation(&mut self, is_refined: bool) {
        let plain = self.equation.unwrap_or(Argument::StateEquation);
        self.equation = Some(if is_refined { Argument::RefinedStateEquation } else { plain });
    }

    fn into_reason(self) -> Reason {
        let mut reason = self.equation.map(Reason::from).unwrap_or_default();
        reason.extend(&self.facts);
        reason
    }
}

impl Prover<'_> {
    /// Says whether more work could not help.
    fn prove(&mut self, id: QuestionId, allowance: u64, clock: &mut Clock) -> Result<bool, Stop> {
        let board = self.board;
        let Some(formula) = board.formula(id) else { return Ok(true) };
        clock.tick(64 * formula.size())?;
        let (mut choices, mut memory) =
            (Choices::new(board.shape().initial()), board.budget().reserve());
        let Ok(_clauses) = board.budget().reserve_for(500 * formula.size()) else {
            return Ok(true);
        };
        choices.require(&formula);
        let (mut used, mut is_whole, mut count) = (Used::default(), true, 0);
        while let Some(chosen) = choices.choose(clock)? {
            self.refuter.catch_up(board);
            if !self.answer(id, &chosen, &mut choices, &mut used, allowance, clock)? {
                choices.forbid(chosen.into_iter());
                is_whole = false;
            }
            if !board.is_open(id) {
                return Ok(true);
            }
            count += 1;
            if count == CHOICES_BEFORE_INVARIANTS {
                self.teach_invariants(&formula, &mut choices, &mut used, clock)?;
            }
            memory.hold(choices.bytes())?;
        }
        if is_whole {
            let reason = used.into_reason();
            board.post_simpler(id, Formula::constant(false), &reason);
        }
        Ok(is_whole)
    }

    fn teach_invariants(
        &self,
        formula: &Formula,
        choices: &mut Choices,
        used: &mut Used,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let mut room = 8 * formula.size();
        let mut is_named = vec![false; self.board.net().place_count()];
        formula.for_each_atom(&mut |atom| {
            if let [(place, _)] = atom.terms() {
                is_named[place.index()] = true;
            }
        });
        for invariant in self.refuter.invariants() {
            let named = invariant.weights.iter().filter(|entry| is_named[entry.0.index()]);
            if named.count() > 1
                && let Some(left) = room.checked_sub(invariant.weights.len())
            {
                room = left;
                choices.know(invariant);
                used.facts.add(Proof::Invariant(invariant.clone()));
                clock.tick(128 * invariant.weights.len())?;
            }
        }
        Ok(())
    }

    /// Tells the solver why a choice cannot be reached, and says whether it could.
    fn answer(
        &mut self,
        id: QuestionId,
        chosen: &[Lit],
        choices: &mut Choices,
        used: &mut Used,
        allowance: u64,
        clock: &mut Clock,
    ) -> Result<bool, Stop> {
        let atoms: Vec<_> = chosen.iter().map(|&literal| choices.atom(literal)).collect();
        let places = self.board.net().place_count();
        let demand: Demand =
            atoms.iter().filter_map(Linear::as_need).filter(|n| n.0.index() < places).collect();
        let mut lemma = lemmas::by_facts(&demand, &mut self.refuter, &mut used.facts, clock)?;
        if lemma.is_none() {
            match self.system.meet(&atoms, clock)? {
                Met::Refuted { blamed, by_traps } => {
                    used.equation(by_traps);
                    choices.forbid(blamed.into_iter().map(|at| chosen[at]));
                    return Ok(true);
                }
                Met::Counts(counts) => {
                    lemma = self.lemma_against(id, &counts, used, allowance, clock)?
                }
                Met::Unknown => {}
            }
        }
        Ok(lemma.map(|lemma| choices.require(&lemma)).is_some())
    }

    fn lemma_against(
        &mut self,
        id: QuestionId,
        counts: &Counts,
        used: &mut Used,
        allowance: u64,
        clock: &mut Clock,
    ) -> Result<Option<Formula>, Stop> {
        let (board, shape, net) = (self.board, self.board.shape(), self.board.net());
        let (refuter, facts) = (&mut self.refuter, &mut used.facts);
        clock.tick(net.place_count())?;
        let marking = lemmas::marking_after(shape, counts, false);
        if let Some(lemma) = lemmas::by_facts(&marking, refuter, facts, clock)? {
            return Ok(Some(lemma));
        } else if let Some(lemma) = lemmas::dead_transitions(net, counts, refuter, facts, clock)? {
            return Ok(Some(lemma));
        } else if let Some(lemma) = lemmas::causes(shape, counts, clock)? {
            used.equation(true);
            return Ok(Some(lemma));
        }
        guide::follow(&mut self.walker, counts, &mut self.rng, clock)?;
        if !board.is_open(id) {
            return Ok(None);
        } else if let Some(split) = lemmas::whole_numbers(net, counts) {
            let rounded_up = lemmas::marking_after(shape, counts, true);
            return Ok(lemmas::by_facts(&rounded_up, refuter, facts, clock)?.or(Some(split)));
        }
        let backward = self.backward.get_or_insert_with(|| Backward::new(board));
        clock.within(allowance / 4, |clock| backward.settle(id, vec![marking.clone()], clock))?;
        refuter.catch_up(board);
        lemmas::by_facts(&marking, refuter, facts, clock)
    }

    /// Takes out of a formula the parts that never change their truth, which helps all methods.
    fn settle_parts(&mut self, id: QuestionId, clock: &mut Clock) -> Result<(), Stop> {
        let Some(formula) = self.board.formula(id) else { return Ok(()) };
        let mut used = Used::default();
        let rest = self.without_constant_parts(&formula, &mut used, clock)?;
        self.board.post_simpler(id, rest, &used.into_reason());
        Ok(())
    }

    fn without_constant_parts(
        &mut self,
        formula: &Formula,
        used: &mut Used,
        clock: &mut Clock,
    ) -> Result<Formula, Stop> {
        let holds = formula.is_met_by(self.board.shape().initial());
        if let Some(change) =
            if holds { formula.negated().as_conjunction() } else { formula.as_conjunction() }
        {
            return Ok(match self.system.meet(&change, clock)? {
                Met::Refuted { by_traps, .. } => {
                    used.equation(by_traps);
                    Formula::constant(holds)
                }
                _ => formula.clone(),
            });
        }
        let (Formula::All(parts) | Formula::Any(parts)) = formula else {
            return Ok(formula.clone());
        };
        let parts = parts.iter().map(|part| self.without_constant_parts(part, used, clock));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        Ok(if matches!(formula, Formula::All(_)) {
            Formula::all(parts)
        } else {
            Formula::any(parts)
        })
    }
}
