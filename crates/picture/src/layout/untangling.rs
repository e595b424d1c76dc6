//! Moves single nodes: off one another, and to where their arrows cross less.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::figure::{Figure, SMALL};
use crate::geometry::{Point, cross};

/// Pushes nodes apart until none overlap. The fixed ones stay.
pub(super) fn separate(figure: &Figure, centres: &mut [Point], fixed: &[Option<Point>]) {
    let mut order = figure.solid.clone();
    let widest =
        order.iter().map(|&node| figure.room(node, Point::default()).half.x).fold(0.0, f64::max);
    for round in 1_u32.. {
        order.sort_by(|&a, &b| centres[a].x.total_cmp(&centres[b].x));
        let mut is_crowded = false;
        for (at, &a) in order.iter().enumerate() {
            for &b in &order[at + 1..] {
                let apart = centres[b] - centres[a];
                if apart.x > 2.0 * widest {
                    break;
                }
                let share = match (fixed[a], fixed[b]) {
                    (Some(_), Some(_)) => continue,
                    (Some(_), None) => 0.0,
                    (None, Some(_)) => 1.0,
                    (None, None) => 0.5,
                };
                let [first, second] = [a, b].map(|node| figure.room(node, centres[node]));
                if first.overlaps(second) {
                    let push = first.escape(second, (a + b) as f64);
                    (centres[a], centres[b], is_crowded) =
                        (centres[a] - push * share, centres[b] + push * (1.0 - share), true);
                }
            }
        }
        if !is_crowded {
            return;
        } else if round % 12 == 0 {
            // There is too little room, so all that can move spreads out.
            let middle = Point::mean(order.iter().map(|&node| centres[node]));
            for &node in order.iter().filter(|&&node| fixed[node].is_none()) {
                centres[node] = middle + (centres[node] - middle) * 1.08;
            }
        }
    }
}

struct Untangler<'a> {
    figure: &'a Figure<'a>,
    centres: &'a mut [Point],
    /// Where the nodes were at first.
    homes: Vec<Point>,
    lines: Vec<[Point; 2]>,
    length: f64,
}

impl Untangler<'_> {
    /// The tangles that a node would have a part in, and what its arrows' lengths would cost.
    /// It stops counting at `enough`. The node's own lines must be out of `lines`.
    fn cost(&self, node: usize, at: Point, enough: f64) -> (usize, f64) {
        let (figure, others) =
            (self.figure, || self.figure.solid.iter().filter(|&&other| other != node));
        let stretch =
            |&other: &usize| ((self.centres[other] - at).length() / self.length - 1.0).powi(2);
        // A small picture shows more if it is even than if it is warped to save a crossing.
        let rigidity = if figure.len() <= SMALL { 1.0 } else { 0.3 };
        let strain = rigidity
            * (0.3 * figure.neighbours[node].iter().map(stretch).sum::<f64>()
                + 0.5 * (at - self.homes[node]).length() / self.length);
        let shape = figure.shape(node, at).grown(4.0);
        let mut tangles = self.lines.iter().filter(|&&line| shape.is_hit_by(line)).count();
        for &neighbour in &figure.neighbours[node] {
            if tangles as f64 + strain >= enough {
                break;
            }
            let line = [at, self.centres[neighbour]];
            let is_hit = |&&other: &&usize| {
                (other != neighbour)
                    & figure.shape(other, self.centres[other]).grown(4.0).is_hit_by(line)
            };
            tangles += self.lines.iter().filter(|&&other| cross(line, other)).count()
                + others().filter(is_hit).count();
        }
        (tangles, strain)
    }

    fn has_room(&self, node: usize, at: Point) -> bool {
        let room = self.figure.room(node, at);
        self.figure.solid.iter().all(|&other| {
            other == node || !room.overlaps(self.figure.room(other, self.centres[other]))
        })
    }

    /// Says whether the node was in a tangle.
    fn improve(&mut self, node: usize, tries: usize, rng: &mut Rng) -> bool {
        let others =
            self.figure.arrows.iter().filter(|arrow| arrow.from != node && arrow.to != node);
        self.lines.clear();
        self.lines.extend(others.map(|arrow| [self.centres[arrow.from], self.centres[arrow.to]]));
        let (tangles, strain) = self.cost(node, self.centres[node], f64::INFINITY);
        let (mut least, neighbours) = (tangles as f64 + strain, &self.figure.neighbours[node]);
        for _ in 0..if tangles == 0 { 0 } else { tries } {
            let near = match rng.u8(..3) {
                0 if !neighbours.is_empty() => {
                    Point::mean(neighbours.iter().map(|&other| self.centres[other]))
                }
                1 => {
                    rng.choice(neighbours).map_or(self.centres[node], |&other| self.centres[other])
                }
                _ => self.centres[node],
            };
            let at =
                near + Point::at_angle(TAU * rng.f64()) * (self.length * 2.0 * rng.f64().powf(1.5));
            if self.has_room(node, at) {
                let (tangles, strain) = self.cost(node, at, least);
                if tangles as f64 + strain < least - 0.05 {
                    (least, self.centres[node]) = (tangles as f64 + strain, at);
                }
            }
        }
        tangles > 0
    }
}

/// Works for a fixed number of steps, so the picture is the same on every machine.
pub(super) fn untangle(figure: &Figure, centres: &mut [Point], fixed: &[Option<Point>]) {
    /// In tests of one line against another.
    const WORK: usize = 22_000_000;
    const TRIES: usize = 16;
    let (rng, size) = (&mut Rng::with_seed(2), figure.len() + figure.arrows.len());
    let mut untangler = Untangler {
        figure,
        homes: centres.to_vec(),
        centres,
        lines: Vec::new(),
        length: figure.arrow_length(),
    };
    let mut loose: Vec<_> =
        figure.solid.iter().copied().filter(|&node| fixed[node].is_none()).collect();
    let mut work = 0;
    for _ in 0..40 {
        rng.shuffle(&mut loose);
        let mut is_tangled = false;
        for &node in &loose {
            let was_tangled = untangler.improve(node, TRIES, rng);
            is_tangled |= was_tangled;
            work += size
                * (1 + figure.neighbours[node].len())
                * if was_tangled { TRIES / 2 } else { 1 };
            if work > WORK {
                return;
            }
        }
        if !is_tangled {
            return;
        }
    }
}
