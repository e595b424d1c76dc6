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
use super::walks::Walker;
use crate::answer::{Argument, Proof, Reason};
use crate::board::{Board, QuestionId, work};
use crate::facts::Refuter;
use crate::formula::{Formula, Linear};
use crate::methods::rounds::Rounds;
use crate::net::Submarking;
use crate::work::{Meter, Stop, Work, within};

/// After this many choices the solver is taught the invariants.
const CHOICES_BEFORE_INVARIANTS: usize = 3;

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut questions: Vec<_> = board.questions_to_work_on().collect();
    questions.sort_by_key(|&id| !board.is_global(id));
    let Some(system) = System::new(board) else { return Ok(()) };
    let (refuter, walker) = (Refuter::new(board.facts()), Walker::unhurried(board));
    let mut prover =
        Prover { board, system, refuter, walker, backward: None, rng: Rng::with_seed(3) };
    let first = work(board, 150_000, 50);
    let mut rounds = Rounds::new(questions, first);
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        if allowance == 3 * first && board.is_global(id) {
            within!(meter, allowance, prover.settle_parts(id, meter).await)?;
        }
        rounds.finish_if(
            within!(meter, allowance, prover.prove(id, allowance, meter).await)? == Some(true),
        );
    }
    Ok(())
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
    async fn prove(
        &mut self,
        id: QuestionId,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let board = self.board;
        let Some(formula) = board.formula(id) else { return Ok(true) };
        let Ok(_clauses) = board.budget().reserve_for(500 * formula.size()) else {
            return Ok(true);
        };
        meter.tick(64 * formula.size())?;
        let (mut choices, mut memory) =
            (Choices::new(board.flat().initial()), board.budget().reserve());
        choices.require(&formula);
        let (mut used, mut is_whole, mut count) = (Used::default(), true, 0);
        while let Some(chosen) = choices.choose(meter).await? {
            self.refuter.catch_up();
            if !self.answer(id, &chosen, &mut choices, &mut used, allowance, meter).await? {
                choices.forbid(chosen.into_iter());
                is_whole = false;
            }
            if !board.is_open(id) {
                return Ok(true);
            }
            count += 1;
            if count == CHOICES_BEFORE_INVARIANTS {
                self.teach_invariants(&formula, &mut choices, &mut used, meter)?;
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
        meter: &mut Meter,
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
                meter.tick(128 * invariant.weights.len())?;
            }
        }
        Ok(())
    }

    /// Tells the solver why a choice cannot be reached, and says whether it could.
    async fn answer(
        &mut self,
        id: QuestionId,
        chosen: &[Lit],
        choices: &mut Choices<'_>,
        used: &mut Used,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let atoms: Vec<_> = chosen.iter().map(|&literal| choices.atom(literal)).collect();
        let places = self.board.net().place_count();
        let demand: Submarking =
            atoms.iter().filter_map(Linear::as_need).filter(|n| n.0.index() < places).collect();
        let mut lemma = lemmas::by_facts(&demand, &mut self.refuter, &mut used.facts, meter)?;
        if lemma.is_none() {
            match self.system.meet(&atoms, meter).await? {
                Met::Refuted { blamed, by_traps } => {
                    used.equation(by_traps);
                    choices.forbid(blamed.into_iter().map(|at| chosen[at]));
                    return Ok(true);
                }
                Met::Counts(counts) => {
                    lemma = self.lemma_against(id, &counts, used, allowance, meter).await?
                }
                Met::Unknown => {}
            }
        }
        Ok(lemma.map(|lemma| choices.require(&lemma)).is_some())
    }

    async fn lemma_against(
        &mut self,
        id: QuestionId,
        counts: &Counts,
        used: &mut Used,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<Option<Formula>, Stop> {
        let (board, flat, net) = (self.board, self.board.flat(), self.board.net());
        let (refuter, facts) = (&mut self.refuter, &mut used.facts);
        meter.tick(net.place_count())?;
        let marking = lemmas::marking_after(flat, counts, false);
        if let Some(lemma) = lemmas::by_facts(&marking, refuter, facts, meter)? {
            return Ok(Some(lemma));
        } else if let Some(lemma) = lemmas::dead_transitions(net, counts, refuter, facts, meter)? {
            return Ok(Some(lemma));
        } else if let Some(lemma) = lemmas::causes(flat, counts, meter)? {
            used.equation(true);
            return Ok(Some(lemma));
        }
        guide::follow(&mut self.walker, counts, &mut self.rng, meter).await?;
        if !board.is_open(id) {
            return Ok(None);
        } else if let Some(split) = lemmas::whole_numbers(net, counts) {
            let rounded_up = lemmas::marking_after(flat, counts, true);
            return Ok(lemmas::by_facts(&rounded_up, refuter, facts, meter)?.or(Some(split)));
        }
        let backward = self.backward.get_or_insert_with(|| Backward::new(board));
        within!(meter, allowance / 4, backward.settle(id, vec![marking.clone()], meter).await)?;
        refuter.catch_up();
        lemmas::by_facts(&marking, refuter, facts, meter)
    }

    /// Takes out of a formula the parts that never change their truth, which helps all methods.
    async fn settle_parts(&mut self, id: QuestionId, meter: &mut Meter) -> Result<(), Stop> {
        let Some(formula) = self.board.formula(id) else { return Ok(()) };
        let _copies = self.board.budget().reserve_for(200 * formula.size())?;
        let mut used = Used::default();
        let rest = self.without_constant_parts(&formula, &mut used, meter).await?;
        self.board.post_simpler(id, rest, &used.into_reason());
        Ok(())
    }

    fn without_constant_parts<'s>(
        &'s mut self,
        formula: &'s Formula,
        used: &'s mut Used,
        meter: &'s mut Meter,
    ) -> Work<'s, Formula> {
        Box::pin(async move {
            let holds = formula.is_met_by(self.board.flat().initial());
            if let Some(change) =
                if holds { formula.negated().as_conjunction() } else { formula.as_conjunction() }
            {
                return Ok(match self.system.meet(&change, meter).await? {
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
            let mut rest = Vec::new();
            for part in parts.iter() {
                rest.push(self.without_constant_parts(part, used, meter).await?);
            }
            Ok(Formula::join(matches!(formula, Formula::All(_)), rest))
        })
    }
}
