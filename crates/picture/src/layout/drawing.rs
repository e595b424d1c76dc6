//! The finished geometry of a picture.

use super::figure::Figure;
use crate::geometry::{Point, Rect, cross};
use crate::scene::Arrow;

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) shapes: Vec<Rect>,
    /// Of the circles.
    pub(crate) labels: Vec<Option<Rect>>,
    /// Of the groups, once they have frames.
    pub(super) titles: Vec<Rect>,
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

    pub(super) fn length(&self) -> f64 {
        self.lines().map(|[a, b]| (b - a).length()).sum()
    }

    /// The point at a part of its length, and a step of one pixel on from there.
    pub(super) fn at(&self, part: f64) -> Option<(Point, Point)> {
        let mut left = part * self.length();
        self.lines().find_map(|[a, b]| {
            let length = (b - a).length();
            let way = (b - a) * (1.0 / length.max(1e-9));
            left -= length;
            (left <= 0.0).then(|| (b + way * left, way))
        })
    }
}

impl Drawing {
    /// Groups come after what they hold, and before the groups within them.
    pub(super) fn frame_groups(&mut self, figure: &Figure) {
        let nodes = &figure.scene.nodes;
        self.titles.clear();
        for group in (0..nodes.len()).rev().filter(|&at| figure.is_group(at)) {
            let members = (0..nodes.len()).filter(|&at| nodes[at].parent == Some(group));
            let parts = members.flat_map(|at| self.labels[at].into_iter().chain([self.shapes[at]]));
            let Rect { centre, half } = Rect::around(parts).unwrap_or_default().grown(12.0);
            let half = Point::new(half.x.max(figure.halves[group].x), half.y + 8.0);
            self.shapes[group] = Rect { centre: centre - Point::new(0.0, 8.0), half };
            self.titles.push(Rect {
                centre: Point::new(centre.x, self.shapes[group].low().y + 13.0),
                half: Point::new(figure.halves[group].x - 18.0, 8.0),
            });
        }
    }

    /// A numbered arrow's route, and the centres of its ends.
    pub(super) fn way(&self, arrow: &Arrow, at: usize) -> (&Route, [Point; 2]) {
        (&self.routes[at], [arrow.from, arrow.to].map(|node| self.shapes[node].centre))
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

    /// All that no text may lie on: nodes, and other text.
    pub(super) fn boxes<'a>(&'a self, figure: &'a Figure) -> impl Iterator<Item = Rect> + 'a {
        let captions = self.routes.iter().map(|route| &route.label);
        let texts = self.labels.iter().chain(captions).flatten().chain(&self.titles);
        figure.solid.iter().map(|&node| &self.shapes[node]).chain(texts).copied()
    }

    /// How many pairs of those overlap.
    pub(super) fn overlaps(&self, figure: &Figure) -> usize {
        let boxes = Vec::from_iter(self.boxes(figure));
        let earlier = |at: usize| boxes[..at].iter().filter(|one| one.overlaps(boxes[at])).count();
        (0..boxes.len()).map(earlier).sum()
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
        let mut lengths = Vec::from_iter(self.routes.iter().map(Route::length));
        lengths.sort_by(f64::total_cmp);
        lengths.last().is_none_or(|longest| *longest <= 7.0 * lengths[lengths.len() / 2])
    }
}
