//! Leads a line around boxes, by their corners.

use crate::geometry::{Point, Rect};

const CLEARANCE: f64 = 5.0;

/// The bends that take a line past a box, on one side of it.
fn past(obstacle: Rect, [a, b]: [Point; 2], side: f64) -> Vec<Point> {
    let Rect { centre, half } = obstacle.grown(CLEARANCE);
    let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
        .map(|(x, y)| centre + Point::new(x * half.x, y * half.y));
    let is_outside =
        |from: Point, to: Point, corner: Point| side * (to - from).cross(corner - from) > 1e-6;
    let (mut bends, mut from) = (Vec::new(), a);
    for _ in 0..3 {
        let wanted = corners.into_iter().filter(|&corner| is_outside(a, b, corner));
        let next = wanted
            .fold(b, |best, corner| if is_outside(from, best, corner) { corner } else { best });
        if next == b {
            break;
        }
        bends.push(next);
        from = next;
    }
    bends
}

fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|ends| (ends[1] - ends[0]).length()).sum()
}

/// The way between two points that hits the fewest boxes, of those that a greedy search finds.
/// `work` gains the number of tests of a line against a box.
pub(super) fn around(obstacles: &[Rect], ends: [Point; 2], work: &mut usize) -> Vec<Point> {
    const MOST_DETOURS: usize = 12;
    let mut hits = |points: &[Point]| -> Vec<(usize, Rect)> {
        *work += points.len() * obstacles.len();
        let on = |at: usize| {
            obstacles
                .iter()
                .filter(move |one| one.is_hit_by([points[at - 1], points[at]]))
                .map(move |&one| (at, one))
        };
        (1..points.len()).flat_map(on).collect()
    };
    let (mut way, mut left) = (ends.to_vec(), hits(&ends));
    let mut best = (left.len(), way.clone());
    for round in 0..MOST_DETOURS {
        // One that cannot be passed must not take all the tries.
        let Some(&(at, obstacle)) = left.get(round % left.len().max(1)) else { break };
        let tries = [1.0, -1.0].map(|side| {
            let longer =
                [&way[..at], &past(obstacle, [way[at - 1], way[at]], side), &way[at..]].concat();
            (hits(&longer), longer)
        });
        let cost = |(left, way): &(Vec<_>, Vec<Point>)| 60.0 * left.len() as f64 + length(way);
        let [first, second] = tries;
        (left, way) = if cost(&first) <= cost(&second) { first } else { second };
        if left.len() < best.0 {
            best = (left.len(), way.clone());
        }
    }
    let mut way = best.1;
    for at in (1..way.len() - 1).rev() {
        if hits(&[way[at - 1], way[at + 1]]).is_empty() {
            way.remove(at);
        }
    }
    way
}
