//! Puts nodes about as far apart as they are in the graph, by stochastic gradient descent on the
//! stress, after Zheng, Pawar and Goodman. A ring becomes a circle.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use fastrand::Rng;

use super::figure::Figure;
use crate::geometry::{Point, cross};

/// Two nodes, and how many arrows apart they are.
type Pair = (u16, u16, f32);

/// The nodes that are `fixed` stay where they are.
pub(super) fn place(figure: &Figure, fixed: &[Option<Point>]) -> Vec<Point> {
    /// About how many steps all tries may take together.
    const WORK: usize = 700_000;
    const ROUNDS: usize = 16;
    let (mut pairs, rng) = (pairs(figure, fixed), &mut Rng::with_seed(1));
    let (length, is_loose) = (figure.arrow_length(), fixed.iter().all(Option::is_none));
    let middle = Point::mean(fixed.iter().flatten().copied());
    let tries = if is_loose {
        (WORK / (ROUNDS * pairs.len() + figure.arrows.len().pow(2) / 4 + 1)).clamp(1, 12)
    } else {
        1
    };
    let rounds = if pairs.len() < 2000 { 3 * ROUNDS } else { ROUNDS };
    let farthest = pairs.iter().map(|pair| f64::from(pair.2)).fold(1.0, f64::max);
    let mut attempt = || {
        let start = |fixed: &Option<Point>| {
            fixed.unwrap_or_else(|| {
                middle + Point::at_angle(TAU * rng.f64()) * (length * (0.1 + rng.f64()))
            })
        };
        let mut centres: Vec<_> = fixed.iter().map(start).collect();
        for round in 0..rounds {
            let step = farthest.powi(2)
                * (0.05 / farthest.powi(2)).powf(round as f64 / (rounds - 1) as f64);
            rng.shuffle(&mut pairs);
            for &(a, b, apart) in &pairs {
                let (a, b, apart) = (usize::from(a), usize::from(b), f64::from(apart));
                let between = centres[a] - centres[b];
                let pull = between
                    * ((step / (apart * apart)).min(1.0)
                        * (1.0 - apart * length / between.length().max(1e-3)));
                let share = match (fixed[a], fixed[b]) {
                    (None, None) => 0.5,
                    (None, _) => 1.0,
                    _ => 0.0,
                };
                (centres[a], centres[b]) =
                    (centres[a] - pull * share, centres[b] + pull * (1.0 - share));
            }
        }
        centres
    };
    let attempts: Vec<_> = (0..tries).map(|_| attempt()).collect();
    let best = attempts
        .into_iter()
        .min_by_key(|centres| if tries > 1 { crossings(figure, centres) } else { 0 });
    let best = best.unwrap_or_default();
    if is_loose { level(&best) } else { best }
}

/// Those with a node that can move. Parts that no arrows join lie a little beyond each other's reach.
/// The members of a group lie closer together, and farther from the rest.
pub(super) fn pairs(figure: &Figure, fixed: &[Option<Point>]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for &from in figure.solid.iter().filter(|&&node| fixed[node].is_none()) {
        let (mut apart, mut queue) = (vec![f32::INFINITY; figure.len()], VecDeque::from([from]));
        apart[from] = 0.0;
        while let Some(node) = queue.pop_front() {
            for &next in &figure.neighbours[node] {
                if apart[next].is_infinite() {
                    apart[next] = apart[node] + 1.0;
                    queue.push_back(next);
                }
            }
        }
        let others = figure.solid.iter().filter(|&&to| to > from || fixed[to].is_some());
        pairs.extend(others.map(|&to| (from as u16, to as u16, apart[to])));
    }
    let farthest =
        pairs.iter().map(|pair| pair.2).filter(|apart| apart.is_finite()).fold(1.0, f32::max);
    let beyond = (farthest + 1.0).max(0.6 * (figure.len() as f32).sqrt());
    for (a, b, apart) in &mut pairs {
        let [a, b] = [*a, *b].map(|node| figure.scene.nodes[usize::from(node)].parent);
        *apart = match a == b {
            true if a.is_some() => apart.min(beyond).powf(0.6),
            true => apart.min(beyond),
            false => apart.min(beyond) + 0.6 * [a, b].iter().flatten().count() as f32,
        };
    }
    pairs
}

fn crossings(figure: &Figure, centres: &[Point]) -> usize {
    let lines: Vec<_> =
        figure.arrows.iter().map(|arrow| [centres[arrow.from], centres[arrow.to]]).collect();
    (0..lines.len())
        .map(|at| lines[..at].iter().filter(|&&other| cross(lines[at], other)).count())
        .sum()
}

/// Turns the picture so that it is wide rather than tall, with its first node on the left and the
/// later ones clockwise from there. So it looks much the same after a small edit.
fn level(centres: &[Point]) -> Vec<Point> {
    let middle = Point::mean(centres.iter().copied());
    let spokes = Vec::from_iter(centres.iter().map(|&centre| centre - middle));
    let Some(&first) = spokes.first() else { return spokes };
    let doubled = Point::mean(spokes.iter().map(|&spoke| spoke.turned(spoke)));
    let spread = spokes.iter().map(|&spoke| spoke.dot(spoke)).sum::<f64>() / spokes.len() as f64;
    let is_round = doubled.length() < 0.1 * spread;
    let axis = if is_round { first.y.atan2(first.x) } else { doubled.y.atan2(doubled.x) / 2.0 };
    let turn = Point::at_angle(-axis);
    let turn = if first.turned(turn).x > 0.0 { turn * -1.0 } else { turn };
    let sense = spokes.windows(2).map(|pair| pair[0].cross(pair[1])).sum::<f64>().signum();
    spokes.iter().map(|spoke| spoke.turned(turn)).map(|at| Point::new(at.x, sense * at.y)).collect()
}
