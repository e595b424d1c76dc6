//! Shows that a goal can be lost: it walks away, and proves that from there the goal is out of reach.

use pnet_net::{Tokens, Trace, TransitionId};

use super::{first_allowance, in_turn};
use crate::Argument;
use crate::engine::{Board, Clock, QuestionId, Stop, shorten};
use crate::formula::Formula;
use crate::methods::Walks;
use crate::methods::relaxed::{NEVER, Relaxed};
use crate::question::{Fires, Goals, Meets, Question};

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let (mut walks, mut relaxed) = (Walks::new(board), Relaxed::new(board.shape()));
    // Walking and proving get about the same work.
    let (mut proofs, mut next_proof) = (0_u64, 0);
    for count in 1_u64.. {
        if board.open_goals().next().is_none() {
            break;
        }
        walks.walk(clock)?;
        let (walker, start) = (walks.walker(), clock.work());
        let is_time_to_prove = count >= 4 && start >= next_proof;
        proofs += u64::from(is_time_to_prove);
        for (id, goals) in board.open_goals() {
            let goal = goals.single().map(|goal| goal.formula(board.net()));
            if goal.as_ref().is_some_and(Option::is_none) {
                continue;
            }
            let lost =
                Lost { board, id, goals, goal: goal.as_ref().and_then(|goal| goal.as_deref()) };
            if lost.by_starving(&mut relaxed, walker.marking(), clock)?.is_some() {
                lost.post_starved(&mut relaxed, &walker.trace(), clock)?;
            } else if is_time_to_prove {
                let allowance = first_allowance(board) << proofs.trailing_zeros().min(16);
                lost.prove(walker.marking(), &walker.trace(), allowance, clock)?;
            }
        }
        if is_time_to_prove {
            next_proof = 2 * clock.work() - start;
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
        relaxed: &mut Relaxed,
        marking: &[Tokens],
        clock: &mut Clock,
    ) -> Result<Option<Option<TransitionId>>, Stop> {
        relaxed.explore(marking, clock)?;
        Ok(match self.goal {
            Some(goal) => {
                (relaxed.cost_of(goal, marking, &mut Vec::new()) == NEVER).then_some(None)
            }
            None => self.board.net().transitions().find(|&t| relaxed.cost(t) == NEVER).map(Some),
        })
    }

    fn post_starved(
        &self,
        relaxed: &mut Relaxed,
        trace: &Trace,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let shape = self.board.shape();
        let after = |stretches: &[(TransitionId, u64)]| {
            let mut marking = shape.initial().to_vec();
            stretches.iter().for_each(|&(t, times)| _ = shape.fire(&mut marking, t, times));
            marking
        };
        let (all, mut ends) = (trace.stretches(), 0..trace.stretches().len());
        while !ends.is_empty() {
            let middle = ends.start.midpoint(ends.end);
            let is_lost = self.by_starving(relaxed, &after(&all[..middle]), clock)?.is_some();
            ends = if is_lost { ends.start..middle } else { middle + 1..ends.end };
        }
        let start: Trace = all[..ends.end].iter().copied().collect();
        let is_lost = |marking: &[Tokens], clock: &mut Clock| {
            Ok(self.by_starving(relaxed, marking, clock)?.is_some())
        };
        let trace = shorten(shape, &start, is_lost, clock)?;
        if let Some(transition) = self.by_starving(relaxed, &after(trace.stretches()), clock)? {
            self.board.post_stuck(
                self.id,
                &trace,
                (transition, Argument::StarvedPlaces.into()),
                clock,
            )?;
        }
        Ok(())
    }

    fn prove(
        &self,
        marking: &[Tokens],
        trace: &Trace,
        allowance: u64,
        clock: &mut Clock,
    ) -> Result<(), Stop> {
        let (board, net) = (self.board, self.board.net());
        let questions = match self.goal {
            Some(goal) => vec![Question::new(Meets::new(goal.clone()), true)],
            None => net.transitions().map(|t| Question::new(Fires(t), true)).collect(),
        };
        clock.tick(32 * board.shape().size())?;
        let there = board.nested(board.shape().starting_at(marking), questions)?;
        clock.until(&board.closing(self.id), |clock| in_turn(&there, allowance, clock))?;
        let Some(lost) = there.outcomes().position(|outcome| outcome.reason().is_some()) else {
            return Ok(());
        };
        let short = shorten(board.shape(), trace, |end, _| Ok(end == marking), clock)?;
        let is_same = pnet_net::Replay::of(net, &short)
            .is_ok_and(|end| end.to_marking().as_slice() == marking);
        let transition = matches!(self.goals, Goals::Transitions).then(|| TransitionId::new(lost));
        let trace = if is_same { &short } else { trace };
        board.post_stuck(self.id, trace, (transition, Argument::FromThere.into()), clock).map(drop)
    }
}
