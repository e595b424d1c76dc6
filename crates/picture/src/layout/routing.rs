//! Bends arrows around what is in their way, and puts each label on a side that is free.

use super::drawing::{Drawing, Route};
use super::figure::{FONT_SIZE, Figure, RADIUS};
use super::{captions, detour};
use crate::geometry::{Point, Rect, cross};
use crate::scene::Arrow;

/// Draws the arrows and labels of nodes that have their places.
pub(super) fn route(figure: &Figure, drawing: &mut Drawing) {
    // Two opposite arrows of different weights each keep to their own side.
    let least_bend = |arrow: &Arrow| if arrow.opposite.is_some() { 16.0 } else { 0.0 };
    drawing.routes = figure
        .arrows
        .iter()
        .map(|arrow| bent(figure, drawing, arrow, (0.5, least_bend(arrow))))
        .collect();
    drawing.labels = vec![None; figure.len()];
    avoid_obstacles(figure, drawing);
    place_labels(figure, drawing);
    drawing.frame_groups(figure);
    avoid_obstacles(figure, drawing);
    captions::place(figure, drawing);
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
            .chain(drawing.titles(figure))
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

/// Below its circle, unless another side is freer.
pub(super) fn place_labels(figure: &Figure, drawing: &mut Drawing) {
    const SIDES: [(f64, f64); 8] = [
        (0.0, 1.0),
        (0.0, -1.0),
        (1.0, 0.0),
        (-1.0, 0.0),
        (1.0, 1.0),
        (-1.0, 1.0),
        (1.0, -1.0),
        (-1.0, -1.0),
    ];
    let lines: Vec<_> = drawing.routes.iter().flat_map(Route::lines).collect();
    drawing.labels.resize(figure.len(), None);
    for (node, half) in
        figure.labels.iter().enumerate().filter_map(|(node, half)| Some((node, (*half)?)))
    {
        drawing.labels[node] = None;
        let spot = |(x, y): (f64, f64)| {
            let gap = if x * y == 0.0 { RADIUS + 3.5 } else { 0.72 * RADIUS + 1.0 };
            Rect {
                centre: drawing.shapes[node].centre
                    + Point::new(x * (gap + half.x), y * (gap + FONT_SIZE / 2.0)),
                half,
            }
        };
        let cost = |spot: Rect| {
            let shapes = figure
                .solid
                .iter()
                .filter(|&&other| other != node)
                .map(|&other| &drawing.shapes[other]);
            let covered = shapes
                .chain(drawing.labels.iter().flatten())
                .filter(|&&other| spot.grown(2.0).overlaps(other));
            4 * covered.count()
                + lines.iter().filter(|&&line| spot.grown(1.0).is_hit_by(line)).count()
        };
        let spots = SIDES.map(spot);
        let free = spots.into_iter().find(|&spot| cost(spot) == 0);
        drawing.labels[node] = free.or_else(|| spots.into_iter().min_by_key(|&spot| cost(spot)));
    }
}
