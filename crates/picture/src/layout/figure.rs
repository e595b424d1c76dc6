//! A scene as the layout sees it: sizes and neighbours.

use crate::Scene;
use crate::geometry::{Point, Rect};
use crate::scene::{Arrow, Form};
use crate::text::{FONT_SIZE, extent};

pub(crate) const RADIUS: f64 = 17.0;
/// In a picture of up to this many nodes, an even look counts for more than a few crossings.
pub(super) const SMALL: usize = 40;

pub(super) struct Figure<'a> {
    pub(super) scene: &'a Scene,
    pub(super) arrows: &'a [Arrow],
    /// Half the size of each node.
    pub(super) halves: Vec<Point>,
    /// Half the size of each circle's label. A box has its own inside.
    pub(super) labels: Vec<Option<Point>>,
    /// The nodes that take room of their own, as a group does not.
    pub(super) solid: Vec<usize>,
    pub(super) neighbours: Vec<Vec<usize>>,
    margin: f64,
}

impl<'a> Figure<'a> {
    pub(super) fn new(scene: &'a Scene, arrows: &'a [Arrow]) -> Self {
        let sizes = scene.nodes.iter().map(|node| {
            let text = extent(&node.lines());
            match node.form {
                Form::Single if node.tokens.is_some() => (Point::new(RADIUS, RADIUS), Some(text)),
                Form::Single | Form::State => {
                    (Point::new((text.x + 8.0).max(16.0), text.y + 9.5), None)
                }
                _ => (Point::new(text.x.max(35.0) + 18.0, 24.0), None),
            }
        });
        let (halves, labels) = sizes.unzip();
        let mut neighbours = vec![Vec::new(); scene.nodes.len()];
        for arrow in arrows.iter().filter(|arrow| arrow.from != arrow.to) {
            neighbours[arrow.from].push(arrow.to);
            neighbours[arrow.to].push(arrow.from);
        }
        let solid =
            (0..scene.nodes.len()).filter(|&at| scene.nodes[at].form != Form::Group).collect();
        let figure = Self { scene, arrows, halves, labels, solid, neighbours, margin: 0.0 };
        Self { margin: 11.0 * figure.spread(), ..figure }
    }

    pub(super) fn len(&self) -> usize {
        self.halves.len()
    }

    pub(super) fn is_group(&self, node: usize) -> bool {
        self.scene.nodes[node].form == Form::Group
    }

    /// Whether it is a graph of markings, which is drawn from the top down.
    pub(super) fn is_tall(&self) -> bool {
        self.scene.nodes.iter().any(|node| node.form == Form::State)
    }

    /// A node, and the groups around it from the inside out.
    pub(super) fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&at| self.scene.nodes[at].parent)
    }

    /// More than 1 where there are many arrows, which need room to pass.
    fn spread(&self) -> f64 {
        (self.arrows.len() as f64 / self.solid.len().max(1) as f64 / 1.3).max(1.0).sqrt()
    }

    pub(super) fn shape(&self, node: usize, centre: Point) -> Rect {
        Rect { centre, half: self.halves[node] }
    }

    /// What a node keeps to itself, for its label and for the heads of arrows.
    pub(super) fn room(&self, node: usize, centre: Point) -> Rect {
        let half = match self.labels[node] {
            Some(label) => {
                Point::new(label.x.max(RADIUS), RADIUS + 6.0 + 2.0 * label.y - FONT_SIZE)
            }
            None => self.halves[node],
        };
        Rect { centre, half }.grown(self.margin)
    }

    /// How long an arrow should be, from centre to centre.
    pub(super) fn arrow_length(&self) -> f64 {
        let count = self.solid.len().max(1) as f64;
        let width =
            self.solid.iter().map(|&node| self.room(node, Point::default()).half.x).sum::<f64>()
                / count;
        (46.0 + 1.3 * width) * self.spread()
    }

    /// Whether most nodes lie on cycles or between them. An arrow with two heads is no cycle.
    pub(super) fn is_cyclic(&self) -> bool {
        let mut ends = [vec![Vec::new(); self.len()], vec![Vec::new(); self.len()]];
        for arrow in self.arrows.iter().filter(|arrow| !arrow.is_two_way) {
            ends[0][arrow.from].push(arrow.to);
            ends[1][arrow.to].push(arrow.from);
        }
        let mut degrees = ends.each_ref().map(|ends| Vec::from_iter(ends.iter().map(Vec::len)));
        let (mut is_left, mut pending) = (vec![true; self.len()], Vec::from_iter(0..self.len()));
        while let Some(node) = pending.pop() {
            if degrees.iter().any(|all| all[node] == 0) && std::mem::take(&mut is_left[node]) {
                for (side, ends) in ends.iter().enumerate() {
                    ends[node].iter().for_each(|&other| degrees[1 - side][other] -= 1);
                    pending.extend(&ends[node]);
                }
            }
        }
        let is_source = |&node: &usize| {
            ends[1][node].is_empty() && self.labels[node].is_some() && !ends[0][node].is_empty()
        };
        // A workflow is a flow, however much of it can repeat.
        let has_one_start = (0..self.len()).filter(is_source).count() == 1
            && ends[0].iter().filter(|all| all.is_empty()).count() == 1;
        2 * is_left.iter().filter(|&&is_left| is_left).count() > self.len() && !has_one_start
    }
}
