//! Builds the reachable markings as a decision diagram, which then refutes all that can be refuted.

use std::sync::Arc;

use crate::diagram::Diagram;
use crate::engine::{Board, Clock, Stop};
use crate::facts::{Fact, Refuter};
use crate::{Proof, Reason};

pub(crate) fn run(board: &Board, clock: &mut Clock) -> Result<(), Stop> {
    let known = board.facts_from(0).into_iter().find_map(|fact| match fact {
        Fact::Reachable(diagram) => Some(diagram),
        _ => None,
    });
    let diagram = match known {
        Some(diagram) => diagram,
        None => {
            let diagram = Arc::new(Diagram::reachable(board, clock)?);
            board.post_fact(Fact::Reachable(diagram.clone()))?;
            diagram
        }
    };
    board.sweep(&mut Refuter::new(board), clock)?;
    'questions: for id in board.open_questions() {
        let contests = board.question(id).contests(board.net());
        for contest in &contests {
            if diagram.overdraws(board, contest, clock)? {
                continue 'questions;
            }
        }
        if !contests.is_empty() {
            board.post_absent(id, Reason::of(Proof::AllMarkings(diagram.markings().clone())));
        }
    }
    Ok(())
}
