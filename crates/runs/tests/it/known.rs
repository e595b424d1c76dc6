//! The nets whose runs are known from the literature.

use pnet_runs::{BdProcess, Error, Process, Relation, Scope, compare, maximal_runs, members};
use pnet_testing::{example, net};

use crate::{patient, runs, sequence};

#[test]
fn known_nets_have_their_runs() {
    let table: [(&str, &[(u32, u32)]); 10] = [
        ("two-producers", &[(4, 2)]),
        ("ochmanski", &[(12, 6)]),
        ("ochmanski-3", &[(18, 9)]),
        ("choice", &[(1, 1), (1, 1)]),
        ("choice-2", &[(1, 1), (1, 1), (2, 1)]),
        ("self-concurrent", &[(1, 1)]),
        ("readers", &[(1, 1), (1, 1)]),
        ("in-turn", &[(1, 1)]),
        ("other-place", &[(1, 1), (1, 1)]),
        ("weights", &[(2, 1), (2, 1)]),
    ];
    for (name, expected) in table {
        let found = runs(&net(&example(name))).listed;
        let mut counts: Vec<_> =
            found.into_iter().map(|run| (run.sequences, run.processes.unwrap())).collect();
        counts.sort();
        let expected: Vec<_> = expected.iter().map(|&(s, p)| (s.into(), p.into())).collect();
        assert_eq!(counts, expected, "{name}");
    }
}

#[test]
fn ochmanskis_one_run_has_twelve_sequences_and_hides_a_conflict() {
    let net = net(&example("ochmanski"));
    let run = runs(&net).listed.remove(0);
    let twelve = "abdc acdb adbc adcb badc bcda bdac bdca cadb cbda cdab cdba".split(' ');
    let twelve: Vec<_> = twelve.map(|letters| sequence(&net, letters)).collect();
    assert_eq!(members(&net, &run.sequence, &patient()).unwrap(), twelve);
    let conflict = run.conflict.unwrap();
    assert_eq!(
        (conflict.after.len(), conflict.step.size(), net.place_name(conflict.place)),
        (0, 3, "p")
    );
}

#[test]
fn the_two_processes_of_two_producers_differ_by_a_swap() {
    let net = net(&example("two-producers"));
    let all = Process::all_of(&net, &sequence(&net, "abc"), &patient()).unwrap();
    let [first, second] = &all[..] else { panic!("{all:?}") };
    assert_eq!((first.causes(2), second.causes(2)), (vec![0], vec![1]));
    assert_eq!(
        first.linearisations(&patient()).unwrap(),
        ["abc", "acb", "bac"].map(|s| sequence(&net, s))
    );
    assert!(first.is_maximal(&net) && !first.prefix(&[2]).is_maximal(&net));
    assert!(first.prefix(&[2]).is_prefix_of(first, &patient()).unwrap());
    assert!(!first.prefix(&[2]).is_prefix_of(second, &patient()).unwrap());

    let on_p4 = (0..first.conditions().len())
        .filter(|&c| net.place_name(first.conditions()[c].place) == "p4");
    let [x, y] = on_p4.collect::<Vec<_>>()[..] else { panic!() };
    assert!(!first.is_isomorphic(second, &patient()).unwrap() && first.swap(0, x).is_none());
    assert!(first.swap(x, y).unwrap().is_isomorphic(second, &patient()).unwrap());
    assert_eq!(BdProcess::of(first, &patient()).unwrap().members().len(), 2);
}

#[test]
fn that_both_orders_fire_is_not_enough() {
    let net = net(&example("readers"));
    assert_eq!(
        compare(&net, &sequence(&net, "tu"), &sequence(&net, "ut"), &patient()),
        Ok(Relation::Unrelated)
    );
}

#[test]
fn nets_outside_the_theory_and_huge_processes_are_refused() {
    let source = net("place p  transition t: () -> p");
    assert!(matches!(
        maximal_runs(&source, Scope::default(), &patient()),
        Err(Error::NoPreplace(_))
    ));
    assert!(matches!(Process::of(&net("place p = 1000000000000"), &[]), Err(Error::TooLarge)));
}
