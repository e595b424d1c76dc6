//! Lays one of several equal parts out. Of two, the other is its mirror image, and of more, the
//! others are turned copies in a wheel.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::TAU;

use fastrand::Rng;

use super::figure::Figure;
use super::stress;
use crate::geometry::{Point, Rect, cross, distance};

/// In tests of a line against another, or against a node.
const WORK: usize = 5_000_000;
/// With fewer moves than this for each node of a part, the result would be poor.
const FEWEST_MOVES: usize = 120;
const MOVES_A_TRY: usize = 400;

/// The sets of nodes that are images of one another, each from the first part on.
pub(super) struct Symmetry(Vec<Vec<usize>>);

impl Symmetry {
    pub(super) fn of(figure: &Figure) -> Option<Self> {
        orbits(figure).map(Self)
    }

    pub(super) fn is_mirror(&self) -> bool {
        self.0[0].len() == 2
    }

    /// Centres with this symmetry, unless that takes too long. `rough` is a picture without it.
    pub(super) fn place(&self, figure: &Figure, rough: &[Point]) -> Option<Vec<Point>> {
        let orbits = &self.0;
        let arrows =
            orbits.iter().map(|orbit| figure.neighbours[orbit[0]].len()).sum::<usize>() / 2;
        // Each of two parts is half of the net.
        let work = if self.is_mirror() { 4 * WORK } else { WORK };
        let size = figure.len() + figure.arrows.len();
        let moves = work / ((arrows + orbits.len()) * size) / orbits.len();
        if moves < FEWEST_MOVES {
            return None;
        }
        let (wheel, rng) = (Wheel::new(figure, orbits), &mut Rng::with_seed(3));
        let start = if self.is_mirror() { wheel.left_half(rough) } else { wheel.first_part(rough) };
        let tries = (0..(moves / MOVES_A_TRY).clamp(1, 6))
            .map(|_| wheel.anneal(&start, moves.min(MOVES_A_TRY) * orbits.len(), rng));
        let mut best = tries.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        if self.is_mirror() && orbits.iter().map(|orbit| best[orbit[0]].x).sum::<f64>() > 0.0 {
            best.iter_mut().for_each(|centre| centre.x = -centre.x);
        }
        let scale = scale_for_labels(figure, &best);
        Some(best.into_iter().map(|centre| centre * scale).collect())
    }
}

/// Labels do not turn with their parts. Making room for them by scaling keeps the parts alike.
fn scale_for_labels(figure: &Figure, centres: &[Point]) -> f64 {
    let room = |node| figure.room(node, centres[node]);
    let pairs = (0..centres.len()).flat_map(|a| (0..a).map(move |b| (room(a), room(b))));
    let needed =
        pairs.map(|(a, b)| 1.01 / Rect { half: a.half + b.half, ..a }.reach(b.centre - a.centre));
    needed.fold(1.0, f64::max).min(1.35)
}

/// The nodes whose names differ just in their last number, in the order of that number, if moving
/// each to the next keeps all arrows. The hub of a wheel is in none, and each node on a mirror's
/// axis has one of its own.
fn orbits(figure: &Figure) -> Option<Vec<Vec<usize>>> {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (at, node) in figure.scene.nodes.iter().enumerate() {
        let rest = node.label.trim_end_matches(|c: char| !c.is_ascii_digit());
        let before = rest.trim_end_matches(|c: char| c.is_ascii_digit());
        let (number, after) = (&rest[before.len()..], &node.label[rest.len()..]);
        let kind = (before, after, figure.labels[at].is_some());
        alike.entry(kind).or_default().push((number.len(), number, at));
    }
    let in_order = |mut members: Vec<(usize, &str, usize)>| {
        members.sort_unstable();
        Vec::from_iter(members.into_iter().map(|member| member.2))
    };
    let (hubs, mut orbits): (Vec<_>, Vec<_>) =
        alike.into_values().map(in_order).partition(|members| members.len() == 1);
    let parts = orbits.first()?.len();
    let mut next = Vec::from_iter(0..figure.len());
    for orbit in &orbits {
        orbit
            .iter()
            .zip(orbit.iter().cycle().skip(1))
            .for_each(|(&node, &after)| next[node] = after);
    }
    let ends: HashSet<_> = figure
        .arrows
        .iter()
        .map(|arrow| (arrow.from.min(arrow.to), arrow.from.max(arrow.to)))
        .collect();
    let is_kept =
        |&(a, b): &(usize, usize)| ends.contains(&(next[a].min(next[b]), next[a].max(next[b])));
    let is_regular = (parts == 2 || hubs.len() <= 1)
        && figure.solid.len() == figure.len()
        && orbits.iter().all(|orbit| orbit.len() == parts)
        && ends.iter().all(is_kept);
    orbits.extend(hubs.into_iter().filter(|_| parts == 2));
    is_regular.then_some(orbits)
}

struct Wheel<'a> {
    figure: &'a Figure<'a>,
    orbits: &'a [Vec<usize>],
    /// From the first part to each.
    turns: Vec<Point>,
    /// One of each set of arrows that are turned copies.
    arrows: Vec<[usize; 2]>,
    /// Those with a node of the first part.
    pairs: Vec<(usize, usize, f64)>,
    /// How far each node reaches, whichever way the part is turned.
    radii: Vec<f64>,
    length: f64,
}

impl<'a> Wheel<'a> {
    fn new(figure: &'a Figure<'a>, orbits: &'a [Vec<usize>]) -> Self {
        let parts = orbits[0].len();
        let is_first = |node| orbits.iter().any(|orbit| orbit[0] == node);
        let is_hub = |node| !orbits.iter().any(|orbit| orbit.contains(&node));
        let arrows = figure.arrows.iter().map(|arrow| [arrow.from, arrow.to]);
        let arrows = arrows.filter(|&[from, to]| is_first(from) || is_first(to) && is_hub(from));
        let pairs = stress::pairs(figure, &vec![None; figure.len()]).into_iter();
        let pairs = pairs.map(|(a, b, apart)| (usize::from(a), usize::from(b), f64::from(apart)));
        Self {
            figure,
            orbits,
            turns: (0..parts).map(|at| Point::at_angle(TAU * at as f64 / parts as f64)).collect(),
            arrows: arrows.collect(),
            pairs: pairs.filter(|pair| is_first(pair.0) || is_first(pair.1)).collect(),
            radii: figure.halves.iter().map(|half| half.x.max(half.y)).collect(),
            length: figure.arrow_length(),
        }
    }

    /// Where the nodes of a part lie on average, if all parts are turned onto the first.
    fn first_part(&self, rough: &[Point]) -> Vec<Point> {
        let middle = Point::mean(rough.iter().copied());
        let averages = |mirror: f64| {
            let average = |orbit: &Vec<usize>| {
                let back = orbit.iter().zip(&self.turns).map(|(&node, turn)| {
                    let spoke = rough[node] - middle;
                    Point::new(spoke.x, mirror * spoke.y).turned(Point::new(turn.x, -turn.y))
                });
                Point::mean(back)
            };
            Vec::from_iter(self.orbits.iter().map(average))
        };
        let reach = |part: &Vec<Point>| part.iter().map(|spoke| spoke.length()).sum::<f64>();
        std::cmp::max_by(averages(1.0), averages(-1.0), |a, b| reach(a).total_cmp(&reach(b)))
    }

    /// Where the nodes of the first of two parts lie, if the picture is turned to have it on the left.
    fn left_half(&self, rough: &[Point]) -> Vec<Point> {
        let middle = Point::mean(rough.iter().copied());
        let side = Point::mean(self.orbits.iter().map(|orbit| middle - rough[orbit[0]]));
        let turn = Point::at_angle(-side.y.atan2(side.x));
        let folded = |orbit: &Vec<usize>| (rough[orbit[0]] - middle).turned(turn);
        self.orbits.iter().map(folded).map(|at| Point::new(-at.x.abs(), at.y)).collect()
    }

    fn put(&self, centres: &mut [Point], orbit: usize, first: Point) {
        match self.orbits[orbit][..] {
            [on_axis] => centres[on_axis] = Point::new(0.0, first.y),
            [left, right] => {
                [centres[left], centres[right]] = [first, Point::new(-first.x, first.y)]
            }
            ref all => {
                all.iter().zip(&self.turns).for_each(|(&at, &by)| centres[at] = first.turned(by))
            }
        }
    }

    /// A picture and its cost.
    fn anneal(&self, start: &[Point], moves: usize, rng: &mut Rng) -> (f64, Vec<Point>) {
        let mut centres = vec![Point::default(); self.figure.len()];
        start.iter().enumerate().for_each(|(orbit, &first)| self.put(&mut centres, orbit, first));
        let mut cost = self.cost(&centres);
        for done in 0..moves {
            let left = 1.0 - done as f64 / moves as f64;
            let orbit = rng.usize(..self.orbits.len());
            let before = centres[self.orbits[orbit][0]];
            let step = self.length * rng.f64() * (0.05 + 1.5 * left * left);
            self.put(&mut centres, orbit, before + Point::at_angle(TAU * rng.f64()) * step);
            match self.cost(&centres) {
                new if new < cost - 0.5 * left.powi(3) * rng.f64().ln() => cost = new,
                _ => self.put(&mut centres, orbit, before),
            }
        }
        (cost, centres)
    }

    /// For one part. A crossing costs 1.
    fn cost(&self, centres: &[Point]) -> f64 {
        let shortfall = |actual: f64, least: f64| (1.0 - actual / least).max(0.0);
        let mut cost = 0.0;
        for &[from, to] in &self.arrows {
            let line = [centres[from], centres[to]];
            let others =
                self.figure.arrows.iter().map(|other| [centres[other.from], centres[other.to]]);
            cost += 0.5 * others.filter(|&other| cross(line, other)).count() as f64;
            for node in (0..centres.len()).filter(|&node| node != from && node != to) {
                cost += 6.0 * shortfall(distance(centres[node], line), self.radii[node] + 12.0);
            }
        }
        for &(a, b, apart) in &self.pairs {
            let actual = (centres[a] - centres[b]).length();
            let least = self.radii[a] + self.radii[b] + 0.3 * self.length;
            cost += 0.15 * (actual / (apart * self.length) - 1.0).powi(2)
                + 8.0 * shortfall(actual, least);
        }
        if self.turns.len() == 2 {
            let strays = self.orbits.iter().filter(|orbit| centres[orbit[0]].x > 0.0);
            cost += 0.5 * strays.count() as f64;
        }
        cost
    }
}
