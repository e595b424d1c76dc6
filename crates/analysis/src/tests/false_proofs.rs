use pnet_net::PlaceId;
use pnet_testing::net;

use super::{board, run};
use crate::facts::{Bound, ConcurrencyRelation, Exclusions, Fact, PairRules, Pairs, Refuter};
use crate::lp::Program;
use crate::methods::{pairs, state_equation};
use crate::net::Submarking;
use crate::question::{Fires, Question};
use crate::work::{Meter, finish};

const RING: &str = "place a = 1, b, c
    transition t: a -> b  transition u: b -> c  transition v: c -> a";

fn places<const N: usize>(indices: [usize; N]) -> [PlaceId; N] {
    indices.map(PlaceId::new)
}

#[test]
fn a_sum_that_a_firing_raises_is_no_bound() {
    let (net, [a, b, c]) = (net(RING), places([0, 1, 2]));
    let bound = |weights: &[_]| {
        Bound::check(&net, weights.to_vec(), Vec::new()).map(|b| b.invariant().bound)
    };
    assert_eq!(bound(&[(a, 2), (b, 2), (c, 2)]), Some(2));
    assert_eq!(bound(&[(a, 1), (b, 1)]), None);
    assert_eq!(bound(&[(a, 1), (b, 2), (c, 1)]), None);
    assert_eq!(bound(&[(a, 1), (a, 1), (b, 2), (c, 2)]), None);
}

#[test]
fn a_set_that_can_empty_is_no_trap() {
    let (net, [a, b, c]) = (net(RING), places([0, 1, 2]));
    assert!(Bound::check(&net, vec![(c, 1)], vec![(vec![a, b], 1)]).is_none());
    assert!(Bound::is_marked_trap(&net, &[a, b, c]));
    assert!(!Bound::is_marked_trap(&pnet_testing::net(&RING.replace(" = 1", "")), &[a, b, c]));
}

#[test]
fn a_trap_refutes_what_the_state_equation_alone_allows() {
    let net = net("place a = 1, b = 1, gone, done
        transition t: a + b -> b + gone  transition u: a + b -> a + gone
        transition both: 2*gone -> done");
    let board = board(&net, vec![Question::reach(Fires(net.find_transition("both").unwrap()))]);
    run(&board, u64::MAX, state_equation::run);
    let [Fact::Bound(bound)] = &board.facts().from(0)[..] else { panic!("one bound should do") };
    assert_eq!((bound.invariant().bound, board.open_count()), (1, 0));
}

#[test]
fn exclusions_must_be_inductive_and_false_at_the_start() {
    let board = board(&net(RING), Vec::new());
    let holds = |sets: &[&[usize]]| {
        let demand = |set: &&[usize]| {
            set.iter().fold(Submarking::default(), |sum, &p| {
                Submarking::sum(&sum, &[(PlaceId::new(p), 1)])
            })
        };
        let (refuter, meter) = (&mut Refuter::new(board.facts()), &mut Meter::new(board.budget()));
        finish(Exclusions::check(board.flat(), sets.iter().map(demand).collect(), refuter, meter))
            .unwrap()
            .is_some()
    };
    let all: [&[usize]; 6] = [&[0, 0], &[1, 1], &[2, 2], &[0, 1], &[1, 2], &[0, 2]];
    assert!(holds(&all));
    assert!(!holds(&all[1..]));
    assert!(!holds(&[&[0], &[1], &[2]]));
}

#[test]
fn a_relation_that_lacks_a_reachable_pair_is_refused() {
    let board = board(&net(&format!("{RING} place d = 1")), Vec::new());
    let meter = &mut Meter::new(board.budget());
    run(&board, u64::MAX, pairs::run);
    let [Fact::Pairs(found)] = &board.facts().from(0)[..] else {
        panic!("one fact should be posted")
    };
    let mut holds = |relation: ConcurrencyRelation| {
        let mut rules =
            PairRules::new(board.flat(), &mut Refuter::new(board.facts()), meter).unwrap();
        finish(Pairs::check(relation, &mut rules, meter)).unwrap().is_some()
    };
    assert!(holds(ConcurrencyRelation::clone(found.relation())));
    for (row, column) in (0..3).flat_map(|place| [(place, 3), (3, place)]) {
        let mut corrupted = ConcurrencyRelation::clone(found.relation());
        corrupted.rows[row].remove(column);
        assert!(!holds(corrupted), "without {row}, {column}");
    }
}

#[test]
fn multipliers_must_add_up_to_a_contradiction() {
    let mut program = Program::default();
    let x = program.push_column();
    let (above, below) = (program.push_row(vec![(x, 2)], 3), program.push_row(vec![(x, -1)], -1));
    assert!(program.is_refuted_by(&[(above, 1), (below, 2)]));
    assert!(!program.is_refuted_by(&[(above, 1), (below, 1)]));
    assert!(!program.is_refuted_by(&[(above, 1), (below, 3)]));
}
