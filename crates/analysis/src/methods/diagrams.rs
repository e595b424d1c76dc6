//! Builds the reachable markings as a decision diagram, which then answers every kind of question.

use crate::answer::{Proof, Reason};
use crate::board::{Board, QuestionId};
use crate::diagram::{Diagram, EMPTY, Reachable};
use crate::facts::{Fact, Refuter};
use crate::formula::Formula;
use crate::methods::rounds::Rounds;
use crate::question::Kind;
use crate::work::{Meter, Stop, within};

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let known = board.facts().find(|fact| match fact {
        Fact::Reachable(diagram) => Some(diagram.clone()),
        _ => None,
    });
    if let Some(diagram) = &known {
        refute(board, diagram, meter).await?;
    }
    let mut reachable = Reachable::build(board.flat(), board.budget(), meter).await?;
    let diagram = reachable.diagram().clone();
    if known.is_none() {
        board.post_fact(Fact::Maxima(reachable.maxima().into(), diagram.markings().clone()))?;
        board.post_fact(Fact::Reachable(diagram.clone()))?;
        refute(board, &diagram, meter).await?;
    }
    if board.asks(Kind::Count) {
        let edges = diagram.count_edges(board.net(), board.budget(), meter).await?;
        board.post_count(diagram.markings().clone(), edges, true);
    }
    let goals = board.open_goals();
    let questions = board.questions_to_work_on().chain(goals.clone());
    let mut rounds = Rounds::new(questions, 100_000 + 4 * diagram.bytes() as u64);
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        let answered = match goals.binary_search(&id) {
            Ok(_) => within!(meter, allowance, keep_goals(board, id, &mut reachable, meter).await),
            Err(_) => within!(meter, allowance, reach(board, id, &mut reachable, meter).await),
        };
        rounds.finish_if(answered?.is_some());
    }
    Ok(())
}

fn all_markings(diagram: &Diagram) -> Reason {
    Reason::of(Proof::AllMarkings(diagram.markings().clone()))
}

/// Closes the questions whose cases or overdrafts no marking has.
async fn refute(board: &Board, diagram: &Diagram, meter: &mut Meter) -> Result<(), Stop> {
    let mut refuter = Refuter::new(board.facts());
    for id in board.open_questions() {
        if !board.is_global(id) {
            board.open_case(id, &mut refuter, meter).await?;
        }
    }
    'questions: for id in board.open_questions() {
        let overdrafts = board.target(id).overdrafts(board.net());
        for overdraft in &overdrafts {
            if diagram.overdraws(board.net(), board.budget(), overdraft, meter).await? {
                continue 'questions;
            }
        }
        if !overdrafts.is_empty() {
            board.post_unreachable(id, all_markings(diagram));
        }
    }
    Ok(())
}

async fn keep_goals(
    board: &Board,
    id: QuestionId,
    reachable: &mut Reachable<'_>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let (net, reason) = (board.net(), all_markings(reachable.diagram()));
    let goals: Vec<_> = match board.goals(id).single() {
        Some(goal) => vec![(None, goal.formula(net))],
        None => net.transitions().map(|t| (Some(t), Some(Formula::covers(net.pre(t))))).collect(),
    };
    for (transition, goal) in goals {
        let Some(goal) = goal.filter(|_| board.is_open(id)) else { return Ok(()) };
        let meeting = reachable.filter(reachable.root(), &goal, false, meter).await?;
        let leading = reachable.ancestors(meeting, meter).await?;
        if leading != reachable.root() {
            let trace = reachable.trace_to(reachable.root(), leading, meter).await?;
            return board.post_stuck(id, &trace, (transition, reason), meter).map(drop);
        }
    }
    board.post_unreachable(id, reason);
    Ok(())
}

async fn reach(
    board: &Board,
    id: QuestionId,
    reachable: &mut Reachable<'_>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    const CASES: usize = 8;
    if let Some(formula) = board.is_global(id).then(|| board.formula(id)).flatten() {
        if !show(board, id, &formula, reachable, meter).await? {
            board.post_unreachable(id, all_markings(reachable.diagram()));
        }
    } else if board.target(id).has_cases() {
        let (mut at, mut refuter) = (board.first_open_case(id), Refuter::new(board.facts()));
        for _ in 0..CASES {
            let Some(demand) = board.next_case(id, &mut at, &mut refuter, meter).await? else {
                break;
            };
            show(board, id, &Formula::covers(&demand), reachable, meter).await?;
        }
    }
    Ok(())
}

/// Says whether a marking meets the formula, and tries a trace to one on the question.
async fn show(
    board: &Board,
    id: QuestionId,
    formula: &Formula,
    reachable: &mut Reachable<'_>,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let meeting = reachable.filter(reachable.root(), formula, true, meter).await?;
    if meeting != EMPTY {
        let trace = reachable.trace_to(meeting, EMPTY, meter).await?;
        board.post_shortened(id, &trace, meter)?;
    }
    Ok(meeting != EMPTY)
}
