//! Bends arrows around what is in their way.

use super::drawing::{Drawing, Route};
use super::figure::{Figure, RADIUS};
use super::{detour, lettering};
use crate::geometry::{Point, Rect, cross};
use crate::scene::Arrow;

/// The drawing of nodes that have their places. `known` gives an arrow's way in a like picture, and
/// where its ends were there. It keeps to that as far as they have stayed.
pub(super) fn draw<'a>(
    figure: &Figure,
    centres: &[Point],
    known: impl Fn(usize) -> Option<(&'a Route, [Point; 2])>,
) -> Drawing {
    let shapes = centres.iter().enumerate().map(|(node, &centre)| figure.shape(node, centre));
    let mut drawing = Drawing { shapes: shapes.collect(), ..Drawing::default() };
    let first_try = |(at, arrow): (usize, &Arrow)| {
        // Two opposite arrows of different weights each keep to their own side.
        let least_bend = if arrow.opposite.is_some() { 16.0 } else { 0.0 };
        let kept = known(at).and_then(|known| adapted(figure, &drawing, arrow, known));
        kept.unwrap_or_else(|| bent(figure, &drawing, arrow, (0.5, least_bend)))
    };
    drawing.routes = figure.arrows.iter().enumerate().map(first_try).collect();
    avoid_obstacles(figure, &mut drawing);
    lettering::place_labels(figure, &mut drawing);
    drawing.frame_groups(figure);
    avoid_obstacles(figure, &mut drawing);
    lettering::place_captions(figure, &mut drawing);
    drawing
}

/// After a small move of its ends, an arrow keeps the bends that are far from them.
fn adapted(
    figure: &Figure,
    drawing: &Drawing,
    arrow: &Arrow,
    (route, were): (&Route, [Point; 2]),
) -> Option<Route> {
    const SMALL_MOVE: f64 = 80.0;
    let ends = [arrow.from, arrow.to].map(|node| drawing.shapes[node]);
    let moves = [0, 1].map(|end| (ends[end].centre - were[end]).length());
    if moves == [0.0; 2] {
        return Some(route.clone());
    }
    let is_far =
        |bend: &Point| ends.iter().all(|end| end.grown(SMALL_MOVE).reach(*bend - end.centre) > 1.0);
    let mut points = vec![ends[0].centre];
    points.extend(route.points.iter().copied().filter(is_far).chain([ends[1].centre]));
    (points.len() > 2 && moves[0].max(moves[1]) < SMALL_MOVE)
        .then(|| through(figure, drawing, arrow, points))
}

/// Where the line from a node's centre towards a point leaves the node.
pub(super) fn rim(figure: &Figure, (node, shape): (usize, Rect), towards: Point) -> Point {
    let step = towards - shape.centre;
    let reach =
        if figure.labels[node].is_some() { step.length() / RADIUS } else { shape.reach(step) };
    shape.centre + step * (1.0 / reach.max(1.0))
}

/// With one bend, `aside` pixels off the straight line at this part of its way.
fn bent(figure: &Figure, drawing: &Drawing, arrow: &Arrow, (part, aside): (f64, f64)) -> Route {
    let [from, to] = [arrow.from, arrow.to].map(|node| drawing.shapes[node].centre);
    let along = to - from;
    let across = Point::new(-along.y, along.x) * (aside / along.length().max(1.0));
    let bend = (aside != 0.0).then(|| from + along * part + across);
    through(figure, drawing, arrow, [from].into_iter().chain(bend).chain([to]).collect())
}

/// Cuts a way from centre to centre off at the rims.
fn through(figure: &Figure, drawing: &Drawing, arrow: &Arrow, mut points: Vec<Point>) -> Route {
    let last = points.len() - 1;
    [points[0], points[last]] = [(arrow.from, 1), (arrow.to, last - 1)]
        .map(|(node, next)| rim(figure, (node, drawing.shapes[node]), points[next]));
    Route { points, label: None }
}

fn avoid_obstacles(figure: &Figure, drawing: &mut Drawing) {
    /// In tests of a line against another, or against a box.
    const WORK: usize = 30_000_000;
    /// An arrow through a node is as bad as this many crossings.
    const HIT: usize = 6;
    let (mut work, size) = (0, 2 * figure.len() + figure.arrows.len());
    for (at, arrow) in figure.arrows.iter().enumerate() {
        let nodes = figure.solid.iter().filter(|&&node| node != arrow.from && node != arrow.to);
        let obstacles: Vec<_> = nodes
            .map(|&node| drawing.shapes[node].grown(4.0))
            .chain(drawing.labels.iter().flatten().copied())
            .chain(drawing.titles.iter().copied())
            .collect();
        let hits = |route: &Route| {
            obstacles
                .iter()
                .filter(|obstacle| route.lines().any(|line| obstacle.is_hit_by(line)))
                .count()
        };
        if hits(&drawing.routes[at]) == 0 || work > WORK {
            continue;
        }
        let others = drawing.routes.iter().enumerate().filter(|entry| entry.0 != at);
        let others: Vec<_> = others.flat_map(|entry| entry.1.lines()).collect();
        let crossings = |route: &Route| {
            route
                .lines()
                .map(|line| others.iter().filter(|&&other| cross(line, other)).count())
                .sum::<usize>()
        };
        let mut best = drawing.routes[at].clone();
        let mut least = HIT * hits(&best) + crossings(&best);
        for aside in [24.0, -24.0, 48.0, -48.0, 80.0, -80.0, 130.0, -130.0] {
            for part in [0.5, 0.25, 0.75] {
                let route = bent(figure, drawing, arrow, (part, aside));
                let cost = Some(HIT * hits(&route))
                    .filter(|&cost| cost < least)
                    .map(|cost| cost + crossings(&route));
                if let Some(cost) = cost.filter(|&cost| cost < least) {
                    (best, least) = (route, cost);
                }
                work += size;
            }
        }
        if hits(&best) > 0 {
            let route = through(
                figure,
                drawing,
                arrow,
                detour::around(
                    &obstacles,
                    [arrow.from, arrow.to].map(|node| drawing.shapes[node].centre),
                    &mut work,
                ),
            );
            best = std::cmp::min_by_key(best, route, |route| HIT * hits(route) + crossings(route));
        }
        drawing.routes[at] = best;
    }
}
