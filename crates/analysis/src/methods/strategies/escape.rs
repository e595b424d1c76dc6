//! Shows that a goal can be lost: it walks away, and proves that from there the goal is out of reach.

use pnet_net::{Tokens, Trace, TransitionId};

use crate::answer::Argument;
use crate::board::{Board, QuestionId};
use crate::formula::Formula;
use crate::methods::relaxed::{DeleteRelaxation, NEVER};
use crate::methods::walks::Walks;
use crate::net::shorten;
use crate::portfolio::{first_allowance, in_turn};
use crate::question::{Fires, Goals, Kind, Meets, Question};
use crate::work::{Meter, Stop, until};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let (mut walks, mut relaxed) = (Walks::new(board), DeleteRelaxation::new(board.flat()));
    // Walking and proving get about the same work.
    let (mut proofs, mut next_proof) = (0_u64, 0);
    for count in 1_u64.. {
        if !board.asks(Kind::Lose) {
            break;
        }
        walks.walk(meter).await?;
        let (walker, start) = (walks.walker(), meter.work());
        let is_time_to_prove = count >= 4 && start >= next_proof;
        proofs += u64::from(is_time_to_prove);
        for id in board.open_goals() {
            meter.pause().await;
            let goals = board.goals(id);
            let goal = goals.single().map(|goal| goal.formula(board.net()));
            if goal.as_ref().is_some_and(Option::is_none) {
                continue;
            }
            let lost =
                Lost { board, id, goals, goal: goal.as_ref().and_then(|goal| goal.as_ref()) };
            if lost.by_starving(&mut relaxed, walker.marking(), meter)?.is_some() {
                lost.post_starved(&mut relaxed, &walker.trace(), meter)?;
            } else if is_time_to_prove {
                let allowance = first_allowance(board) << proofs.trailing_zeros().min(16);
                lost.prove(walker.marking(), &walker.trace(), allowance, meter).await?;
            }
        }
        if is_time_to_prove {
            next_proof = 2 * meter.work() - start;
        }
    }
    Ok(())
}

struct Lost<'a> {
    board: &'a Board,
    id: QuestionId,
    goals: &'a Goals,
    /// None if the goals are the transitions.
    goal: Option<&'a Formula>,
}

impl Lost<'_> {
    /// The transition, if any, of a goal that is out of reach even if tokens are never used up.
    fn by_starving(
        &self,
        relaxed: &mut DeleteRelaxation,
        marking: &[Tokens],
        meter: &mut Meter,
    ) -> Result<Option<Option<TransitionId>>, Stop> {
        relaxed.explore(marking, meter)?;
        Ok(match self.goal {
            Some(goal) => {
                (relaxed.cost_of(goal, marking, &mut Vec::new()) == NEVER).then_some(None)
            }
            None => self.board.net().transitions().find(|&t| relaxed.cost(t) == NEVER).map(Some),
        })
    }

    fn post_starved(
        &self,
        relaxed: &mut DeleteRelaxation,
        trace: &Trace,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let flat = self.board.flat();
        let after = |stretches: &[(TransitionId, u64)]| flat.after(stretches.iter().copied());
        let (all, mut ends) = (trace.stretches(), 0..trace.stretches().len());
        while !ends.is_empty() {
            let middle = ends.start.midpoint(ends.end);
            let is_lost = self.by_starving(relaxed, &after(&all[..middle]), meter)?.is_some();
            ends = if is_lost { ends.start..middle } else { middle + 1..ends.end };
        }
        let start: Trace = all[..ends.end].iter().copied().collect();
        let is_lost = |marking: &[Tokens], meter: &mut Meter| {
            Ok(self.by_starving(relaxed, marking, meter)?.is_some())
        };
        let trace = shorten(flat, &start, is_lost, meter)?;
        if let Some(transition) = self.by_starving(relaxed, &after(trace.stretches()), meter)? {
            self.board.post_stuck(
                self.id,
                &trace,
                (transition, Argument::StarvedPlaces.into()),
                meter,
            )?;
        }
        Ok(())
    }

    async fn prove(
        &self,
        marking: &[Tokens],
        trace: &Trace,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (board, net) = (self.board, self.board.net());
        let questions = match self.goal {
            Some(goal) => vec![Question::reach(Meets::new(goal.clone()))],
            None => net.transitions().map(|t| Question::reach(Fires(t))).collect(),
        };
        meter.tick(32 * board.flat().size())?;
        let there = board.nested(&board.flat().starting_at(marking), questions)?;
        until!(meter, &board.closing(self.id), in_turn(&there, allowance, meter).await)?;
        let Some(lost) = there.outcomes().position(|outcome| outcome.reason().is_some()) else {
            return Ok(());
        };
        let short = shorten(board.flat(), trace, |end, _| Ok(end == marking), meter)?;
        let is_same = pnet_net::Replay::of(net, &short)
            .is_ok_and(|end| end.to_marking().as_slice() == marking);
        let transition = matches!(self.goals, Goals::Transitions).then(|| TransitionId::new(lost));
        let trace = if is_same { &short } else { trace };
        board.post_stuck(self.id, trace, (transition, Argument::FromThere.into()), meter).map(drop)
    }
}
