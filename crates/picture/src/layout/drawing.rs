//! The finished geometry of a picture.

use super::figure::{Figure, RADIUS};
use super::{groups, routing, stress, symmetry, untangling};
use crate::geometry::{Point, Rect, cross};

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) shapes: Vec<Rect>,
    /// Of the circles.
    pub(crate) labels: Vec<Option<Rect>>,
    pub(crate) routes: Vec<Route>,
    pub(super) is_layered: bool,
    pub(super) is_symmetric: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// From the rim of one node to that of the other.
    pub(crate) points: Vec<Point>,
    pub(crate) label: Option<Rect>,
}

impl Route {
    pub(super) fn lines(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.points.windows(2).map(|ends| [ends[0], ends[1]])
    }
}

impl Drawing {
    /// A drawing with no layers, around the nodes that have their places already.
    pub(super) fn free(figure: &Figure, fixed: &[Option<Point>]) -> Self {
        let mut centres = stress::place(figure, fixed);
        untangling::separate(figure, &mut centres, fixed);
        untangling::untangle(figure, &mut centres, fixed);
        if figure.solid.len() < figure.len()
            && figure.scene.nodes.iter().all(|node| node.pin.is_none())
        {
            groups::separate(figure, &mut centres);
        }
        Self::around(figure, &centres)
    }

    /// This picture with the net's symmetry, if it has one.
    pub(super) fn symmetric(&self, figure: &Figure) -> Option<Self> {
        let mut centres = symmetry::place(figure, &self.centres())?;
        untangling::separate(figure, &mut centres, &vec![None; figure.len()]);
        Some(Self { is_symmetric: true, ..Self::around(figure, &centres) })
    }

    fn around(figure: &Figure, centres: &[Point]) -> Self {
        let shapes =
            centres.iter().enumerate().map(|(node, &centre)| figure.shape(node, centre)).collect();
        let mut drawing = Self { shapes, ..Self::default() };
        routing::route(figure, &mut drawing);
        drawing
    }

    /// Groups come after what they hold, and before the groups within them.
    pub(super) fn frame_groups(&mut self, figure: &Figure) {
        let nodes = &figure.scene.nodes;
        for group in (0..nodes.len()).rev().filter(|&at| figure.is_group(at)) {
            let members = (0..nodes.len()).filter(|&at| nodes[at].parent == Some(group));
            let parts = members.flat_map(|at| self.labels[at].into_iter().chain([self.shapes[at]]));
            let Rect { centre, half } = Rect::around(parts).unwrap_or_default().grown(12.0);
            let half = Point::new(half.x.max(figure.halves[group].x), half.y + 8.0);
            self.shapes[group] = Rect { centre: centre - Point::new(0.0, 8.0), half };
        }
    }

    /// Where the names of the groups stand, once they have frames.
    pub(super) fn titles(&self, figure: &Figure) -> impl Iterator<Item = Rect> {
        (0..figure.len())
            .filter(|&at| figure.is_group(at) && self.labels.iter().any(Option::is_some))
            .map(|group| {
                let centre =
                    Point::new(self.shapes[group].centre.x, self.shapes[group].low().y + 13.0);
                Rect { centre, half: Point::new(figure.halves[group].x - 18.0, 8.0) }
            })
    }

    pub(super) fn centres(&self) -> Vec<Point> {
        self.shapes.iter().map(|shape| shape.centre).collect()
    }

    pub(crate) fn bounds(&self) -> Rect {
        let bends = self
            .routes
            .iter()
            .flat_map(|route| &route.points)
            .map(|&centre| Rect { centre, half: Point::default() });
        let labels =
            self.labels.iter().chain(self.routes.iter().map(|route| &route.label)).flatten();
        Rect::around(self.shapes.iter().chain(labels).copied().chain(bends)).unwrap_or_default()
    }

    /// Above a node, unless its label is there. A marking's goes below, as arrows arrive above.
    pub(crate) fn note(&self, node: usize, is_marking: bool) -> Point {
        let Rect { centre, half } = self.shapes[node];
        if is_marking {
            return centre + Point::new(0.0, half.y + 10.0);
        }
        let is_taken = self.labels[node].is_some_and(|label| label.centre.y < centre.y - 4.0);
        centre + Point::new(0.0, if is_taken { RADIUS + 9.0 } else { -half.y.max(RADIUS) - 8.0 })
    }

    /// Crossings, and arrows through nodes.
    pub(super) fn tangles(&self, figure: &Figure) -> usize {
        let lines: Vec<_> = self.routes.iter().flat_map(Route::lines).collect();
        let crossings =
            |(at, &line)| lines[..at].iter().filter(|&&other| cross(line, other)).count();
        let hits = |&line| {
            figure
                .solid
                .iter()
                .filter(|&&node| self.shapes[node].grown(-6.0).is_hit_by(line))
                .count()
        };
        lines.iter().enumerate().map(crossings).chain(lines.iter().map(hits)).sum()
    }

    /// Whether no arrow is far longer than most.
    pub(super) fn is_even(&self) -> bool {
        let mut lengths: Vec<f64> = self
            .routes
            .iter()
            .map(|route| route.lines().map(|[a, b]| (b - a).length()).sum())
            .collect();
        lengths.sort_by(f64::total_cmp);
        lengths.last().is_none_or(|longest| *longest <= 7.0 * lengths[lengths.len() / 2])
    }
}
