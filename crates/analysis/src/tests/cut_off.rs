//! A search that could not go on proves nothing.

use pnet_net::{Comparison, Condition, Net};
use pnet_testing::net;

use super::{board, run};
use crate::formula::Translator;
use crate::methods::METHODS;
use crate::question::{Conflict, Goals, Question, meeting};

/// In the net, `end` can always be marked, and then `s` has a conflict.
fn assert_nothing_is_ruled_out(text: &str) {
    let net = net(&format!(
        "{text}  place s = 1  transition t: s + end -> end  transition u: s -> s
        for i in 0..200 {{ place idle[i]  transition aside[i]: idle[i] -> () }}"
    ));
    let place = |net: &Net, name| net.find_place(name).unwrap();
    let goal = Condition::Compare(vec![(place(&net, "end"), 1)], Comparison::Greater, 0);
    for method in METHODS {
        let context = super::context(&net);
        let mut translator = Translator::new(&net, &context.budget);
        let questions = vec![
            Question::Reach(meeting(&mut translator, &goal, true)),
            Question::reach(Conflict(place(&net, "s"))),
            Question::Lose(Goals::Condition(meeting(&mut translator, &goal, true))),
        ];
        let board = board(&net, questions);
        run(&board, 3_000_000, async |board, meter| (method.run)(board, meter).await);
        assert_eq!([0, 1].map(|id| board.outcome(id).reason()), [None, None], "{}", method.name);
        assert!(!board.outcome(2).is_reached(), "{}", method.name);
    }
}

#[test]
fn not_where_the_goal_lies_too_deep() {
    assert_nothing_is_ruled_out(
        "place turn[0] = 1, end  transition last: turn[60] -> end
        for i in 0..60 { place low[i] = 1, high[i], turn[i + 1]
          transition set[i]: turn[i] + low[i] -> turn[0] + high[i]
          transition carry[i]: turn[i] + high[i] -> turn[i + 1] + low[i] }",
    );
}

#[test]
fn not_where_the_way_leads_past_64_bits() {
    assert_nothing_is_ruled_out(
        "const HUGE = 9223372036854775807  place at[0] = 1, heap, end
        for i in 0..3 { place at[i + 1]  transition pile[i]: at[i] -> at[i + 1] + HUGE*heap }
        transition last: at[3] + heap -> end",
    );
}
