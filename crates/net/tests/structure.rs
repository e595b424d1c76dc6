//! Classes and invariants, held against their definitions.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;
use pnet_net::{CutShort, Invariants, Net, NetBuilder, NetClass, PlaceId, TransitionId};

const LONG: Duration = Duration::from_secs(3600);

/// Each transition as the places that it takes from and gives to. One that comes twice has weight 2.
fn net(places: usize, transitions: &[[Vec<usize>; 2]]) -> Net {
    let mut builder = NetBuilder::new();
    let places: Vec<_> = (0..places).map(|_| builder.place("", 0)).collect();
    for [taken, given] in transitions {
        let transition = builder.transition("");
        taken.iter().for_each(|&at| builder.consume(places[at], transition, 1).unwrap());
        given.iter().for_each(|&at| builder.produce(transition, places[at], 1).unwrap());
    }
    builder.build()
}

fn random_net(seed: u64, most: usize) -> Net {
    let mut rng = Rng::with_seed(seed);
    let (places, transitions) = (rng.usize(1..=most), rng.usize(1..=most));
    let mut side =
        || (0..[0, 1, 1, 1, 1, 2, 2, 3][rng.usize(..8)]).map(|_| rng.usize(..places)).collect();
    net(places, &(0..transitions).map(|_| [side(), side()]).collect::<Vec<_>>())
}

#[test]
fn classes_follow_their_definitions() {
    let mut members = [0; 6];
    for net in (0..20_000).map(|seed| random_net(seed, 4)) {
        let arcs = || net.transitions().flat_map(|t| net.places().map(move |p| (t, p)));
        let ordinary = arcs().all(|(t, p)| net.takes(t, p) < 2 && net.gives(t, p) < 2);
        let after = |p| net.transitions().filter(|&t| net.takes(t, p) > 0).collect::<BTreeSet<_>>();
        let sharing: Vec<_> = (net.places())
            .flat_map(|p| net.places().filter(move |&q| q != p).map(move |q| (after(p), after(q))))
            .filter(|(a, b)| !a.is_disjoint(b))
            .collect();
        let has_one_each_way = |is_its: &dyn Fn(&(TransitionId, PlaceId)) -> bool| {
            [Net::takes, Net::gives].iter().all(|weight| {
                arcs().filter(is_its).map(|(t, p)| weight(&net, t, p)).sum::<u64>() == 1
            })
        };
        let defined = [
            true,
            net.transitions().all(|t| has_one_each_way(&|arc| arc.0 == t)),
            net.places().all(|p| has_one_each_way(&|arc| arc.1 == p)),
            sharing.iter().all(|(a, _)| a.len() == 1),
            sharing.iter().all(|(a, b)| a == b),
            sharing.iter().all(|(a, b)| a.is_subset(b) || b.is_subset(a)),
        ];
        for (at, holds) in defined.into_iter().enumerate() {
            assert_eq!(NetClass::ALL[at].contains(&net), ordinary && holds, "{at}: {net:?}");
            members[at] += usize::from(ordinary && holds);
        }
    }
    let [ordinary, machines, graphs, free, extended, asymmetric] = members;
    assert!(machines.min(graphs) > 100, "{members:?}");
    assert!(free < extended && extended < asymmetric && asymmetric < ordinary, "{members:?}");
}

/// The one solution on just these rows, if there is one and it is positive. By Gauss's elimination.
fn positive_solution(matrix: &[Vec<i128>], support: &[usize]) -> Option<Vec<(usize, u128)>> {
    let columns = matrix[0].len();
    let with_unit = |&at: &usize| {
        let unit = support.iter().map(|&other| i128::from(other == at));
        matrix[at].iter().copied().chain(unit).collect::<Vec<_>>()
    };
    let mut rows: Vec<_> = support.iter().map(with_unit).collect();
    for column in 0..columns {
        let Some(at) = rows.iter().position(|row| row[column] != 0) else { continue };
        let pivot = rows.remove(at);
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a = *a * pivot[column] - b * factor);
            let least = row.iter().map(|a| a.abs()).filter(|&a| a > 0).min().unwrap();
            let common = (1..=least).rev().find(|d| row.iter().all(|a| a % d == 0)).unwrap();
            row.iter_mut().for_each(|a| *a /= common);
        }
    }
    let [only] = &rows[..] else { return None };
    let weights = &only[columns..];
    let is_positive = weights.iter().all(|weight| weight * weights[0] > 0);
    is_positive
        .then(|| support.iter().copied().zip(weights.iter().map(|w| w.unsigned_abs())).collect())
}

fn by_every_support(matrix: &[Vec<i128>]) -> Vec<Vec<(usize, u128)>> {
    let support =
        |set: usize| (0..matrix.len()).filter(|at| set >> at & 1 == 1).collect::<Vec<_>>();
    let mut found: Vec<_> =
        (1..1 << matrix.len()).filter_map(|set| positive_solution(matrix, &support(set))).collect();
    found.sort();
    found
}

fn positions<N: Copy>(all: Invariants<N>, index: fn(N) -> usize) -> Vec<Vec<(usize, u128)>> {
    assert_eq!(all.cut_short, None);
    all.found.iter().map(|one| one.iter().map(|term| (index(term.0), term.1)).collect()).collect()
}

#[test]
fn invariants_are_those_that_trying_every_support_finds() {
    let (mut weighted, mut overlapping) = (0, 0);
    for net in (0..1500).map(|seed| random_net(seed, 7)) {
        let effect = |t, p| i128::from(net.gives(t, p)) - i128::from(net.takes(t, p));
        let by_place: Vec<Vec<_>> =
            net.places().map(|p| net.transitions().map(|t| effect(t, p)).collect()).collect();
        let by_transition: Vec<Vec<_>> =
            net.transitions().map(|t| net.places().map(|p| effect(t, p)).collect()).collect();
        for (found, matrix) in [
            (positions(net.place_invariants(LONG, usize::MAX), PlaceId::index), by_place),
            (
                positions(net.transition_invariants(LONG, usize::MAX), TransitionId::index),
                by_transition,
            ),
        ] {
            assert_eq!(found, by_every_support(&matrix), "{net:?}");
            weighted += usize::from(found.iter().flatten().any(|term| term.1 > 1));
            overlapping += usize::from(found.windows(2).any(|two| two[0][0].0 == two[1][0].0));
        }
    }
    assert!(weighted > 100 && overlapping > 100, "{weighted}, {overlapping}");
}

/// A ring of forks and joins, which has 2^`stages` place invariants, beside a place with no arcs.
fn ring(stages: usize) -> Net {
    let pair = |stage: usize| vec![1 + stage % stages * 2, 2 + stage % stages * 2];
    net(
        1 + 2 * stages,
        &(0..stages).map(|stage| [pair(stage), pair(stage + 1)]).collect::<Vec<_>>(),
    )
}

#[test]
fn a_search_that_is_cut_short_says_why_and_keeps_what_it_has() {
    assert_eq!(ring(8).place_invariants(LONG, usize::MAX).found.len(), 1 + 256);
    let doubling = net(131, &(1..130).map(|at| [vec![at], vec![at + 1; 2]]).collect::<Vec<_>>());
    for (cut, why) in [
        (ring(60).place_invariants(Duration::ZERO, usize::MAX), CutShort::Time),
        (ring(60).place_invariants(LONG, 1 << 18), CutShort::Memory),
        (doubling.place_invariants(LONG, usize::MAX), CutShort::Overflow),
    ] {
        assert_eq!((cut.found, cut.cut_short), (vec![vec![(PlaceId::new(0), 1)]], Some(why)));
    }
}
